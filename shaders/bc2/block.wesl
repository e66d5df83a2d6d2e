// Each texel's alpha as the nearest multiple of 17, then the colours.

import package::bc1::colors::texels_of;
import package::bc1::encode::encode_colors;
import package::common::load::load_block;
import package::dispatch::block::{begin_block, end_block, store_words};

fn encode_alpha(texels: array<u32, 16>) -> vec2<u32> {
    var words = array(0u, 0u);
    @unroll for (var t = 0u; t < 16u; t++) {
        words[t / 8u] |= ((((texels[t] >> 24u) + 8u) * 241u) >> 12u) << (t % 8u * 4u);
    }
    return vec2(words[0], words[1]);
}

fn encode_block() {
    let texels = load_block();
    store_words(0u, encode_alpha(texels));
    store_words(2u, encode_colors(texels_of(texels)));
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    begin_block(group, thread);
    encode_block();
    end_block(thread);
}
