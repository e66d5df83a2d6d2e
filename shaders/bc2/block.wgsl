// Each texel's alpha as the nearest multiple of 17, then the colours.

fn encode_alpha(texels: array<u32, 16>) -> vec2<u32> {
    var words = array(0u, 0u);
    for (var t = 0u; t < 16u; t++) { // unroll
        words[t / 8u] |= ((((texels[t] >> 24u) + 8u) * 241u) >> 12u) << (t % 8u * 4u);
    }
    return vec2(words[0], words[1]);
}

fn encode_block() {
    let texels = load_block();
    store_words(0u, encode_alpha(texels));
    store_words(2u, encode_colors(texels));
}
