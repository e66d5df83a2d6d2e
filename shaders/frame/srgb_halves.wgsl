// A source of sRGB bytes, as half floats in linear light: red and green, then blue and alpha.

fn source_halves(at: vec3<u32>, word: u32) -> u32 {
    let bytes = source_texel(at) >> (16u * word);
    let high = (bytes >> 8u) & 255u;
    let alpha = select(0u, byte_to_half(high), HALVES_HAVE_ALPHA);
    return srgb_half(bytes & 255u) | (select(srgb_half(high), alpha, word == 1u) << 16u);
}
