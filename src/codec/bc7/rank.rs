//! Ranks all of a block's candidates by their predicted error, before any is fitted.
//!
//! Partitions go through up to three steps, each dearer than the last and each for fewer: the
//! shortlist, a sieve, and the prediction.

use super::{
    predict::predict_unpartitioned,
    presets::{Partitions, Sieve},
    shortlist::{look_up_shortlist, shortlisted},
    sieve::{box_error, scatter_within},
    subsets::predict_partition,
    survey::{Survey, survey_block},
    texels::Texels,
};
use crate::{
    codec::common::ranking::{Ranking, insert_key, new_ranking, take_key},
    simd::{Int, Simd, simd},
};

const TWO_SUBSET_MODES: i32 = 0b1000_1010;
const THREE_SUBSET_MODES: i32 = 0b0000_0101;

/// The partition for this turn: from the shortlist, unless every one is `listed`.
#[inline(always)]
fn listed_partition<S: Simd>(shortlist: [Int<S>; 2], listed: i32, turn: i32) -> Int<S> {
    if listed < 64 { shortlisted(shortlist, turn) } else { Int::splat(shortlist[0].simd(), turn) }
}

#[simd]
fn rank_partitions<S: Simd>(
    texels: &Texels<S>,
    survey: &Survey<S>,
    ranking: &mut Ranking<S>,
    subsets: i32,
    plan: Partitions,
) {
    let zero = Int::splat(texels.simd, 0);
    let shortlist = if plan.listed < 64 { look_up_shortlist(survey) } else { [zero; 2] };
    let sieves = plan.predicted < plan.listed;
    let mut sieved = new_ranking(texels.simd, plan.predicted.min(8));
    for turn in 0..if sieves { plan.listed } else { 0 } {
        let number = listed_partition(shortlist, plan.listed, turn);
        let score = match texels.preset.sieve {
            Sieve::Scatter => scatter_within(survey, subsets, number),
            Sieve::Boxes => box_error(texels, subsets, number),
        };
        insert_key(&mut sieved, score.clamp(0, (1 << 24) - 1) << 6 | number);
    }

    for turn in 0..plan.predicted {
        let number = if sieves {
            take_key(&mut sieved) & 63
        } else {
            listed_partition(shortlist, plan.listed, turn)
        };
        predict_partition(texels, survey, ranking, subsets, number);
    }
}

#[simd]
pub(super) fn rank_candidates<S: Simd>(texels: &Texels<S>) -> Ranking<S> {
    let survey = survey_block(texels);
    let mut ranking = new_ranking(texels.simd, texels.preset.candidates);
    predict_unpartitioned(texels, &survey, &mut ranking);
    if (survey.modes & TWO_SUBSET_MODES).ne(0).any() {
        rank_partitions(texels, &survey, &mut ranking, 2, texels.preset.two_subsets);
    }
    if (survey.modes & THREE_SUBSET_MODES).ne(0).any() {
        rank_partitions(texels, &survey, &mut ranking, 3, texels.preset.three_subsets);
    }
    ranking
}
