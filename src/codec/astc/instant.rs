//! ASTC `instant` at 4×4: one line with a weight for each texel, and no search.

use super::{
    quick::Batch,
    quick_modes::{instant_mode, weight_steps},
    quick_pack::pack_line,
};
use crate::{
    codec::{
        common::moments::ALL_MEMBERS,
        quick::{
            fit::{first_sums, least_squares, nearest_indices},
            scatter::{covariance, main_axis, moments_of},
            texels::{Texels, Vector, common_bits},
        },
    },
    simd::{Int, Simd, select, simd},
};

#[simd]
pub(super) fn encode_instant<S: Simd>(batch: &Batch<S>, words: &[Int<S>; 16]) -> [Int<S>; 4] {
    let (texels, bits) =
        (Texels::new(batch.simd, words, batch.twin.error_shares), common_bits(words));
    let moments = moments_of(&texels, Int::splat(batch.simd, ALL_MEMBERS));
    let cem = batch.block_cem(bits, &moments);
    let mode = instant_mode(batch, batch.mode_row(cem));
    let steps = weight_steps(mode).to_float();
    let axis = main_axis(&covariance(&moments, texels.scales), texels.scales);
    let sums = first_sums(&texels, None, moments.sum, axis.projector, steps);
    let ends = batch.round_endpoints(&least_squares(&sums, steps), mode, cem);
    let zero = Vector::zero(batch.simd);
    let mut weights = [zero[0]; 20];
    weights[..16].copy_from_slice(&nearest_indices(
        &texels,
        ends.low,
        ends.high,
        zero + 1.0,
        steps,
    ));
    select(
        pack_line(batch, mode, cem, ends.codes, &weights),
        batch.void_extent(bits),
        batch.is_constant(bits),
    )
}
