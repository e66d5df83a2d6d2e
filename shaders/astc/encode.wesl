// ASTC: the stages, in order.
//
// Fitting a block mode to a block costs work for every texel, and a footprint has hundreds of modes
// and thousands of partition patterns. So their errors are first estimated, at a few operations each,
// and only the best few candidates are fitted.
//
//   load_texels       ldr_texels or hdr_texels
//   rank_candidates   shortlist, line, weight_errors, formats, rank
//   fit_candidates    trials, and for each trial fit: decimation, weights, endpoints, measure
//   pack_fit          pack
//
// The stages hand their results on through `memory::work`. In all of them, `t` numbers a texel, `c` a
// channel and `p` a partition, and `cem` is a colour endpoint mode. A lane is one of the threads that
// share a block.
//
// Three forms are not WGSL's. `constants::NAME` is a value from the host. `@unroll for` copies its body,
// with the counter's value in its place. `@at_least_once for` tests its condition after the body, as C's
// `do … while` does, so with `FLAG && …` it runs once when the flag is false.

import package::astc::memory::block;
import package::astc::pack::{pack_fit, pack_void_extent};
import package::astc::parameters::HDR;
import package::astc::rank::rank_candidates;
import package::astc::trials::fit_candidates;
import package::common::math::WORST;
import package::dispatch::block::{begin_block, end_block, store_block};
import package::dispatch::lanes::any_block;
@if(HDR) import package::astc::hdr_texels::load_texels;
@else import package::astc::ldr_texels::load_texels;

fn encode_block() {
    load_texels();
    var bits = vec4(0u);
    var has_fit = false;
    if any_block(!block.flat) {
        rank_candidates();
        has_fit = fit_candidates() != WORST;
        bits = pack_fit(has_fit);
    }
    store_block(select(pack_void_extent(), bits, has_fit));
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    begin_block(group, thread);
    encode_block();
    end_block(thread);
}
