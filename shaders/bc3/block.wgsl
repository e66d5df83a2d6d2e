// A ramp for alpha, then the colours.

fn encode_block() {
    let texels = load_block();
    store_words(0u, encode_channel(texels, 3u));
    store_words(2u, encode_colors(texels));
}
