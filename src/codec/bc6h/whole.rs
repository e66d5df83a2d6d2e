//! The real-time presets: the whole block as one subset, in straight-line code.
//!
//! A range fit and one round of least squares give the line. `instant` keeps the indices of the range fit,
//! and `realtime` assigns them again.
//!
//! In: the texels. Out: the block's bits.

use super::{
    assign::assign,
    line::{Subset, least_squares},
    pack::pack_whole,
    quantize::{choose_mode, endpoint_bits, quantize, round_line, unquantize},
    range::range_fit,
    scales::USUAL_PENALTY,
    texels::Texels,
};
use crate::{
    codec::common::moments::ALL_MEMBERS,
    simd::{Int, Simd, simd},
};

#[simd]
pub(super) fn encode_whole<S: Simd>(texels: &Texels<S>) -> [Int<S>; 4] {
    let zero = Int::splat(texels.simd, 0);
    let subset = Subset { members: zero + ALL_MEMBERS, anchor: zero, last_index: 15.0 };
    let fit = range_fit(texels, &subset);
    let line = least_squares(texels, &subset, &fit.sums);
    let mode = choose_mode(texels, &[line; 2], 1, zero + USUAL_PENALTY);
    let bits = endpoint_bits(mode);
    let [low, high] = round_line(texels, &line, mode, quantize(line.low, bits));
    let indices = if texels.preset.iterations > 0 {
        assign(texels, &subset, unquantize(texels, low, bits), unquantize(texels, high, bits))
            .indices
    } else {
        let flips = fit.sums.backwards.then(-1);
        [fit.indices[0] ^ flips, fit.indices[1] ^ flips]
    };
    pack_whole(mode, low, high, indices)
}
