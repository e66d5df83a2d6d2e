//! Estimates the error of the candidates with one subset, before any is fitted.
//!
//! The error has three terms. What lies off a subset's best line remains whatever the mode. Along
//! the line, the indices leave what falls between their steps. Quantising the endpoints adds a
//! constant for each mode.
//!
//! In: the block's statistics. Out: keys in the ranking, each an estimated error with its
//! candidate.

use super::{
    modes::MODES,
    scales::{CANDIDATE_BITS, COST_BITS, MODE_SHIFT},
    statistics::Statistics,
    texels::{Color, Texels, Vector},
};
use crate::{
    codec::Constant,
    codec::common::{
        axis::{masked_matrix, principal_axis},
        exact::{rough_quotient, short_product},
        indices::{FAR, index_in_range, index_range, widen},
        math::WORST,
        moments::split_variance,
        ranking::{Ranking, insert_key},
        scales::ESTIMATE_BITS,
    },
    simd::{Float, Floats, Int, Ints, Mask, Simd, select, simd},
};

/// For indices of 2, 3 and 4 bits: 2^14 over their steps squared, less the quarter to a third of the
/// error that least squares wins back.
const RESIDUAL_COSTS: [i32; 3] = [1350, 220, 44];

pub(super) const CONSTANTS: [(&str, Constant); 1] =
    [("RESIDUAL_COSTS", Constant::Vec3(RESIDUAL_COSTS))];

/// What a ranking orders.
#[inline(always)]
pub(super) fn candidate_key<S: Simd>(candidate: Int<S>, error: Int<S>) -> Int<S> {
    error.clamp(0, (1 << (31 - CANDIDATE_BITS)) - 2) << CANDIDATE_BITS | candidate
}

/// Ranks a candidate, if it `exists` and its mode is allowed, by `error` and its mode's own terms.
#[inline(always)]
pub(super) fn add_candidate<S: Simd>(
    texels: &Texels<S>,
    statistics: &Statistics<S>,
    ranking: &mut Ranking<S>,
    (mode, choice): (usize, Int<S>),
    error: Int<S>,
    exists: Mask<S>,
) {
    let mut own = texels.weights.dot(MODES[mode].rounding_error);
    if mode < 4 {
        own += texels.opaque_error * (1 << ESTIMATE_BITS);
    } else if mode >= 6 {
        own += statistics.parity_error;
    }
    let estimated = error + (own >> texels.error_bits);
    let key = candidate_key(choice + ((mode as i32) << MODE_SHIFT), estimated);
    insert_key(
        ranking,
        select(
            Int::splat(texels.simd, WORST),
            key,
            exists & (statistics.modes & (1 << mode)).ne(0),
        ),
    );
}

/// The errors that indices of 2, 3 and 4 bits leave along `axis`, if they span the texels evenly.
#[simd]
fn index_errors<S: Simd>(statistics: &Statistics<S>, axis: Vector<S>) -> Ints<S, 3> {
    let (far, always) = (Float::splat(statistics.simd, FAR), Mask::splat(statistics.simd, true));
    let (mut projections, mut ends) = ([far; 16], [far, -far]);
    for t in 0..16 {
        projections[t] = statistics.colors[t].dot(axis);
        ends = widen(ends, projections[t], always);
    }
    // A texel's place is in 2048ths of the line, so 16 squared residuals add up exactly.
    const PLACES: f32 = 2048.0;
    let range = index_range(ends, Float::splat(statistics.simd, PLACES));
    let mut residuals = Floats::<S, 3>::zero(statistics.simd);
    for projection in projections {
        let steps = Floats::all(index_in_range(&range, projection, always))
            * [3.0 / PLACES, 7.0 / PLACES, 15.0 / PLACES];
        let residual = steps - (steps + 0.5).floor();
        residuals = residual.mul_add(residual, residuals);
    }
    let extent = ends[1] - ends[0];
    let length_squared = short_product(rough_quotient(extent, axis.dot(axis).max(1.0)), extent);
    let mut errors = Ints::zero(statistics.simd);
    for n in 0..3 {
        const UNIT: f32 = 1.0 / (1 << (COST_BITS - ESTIMATE_BITS)) as f32;
        let cost = Float::splat(statistics.simd, RESIDUAL_COSTS[n] as f32 * UNIT);
        errors[n] = short_product(short_product(residuals[n], cost), length_squared).to_int();
    }
    errors
}

/// Mode 6, and modes 5 and 4 with each rotation and index selection.
#[simd]
pub(super) fn estimate_unpartitioned<S: Simd>(
    texels: &Texels<S>,
    statistics: &Statistics<S>,
    ranking: &mut Ranking<S>,
) {
    let (zero, always) = (Color::zero(texels.simd), Mask::splat(texels.simd, true));
    for rotation in -1..texels.preset.rotations {
        // The first iteration keeps all four channels together.
        let is_scalar = if rotation < 0 { 4 } else { (rotation as usize + 3) % 4 };
        let apart = (zero + [0, 1, 2, 3].map(|c| i32::from(c == is_scalar))).to_floats();
        let matrix = masked_matrix(statistics.matrix, -apart + 1.0);
        let axis = principal_axis(matrix, texels.preset.squarings);
        // The covariance is 16 times the scatter, and an estimate is 4 times an error.
        let line = index_errors(statistics, axis) + (split_variance(&matrix)[0] * 0.25).to_int();
        if rotation < 0 {
            add_candidate(texels, statistics, ranking, (6, zero[0]), line[2], always);
            continue;
        }
        let scalar_errors = index_errors(statistics, apart);
        add_candidate(
            texels,
            statistics,
            ranking,
            (5, zero[0] + rotation),
            line[0] + scalar_errors[0],
            always,
        );
        add_candidate(
            texels,
            statistics,
            ranking,
            (4, zero[0] + rotation),
            line[0] + scalar_errors[1],
            always,
        );
        add_candidate(
            texels,
            statistics,
            ranking,
            (4, zero[0] + rotation + 4),
            line[1] + scalar_errors[0],
            always,
        );
    }
}
