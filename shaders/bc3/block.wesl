// A ramp for alpha, then the colours.

import package::bc1::colors::texels_of;
import package::bc1::encode::encode_colors;
import package::bc4::encode::encode_channel;
import package::common::load::load_block;
import package::dispatch::block::{begin_block, end_block, store_words};

fn encode_block() {
    let words = load_block();
    var bytes = array<f32, 16>();
    @unroll for (var t = 0u; t < 16u; t++) {
        bytes[t] = f32(words[t] >> 24u);
    }
    store_words(0u, encode_channel(bytes));
    store_words(2u, encode_colors(texels_of(words)));
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    begin_block(group, thread);
    encode_block();
    end_block(thread);
}
