// A source of sRGB bytes, as half floats in linear light: red and green, then blue.

fn source_halves(at: vec2<u32>, word: u32) -> u32 {
    let bytes = source_texel(at) >> (16u * word);
    return srgb_half(bytes & 255u) | select(srgb_half((bytes >> 8u) & 255u) << 16u, 0u, word == 1u);
}
