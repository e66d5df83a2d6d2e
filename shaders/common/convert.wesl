// Converts floats by their bits, since devices round and treat NaN and denormals differently.

// The byte nearest to 255 times a float. It is clamped to 0…1 first, and NaN is 0.
fn float_to_byte(float: u32) -> u32 {
    // From 2^-9 down the result is 0. Negative values and NaN have higher bits than infinity.
    let bits = clamp(float, 0x3b000000u, 0x3f800000u);
    let scaled = ((bits & 0x7fffffu) | 0x800000u) * 255u;
    return select(((scaled >> (149u - (bits >> 23u))) + 1u) >> 1u, 0u, float > 0x7f800000u);
}

// The nearest half float, a tie going to the even one. NaN is 0, and sizes stop at 65504. Without
// `has_sign`, negative values are 0. No result is −0.
fn float_to_half(float: u32, has_sign: bool) -> u32 {
    // Adding this makes NaN negative as an integer. The least size is 2^-25, which rounds to 0.
    const LIFT = 0x7fffffu;
    let lifted = bitcast<i32>(select(float, float & 0x7fffffffu, has_sign) + LIFT);
    let held = u32(clamp(lifted, i32(0x33000000u + LIFT), i32(0x477fe000u + LIFT)));
    // Twelve significant bits, and a thirteenth that is set if any were dropped, round as the whole float does.
    let size = bitcast<f32>(((held >> 12u) + ((held - (2u * LIFT - 0xfffu)) >> 12u)) << 11u);
    // This sum is exact. Its mantissa lines up with that of the half, even below 2^-14, where that has no leading 1.
    let bits = bitcast<u32>(size + max(size, 0x1p-14f));
    let rounded = (bits + extractBits(bits, 13u, 1u) - (0x38800000u - 0xfffu)) >> 13u;
    return rounded | select(0u, (float >> 16u) & 0x8000u, has_sign & (rounded != 0u));
}

// The half float nearest to a byte over 255. That quotient is the byte's bits repeated for ever,
// and three times are exact in a float.
fn byte_to_half(byte: u32) -> u32 {
    return float_to_half(bitcast<u32>(f32(byte * 0x10101u) * 0x1p-24f), false);
}
