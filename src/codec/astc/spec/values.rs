//! What an interpolated 16-bit value stands for: a fraction in LDR, and nearly a logarithm in HDR.

/// The half float of a UNORM16 value, rounded towards 0.
pub(crate) const fn unorm_to_half(value: u32) -> u16 {
    match value {
        0xffff => 0x3c00,
        ..4 => (value << 8) as u16,
        _ => {
            let top = value.ilog2();
            ((top - 2) * 1024 + (value << 10 >> top)) as u16
        }
    }
}

/// The byte nearest to [`unorm_to_half`], which is what a sampler returns by default.
pub(crate) const fn unorm_to_byte(value: u32) -> u8 {
    let dropped = 21_u32.saturating_sub(value.leading_zeros());
    (((value >> dropped << dropped) * 255 + 0x8000) >> 16) as u8
}

/// The half float of an HDR value. Three straight pieces bend each octave towards a logarithm.
pub(crate) const fn log_to_half(value: u32) -> u16 {
    let (exponent, fraction) = (value >> 11, value & 0x7ff);
    let bent = match fraction {
        ..512 => 3 * fraction,
        512..1536 => 4 * fraction - 512,
        _ => 5 * fraction - 2048,
    };
    let half = (exponent << 10 | bent >> 3) as u16;
    if half < 0x7c00 { half } else { 0x7bff }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_is_its_half_float_rounded() {
        for value in 0..=0xffff {
            let half = half::f16::from_bits(unorm_to_half(value)).to_f64();
            assert_eq!(unorm_to_byte(value), (half * 255.0).round() as u8, "{value}");
        }
    }
}
