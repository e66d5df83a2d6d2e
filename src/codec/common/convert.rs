//! Converts floats by their bits, since devices round and treat NaN and denormals differently.

/// The byte nearest to 255 times a float. It is clamped to 0…1 first, and NaN is 0.
pub(crate) fn float_to_byte(bits: u32) -> u32 {
    // From 2^-9 down the result is 0. Negative values and NaN have higher bits than infinity.
    if !(0x3b00_0000..=0x7f80_0000).contains(&bits) {
        return 0;
    }
    let bits = bits.min(0x3f80_0000);
    let scaled = (bits & 0x7f_ffff | 0x80_0000) * 255;
    ((scaled >> (149 - (bits >> 23))) + 1) >> 1
}

#[cfg(test)]
mod tests {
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
