// Converts floats by their bits, since devices round and treat NaN and denormals differently.

// The byte nearest to 255 times a float. It is clamped to 0…1 first, and NaN is 0.
fn float_to_byte(float: u32) -> u32 {
    // From 2^-9 down the result is 0. Negative values and NaN have higher bits than infinity.
    let bits = clamp(float, 0x3b000000u, 0x3f800000u);
    let scaled = ((bits & 0x7fffffu) | 0x800000u) * 255u;
    return select(((scaled >> (149u - (bits >> 23u))) + 1u) >> 1u, 0u, float > 0x7f800000u);
}
