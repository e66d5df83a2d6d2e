// The colours, at the end of the block.

import package::bc1::encode::encode_colors;
import package::bc1::parameters::PACKED;
import package::common::load::{load_block, load_bytes};
import package::dispatch::block::{BLOCK_WORDS, begin_block, end_block, store_words};

fn encode_block() {
    @if(PACKED) let texels = load_block();
    @else let texels = load_bytes();
    store_words(BLOCK_WORDS - 2u, encode_colors(texels));
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    begin_block(group, thread);
    encode_block();
    end_block(thread);
}
