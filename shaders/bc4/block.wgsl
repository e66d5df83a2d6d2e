// A ramp for each of RAMPS channels, from FIRST_CHANNEL on, at the start of the block.

fn encode_block() {
    let texels = load_block();
    for (var n = 0u; n < RAMPS; n++) { // unroll
        store_words(2u * n, encode_channel(texels, FIRST_CHANNEL + n));
    }
}
