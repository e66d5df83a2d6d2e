// Each texel's alpha as the nearest multiple of 17, then the colours.

import package::bc1::colors::texels_of;
import package::bc1::encode::encode_colors;
import package::common::load::load_block;
import package::dispatch::block::{begin_block, end_block, store_words};

// Four bits each of texels `t` and `t` + 8.
fn alpha_pair(texels: array<u32, 16>, t: u32) -> vec2<u32> {
    return (((vec2(texels[t], texels[t + 8u]) >> vec2(24u)) + 8u) * 241u) >> vec2(12u);
}

fn encode_alpha(texels: array<u32, 16>) -> vec2<u32> {
    var words = vec2(0u);
    @unroll for (var t = 0u; t < 8u; t++) {
        words |= alpha_pair(texels, t) << vec2(4u * t);
    }
    return words;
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
