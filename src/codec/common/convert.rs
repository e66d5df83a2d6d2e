//! Converts floats by their bits, since devices round and treat NaN and denormals differently.

/// The byte nearest to 255 times a float. It is clamped to 0…1 first, and NaN is 0.
#[inline(always)]
pub(crate) fn float_to_byte(bits: u32) -> u32 {
    // From 2^-9 down the result is 0. Negative values and NaN have higher bits than infinity.
    let counts = (0x3b00_0000..=0x7f80_0000).contains(&bits);
    let bits = bits.clamp(0x3b00_0000, 0x3f80_0000);
    let scaled = (bits & 0x7f_ffff | 0x80_0000) * 255;
    if counts { ((scaled >> (149 - (bits >> 23))) + 1) >> 1 } else { 0 }
}

/// The nearest half float, a tie going to the even one. NaN is 0, and sizes stop at 65504. Without
/// `has_sign`, negative values are 0. No result is −0.
#[inline(always)]
pub(crate) fn float_to_half(float: u32, has_sign: bool) -> u32 {
    // Adding this makes NaN negative as an integer. The least size is 2^-25, which rounds to 0.
    const LIFT: i32 = 0x7f_ffff;
    let lifted =
        if has_sign { float & 0x7fff_ffff } else { float }.cast_signed().wrapping_add(LIFT);
    let held = lifted.clamp(0x3300_0000 + LIFT, 0x477f_e000 + LIFT);
    // Twelve significant bits, and a thirteenth that is set if any were dropped, round as the whole float does.
    let size = f32::from_bits(
        (((held >> 12) + ((held - (2 * LIFT - 0xfff)) >> 12)) << 11).cast_unsigned(),
    );
    // This sum is exact. Its mantissa lines up with that of the half, even below 2^-14, where that has no leading 1.
    let bits = (size + size.max(1.0 / 16384.0)).to_bits();
    let rounded = (bits + (bits >> 13 & 1) - (0x3880_0000 - 0xfff)) >> 13;
    rounded | if has_sign & (rounded != 0) { float >> 16 & 0x8000 } else { 0 }
}

/// The half float nearest to a byte over 255. That quotient is the byte's bits repeated for ever,
/// and three times are exact in a float.
#[inline(always)]
pub(crate) fn byte_to_half(byte: u32) -> u32 {
    float_to_half(((byte * 0x1_0101) as f32 / 16_777_216.0).to_bits(), false)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_byte_becomes_the_nearest_half() {
        for byte in 0..=255 {
            let nearest = half::f16::from_f64(f64::from(byte) / 255.0);
            assert_eq!(super::byte_to_half(byte), nearest.to_bits().into(), "{byte}");
        }
    }

    #[test]
    fn halves_round_as_ieee_754_does() {
        use half::f16;
        for below in 0..0x7bff {
            let [low, high] = [below, below + 1].map(|bits| f16::from_bits(bits).to_f32());
            let halfway = (low + high) / 2.0;
            for value in [low, halfway.next_down(), halfway, halfway.next_up()] {
                assert_eq!(
                    super::float_to_half(value.to_bits(), false),
                    f16::from_f32(value).to_bits().into()
                );
            }
        }
        let odd = [f32::NAN, -f32::NAN, -0.0, -1e-30, 1e5, f32::NEG_INFINITY];
        assert_eq!(
            odd.map(|value| super::float_to_half(value.to_bits(), true)),
            [0, 0, 0, 0, 0x7bff, 0xfbff]
        );
    }

    #[test]
    fn floats_round_as_real_numbers_do() {
        let halfway = (0..255).map(|byte| ((f64::from(byte) + 0.5) / 255.0) as f32);
        let near = halfway.flat_map(|value| [value.next_down(), value, value.next_up()]);
        for value in
            near.chain([0.0, -0.0, -1.0, 1e-40, 1.0, 7.0, f32::INFINITY, f32::NAN, -f32::NAN])
        {
            let expected = (f64::from(value).clamp(0.0, 1.0) * 255.0).round() as u32;
            assert_eq!(super::float_to_byte(value.to_bits()), expected, "{value}");
        }
    }
}
