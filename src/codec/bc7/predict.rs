//! Predicts a candidate's error before it is fitted, and the candidates with one subset.
//!
//! The error has three terms. What lies off a part's best line is lost whatever the mode. Along the
//! line, the indices lose what falls between their steps. Rounding the endpoints adds a constant
//! for each mode. Predictions are in quarters of a squared level.

use super::{
    modes::MODES,
    survey::Survey,
    texels::{Color, Texels},
};
use crate::{
    codec::Constant,
    codec::common::{
        divide::divide,
        math::{WORST, excess_bits},
        moments::{main_variance, only_weighted, trace},
        ranking::{Ranking, insert_key},
    },
    simd::{Int, Ints, Mask, Simd, select, simd},
};

/// For indices of 2, 3 and 4 bits: 2^14 over their steps squared, less the quarter to a third of the
/// loss that least squares wins back.
const MISS_COSTS: [i32; 3] = [1350, 220, 44];

pub(super) const CONSTANTS: [(&str, Constant); 1] = [("MISS_COSTS", Constant::Vec3(MISS_COSTS))];

/// What a ranking orders.
#[inline(always)]
pub(super) fn candidate_key<S: Simd>(candidate: Int<S>, error: Int<S>) -> Int<S> {
    error.clamp(0, (1 << 22) - 2) << 9 | candidate
}

/// Ranks a candidate, if it `exists` and its mode is allowed, by `error` and its mode's own terms.
#[inline(always)]
pub(super) fn offer<S: Simd>(
    texels: &Texels<S>,
    survey: &Survey<S>,
    ranking: &mut Ranking<S>,
    (mode, choice): (usize, Int<S>),
    error: Int<S>,
    exists: Mask<S>,
) {
    if texels.preset.modes >> mode & 1 == 0 {
        return;
    }
    let mut own = texels.weights.dot(MODES[mode].rounding_error);
    if mode < 4 {
        own += texels.opaque_error * 4;
    } else if mode >= 6 {
        own += survey.parity_error;
    }
    let predicted = error + if texels.weighted { own >> 5 } else { own };
    let key = candidate_key(choice + 64 * mode as i32, predicted);
    insert_key(
        ranking,
        select(Int::splat(texels.simd, WORST), key, exists & (survey.modes & (1 << mode)).ne(0)),
    );
}

/// What indices of 2, 3 and 4 bits lose along `axis`, if they span the texels evenly.
#[simd]
fn index_losses<S: Simd>(survey: &Survey<S>, axis: Color<S>) -> Ints<S, 3> {
    let mut depths = [Int::splat(survey.simd, 0); 16];
    let (mut least, mut most) = (depths[0] + WORST, depths[0] - WORST);
    for t in 0..16 {
        depths[t] = survey.colors[t].dot(axis);
        (least, most) = (least.min(depths[t]), most.max(depths[t]));
    }
    let scale = divide(Int::splat(survey.simd, 1), most - least, 28);
    let mut misses = Ints::zero(survey.simd);
    for depth in depths {
        // In 128ths of a step.
        let miss =
            ((((Ints::all(((depth - least) * scale) >> 16) * [3, 7, 15]) >> 5) + 64) & 127) - 64;
        misses += miss * miss;
    }
    let dropped = excess_bits(most - least, 15);
    let extent = (most - least) >> dropped;
    let length_squared = divide(extent * extent, axis.dot(axis), dropped * 2);

    (((misses * MISS_COSTS) >> 14) * length_squared) >> 12
}

/// Mode 6, and modes 5 and 4 with each rotation and index selection.
#[simd]
pub(super) fn predict_unpartitioned<S: Simd>(
    texels: &Texels<S>,
    survey: &Survey<S>,
    ranking: &mut Ranking<S>,
) {
    let (zero, always) = (Color::zero(texels.simd), Mask::splat(texels.simd, true));
    for rotation in -1..texels.preset.rotations {
        // The first turn keeps all four channels together.
        let lone = if rotation < 0 { 4 } else { (rotation as usize + 3) % 4 };
        let apart = zero + [0, 1, 2, 3].map(|c| i32::from(c == lone));
        let matrix = only_weighted(survey.matrix, apart - 1);
        let (along, axis) = main_variance(&matrix);
        let line = index_losses(survey, axis) + ((trace(&matrix) - along) >> 2);
        if rotation < 0 {
            offer(texels, survey, ranking, (6, zero[0]), line[2], always);
            continue;
        }
        let alone = index_losses(survey, apart * 512);
        offer(texels, survey, ranking, (5, zero[0] + rotation), line[0] + alone[0], always);
        offer(texels, survey, ranking, (4, zero[0] + rotation), line[0] + alone[1], always);
        offer(texels, survey, ranking, (4, zero[0] + rotation + 4), line[1] + alone[0], always);
    }
}
