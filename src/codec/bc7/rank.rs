//! Ranks all of a block's candidates by their estimated error, before any is fitted.
//!
//! A preset that cannot afford an estimate for all 64 partitions takes those of two subsets from a
//! shortlist, and those of three from a prefilter.
//!
//! In: the texels. Out: the best candidates, in order.

use super::{
    estimate::estimate_unpartitioned,
    partitions::estimate_partition,
    prefilter::prefilter_partitions,
    scales::CHOICE_MASK,
    shortlist::{look_up_shortlist, shortlisted},
    statistics::{Statistics, gather_statistics},
    texels::Texels,
};
use crate::{
    codec::common::ranking::{Ranking, new_ranking, take_key},
    simd::{Int, Simd, simd},
};

const TWO_SUBSET_MODES: i32 = 0b1000_1010;
const THREE_SUBSET_MODES: i32 = 0b0000_0101;

#[simd]
fn rank_two_subsets<S: Simd>(
    texels: &Texels<S>,
    statistics: &Statistics<S>,
    ranking: &mut Ranking<S>,
) {
    let shortlist = if texels.preset.shortlists() {
        Some(look_up_shortlist(statistics, texels.preset.squarings))
    } else {
        None
    };
    for n in 0..texels.preset.two_subset_partitions {
        let number = match shortlist {
            Some(shortlist) => shortlisted(shortlist, n),
            None => Int::splat(texels.simd, n),
        };
        estimate_partition(texels, statistics, ranking, 2, number);
    }
}

#[simd]
fn rank_three_subsets<S: Simd>(
    texels: &Texels<S>,
    statistics: &Statistics<S>,
    ranking: &mut Ranking<S>,
) {
    let count = texels.preset.three_subset_partitions;
    let mut promising = if texels.preset.prefilters() {
        Some(prefilter_partitions(statistics, count))
    } else {
        None
    };
    for n in 0..count {
        let number = match &mut promising {
            Some(promising) => take_key(promising) & CHOICE_MASK,
            None => Int::splat(texels.simd, n),
        };
        estimate_partition(texels, statistics, ranking, 3, number);
    }
}

#[simd]
pub(super) fn rank_candidates<S: Simd>(texels: &Texels<S>) -> Ranking<S> {
    let statistics = gather_statistics(texels);
    let mut ranking = new_ranking(texels.simd, texels.preset.candidates);
    estimate_unpartitioned(texels, &statistics, &mut ranking);
    if (statistics.modes & TWO_SUBSET_MODES).ne(0).any() {
        rank_two_subsets(texels, &statistics, &mut ranking);
    }
    if texels.preset.three_subset_partitions > 0
        && (statistics.modes & THREE_SUBSET_MODES).ne(0).any()
    {
        rank_three_subsets(texels, &statistics, &mut ranking);
    }
    ranking
}
