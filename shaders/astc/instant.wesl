// ASTC `instant` at 4×4: one line with a weight for each texel, and no search.

import package::astc::parameters::HDR;
import package::astc::quick_modes::{instant_mode, weight_steps};
import package::astc::quick_pack::{Weights, pack_line};
import package::astc::quick_texels::{load_words, start_block};
import package::common::color::Vector;
import package::common::moments::ALL_MEMBERS;
import package::dispatch::block::{begin_block, end_block, store_block};
import package::quick::fit::{first_sums, least_squares, nearest_indices};
import package::quick::scatter::{covariance, main_axis, moments_of};
import package::quick::texels::common_bits;
@if(HDR) import package::astc::quick_hdr::{
    block_cem, is_constant, mode_row, round_endpoints, void_extent,
};
@else import package::astc::quick_ldr::{
    block_cem, is_constant, mode_row, round_endpoints, void_extent,
};

fn encode_instant() -> vec4<u32> {
    let bits = common_bits();
    let moments = moments_of(ALL_MEMBERS);
    let cem = block_cem(bits, moments);
    let mode = instant_mode(mode_row(cem));
    let steps = f32(weight_steps(mode));
    let sums = first_sums(ALL_MEMBERS, moments.sum, main_axis(covariance(moments)).projector, steps);
    let ends = round_endpoints(least_squares(sums, steps), mode, cem);
    let indices = nearest_indices(ends.low, ends.high, Vector(1.0), steps);
    var weights = Weights();
    @unroll for (var t = 0; t < 16; t++) {
        weights[t] = indices[t];
    }
    return select(pack_line(mode, cem, ends.codes, weights), void_extent(bits), is_constant(bits));
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    begin_block(group, thread);
    start_block();
    load_words();
    store_block(encode_instant());
    end_block(thread);
}
