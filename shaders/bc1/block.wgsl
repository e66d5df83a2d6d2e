// The colours, at the end of the block.

fn encode_block() {
    store_words(BLOCK_WORDS - 2u, encode_colors(load_block()));
}
