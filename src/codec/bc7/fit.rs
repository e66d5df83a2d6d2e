//! Fits one candidate: for each of its parts, least squares and assignment in turn, then annealing.
//!
//! Each part keeps the best that it has seen, so more steps never raise its error.

use super::{
    anneal::{accepts, block_seed, nudge},
    assign::{PartFit, assign},
    layout::{Part, has_two_planes, mode_field, part_count, part_of},
    line::first_sums,
    modes::ALPHA_BITS,
    solve::{least_squares, round_line},
    texels::Texels,
};
use crate::{
    codec::common::{math::WORST, random::scramble},
    simd::{Int, Mask, Simd, select, selectable, simd},
};

/// A whole encoding, before it is packed.
#[derive(Clone, Copy)]
pub(super) struct Fit<S: Simd> {
    pub candidate: Int<S>,
    /// The endpoints of each part.
    pub ends: [[Int<S>; 2]; 3],
    /// The indices of each plane.
    pub planes: [[Int<S>; 2]; 2],
    pub error: Int<S>,
}
selectable!(Fit { candidate, ends, planes, error });

#[inline(always)]
pub(super) fn empty_fit<S: Simd>(candidate: Int<S>, error: Int<S>) -> Fit<S> {
    let zero = Int::splat(error.simd(), 0);
    Fit { candidate, ends: [[zero; 2]; 3], planes: [[zero; 2]; 2], error }
}

#[simd]
fn fit_part<S: Simd>(texels: &Texels<S>, part: &Part<S>, anneal: i32) -> PartFit<S> {
    let zero = Int::splat(texels.simd, 0);
    let mut best = PartFit { ends: [zero; 2], indices: [zero; 2], error: zero + WORST };
    let mut latest = first_sums(texels, part);
    let (mut current, mut current_error) = (latest, zero + WORST);
    let seed = if anneal > 0 { block_seed(texels) ^ part.members } else { zero };
    for step in -texels.preset.refits..anneal {
        let random = scramble(seed ^ step);
        let pushes = step >= 0 && step % 2 == 0;
        let mut ideal = least_squares(texels.simd, part, if pushes { &current } else { &latest });
        if pushes {
            ideal.line = nudge(part, ideal.line, random);
        }
        let fit;
        (fit, latest) = assign(texels, part, &round_line(texels, part, &ideal), latest.colors);
        best = select(best, fit, fit.error.lt(best.error));
        if anneal > 0 {
            let mut moves = fit.error.lt(current_error);
            if step >= 0 {
                moves = accepts(fit.error, current_error, anneal - step, anneal, random);
            }
            (current, current_error) =
                (select(current, latest, moves), select(current_error, fit.error, moves));
        }
    }
    best
}

/// Only the blocks that are `wanted` get a meaningful fit.
#[simd]
pub(super) fn fit_candidate<S: Simd>(
    texels: &Texels<S>,
    candidate: Int<S>,
    wanted: Mask<S>,
    anneal: i32,
) -> Fit<S> {
    let mut fit =
        empty_fit(candidate, mode_field(ALPHA_BITS, candidate).eq(0).then(texels.opaque_error));
    for number in 0..3 {
        let present = wanted & part_count(candidate).gt(number);
        if !present.any() {
            break;
        }
        let part = fit_part(texels, &part_of(texels, candidate, number), anneal);
        let second = has_two_planes(candidate) & Mask::splat(texels.simd, number == 1);
        for word in 0..2 {
            fit.ends[number as usize][word] = present.then(part.ends[word]);
            fit.planes[0][word] |= (present & !second).then(part.indices[word]);
            fit.planes[1][word] |= second.then(part.indices[word]);
        }
        fit.error += present.then(part.error);
    }
    fit
}
