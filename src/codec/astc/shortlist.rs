//! Chooses which partitionings are worth having their block modes ranked.
//!
//! Partition patterns are first matched against a k-means clustering, at a few bit counts each. The best
//! of those, or the channels that could have a second plane, are then scored again by how well lines
//! fit them.
//!
//! In: the texels. Out: keys that sort by score, each with its partitioning in the low
//! PATTERN_AND_PLANE_BITS.

use super::{
    arithmetic::{log_error, total},
    kmeans::{Clusters, find_clusters},
    line::{line_errors, scatter_of, sum_moments},
    memory::{Work, load_pattern},
    partitioning::{
        PATTERN_AND_PLANE, PATTERN_AND_PLANE_BITS, dual_plane, pattern_of, second_plane_channel,
    },
};
use crate::{
    codec::common::{
        math::WORST,
        moments::{Moments, without},
        ranking::{Ranking, insert_key, new_ranking, take_key},
    },
    simd::{Int, Ints, Mask, Simd, select, simd},
};

/// The kind of partitioning with a second plane. Kinds 2 to 4 have that many partitions.
pub(super) const DUAL_PLANE: i32 = 1;

/// How badly a pattern of two partitions matches the clusters: the samples on the wrong side.
#[inline(always)]
fn mismatch_of_two<S: Simd>(work: &Work<S>, clusters: &Clusters<S>, pattern: i32) -> Int<S> {
    let (tables, mut unlike) = (work.twin.tables, work.int(0));
    let samples = tables.patterns.sample_count;
    for word in 0..(samples + 31) / 32 {
        let mask = tables.word(tables.patterns.masks_at + 4 * pattern + word);
        unlike += (clusters[1][word as usize] ^ mask).count_ones();
    }
    unlike.min(-unlike + samples)
}

/// The same for more partitions: the samples outside their partition's main cluster, plus those outside
/// their cluster's main partition.
#[inline(always)]
fn mismatch<S: Simd>(
    work: &Work<S>,
    clusters: &Clusters<S>,
    pattern: i32,
    partitions: usize,
) -> Int<S> {
    let (tables, zero) = (work.twin.tables, work.int(0));
    let samples = tables.patterns.sample_count;
    let masks = &tables.words[(tables.patterns.masks_at + 4 * pattern) as usize..][..4];
    let words = if samples > 32 { 2 } else { 1 };
    let (mut outside, mut in_main_partition) = (work.int(2 * samples), [zero; 4]);
    for p in 0..partitions {
        let mut in_main_cluster = zero;
        for cluster in 0..partitions {
            let mut overlap = zero;
            for word in 0..words {
                let low = if p & 1 == 0 { !masks[word] } else { masks[word] };
                let high = if p & 2 == 0 { !masks[2 + word] } else { masks[2 + word] };
                overlap += (clusters[cluster][word] & (low & high).cast_signed()).count_ones();
            }
            in_main_cluster = in_main_cluster.max(overlap);
            in_main_partition[cluster] = in_main_partition[cluster].max(overlap);
        }
        outside -= in_main_cluster;
    }
    outside - total(Ints(in_main_partition))
}

/// Lists the `count` patterns that match the clusters best.
#[inline(always)]
fn match_patterns<S: Simd>(work: &Work<S>, partitions: usize, count: i32) -> Ranking<S> {
    let (clusters, starts) = (find_clusters(work, partitions), work.twin.tables.patterns.starts);
    let mut ranking = new_ranking(work.simd, count);
    for pattern in starts[partitions - 1]..starts[partitions] {
        let outside = if partitions == 2 {
            mismatch_of_two(work, &clusters, pattern)
        } else {
            mismatch(work, &clusters, pattern, partitions)
        };
        insert_key(&mut ranking, outside << PATTERN_AND_PLANE_BITS | pattern);
    }
    ranking
}

/// The estimated error of a line through each partition: all that lies off the lines, and a 64th of
/// what lies along them, as a guess at what the weights will lose.
#[inline(always)]
fn line_fit_error<S: Simd>(
    work: &mut Work<S>,
    whole: &Moments<S, 4>,
    partitioning: Int<S>,
    partitions: i32,
) -> Int<S> {
    load_pattern(work, pattern_of(partitioning));
    // The last partition's moments are what the others leave of the whole block's.
    let (mut rest, mut error) = (*whole, work.int(0));
    for p in 0..partitions {
        let sums = if p + 1 < partitions { sum_moments(work, p) } else { rest };
        rest = without(&rest, &sums);
        let errors =
            line_errors(&work.twin, &scatter_of(&sums), second_plane_channel(partitioning));
        error += errors[0] + (errors[1] >> 6);
    }
    error
}

/// An opaque block has no use for a plane of alpha.
#[inline(always)]
pub(super) fn is_useful<S: Simd>(partitioning: Int<S>, opaque: Mask<S>) -> Mask<S> {
    !(opaque & second_plane_channel(partitioning).eq(3))
}

/// Lists the best partitionings of one kind.
#[simd]
pub(super) fn make_shortlist<S: Simd>(
    work: &mut Work<S>,
    opaque: Mask<S>,
    kind: i32,
) -> Ranking<S> {
    let counts = work.twin.preset.shortlists[kind as usize - 1];
    let mut shortlist = new_ranking(work.simd, 4);
    if kind == DUAL_PLANE {
        // Alpha comes first.
        for n in 0..4 {
            insert_key(&mut shortlist, work.int(n << PATTERN_AND_PLANE_BITS | dual_plane(3 - n)));
        }
    } else {
        shortlist = match_patterns(work, kind as usize, counts.length);
    }
    if counts.length == counts.analyzed {
        return shortlist;
    }
    load_pattern(work, work.int(0));
    let whole = sum_moments(work, 0);
    let mut rescored = new_ranking(work.simd, counts.analyzed);
    for _ in 0..counts.length {
        let partitioning = take_key(&mut shortlist) & PATTERN_AND_PLANE;
        let useful = is_useful(partitioning, opaque);
        if useful.any() {
            let error = line_fit_error(work, &whole, partitioning, kind);
            let key = log_error(error) << PATTERN_AND_PLANE_BITS | partitioning;
            insert_key(&mut rescored, select(work.int(WORST), key, useful));
        }
    }
    rescored
}
