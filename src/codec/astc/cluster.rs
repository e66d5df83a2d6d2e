//! Splits a block's colours by k-means, to see which patterns are worth a closer look.
//!
//! The first centre is the texel farthest from any one, and each later centre the texel farthest
//! from those before it. Two rounds follow.

use super::work::{Color, Work, weigh};
use crate::{
    codec::common::math::{WORST, bytes_of, quotient},
    simd::{Int, Simd, select, simd},
};

/// For each cluster, a bit for each of its samples.
pub(super) type Clusters<S> = [[Int<S>; 2]; 4];

#[inline(always)]
fn sample<S: Simd>(work: &Work<S>, number: i32) -> Int<S> {
    let tables = work.twin.tables;
    work.texels[tables.word(tables.patterns.samples + number) as usize]
}

/// The squared distance to the nearest of the first `count` centres, above that centre's number.
#[inline(always)]
fn nearest<S: Simd>(
    work: &Work<S>,
    color: Color<S>,
    centers: &[Color<S>; 4],
    count: usize,
) -> Int<S> {
    let mut key = work.int(WORST);
    for (number, &center) in (0..).zip(&centers[..count]) {
        let difference = color - center;
        key = key.min(weigh(&work.twin, difference).dot(difference) << 2 | number);
    }
    key
}

#[simd]
pub(super) fn find_clusters<S: Simd>(work: &Work<S>, parts: usize) -> Clusters<S> {
    let (samples, zero) = (work.twin.tables.patterns.sample_count, work.int(0));
    let mut centers = [bytes_of(sample(work, 0)); 4];
    // The first turn only finds a rim of the colours to start from.
    for turn in 0..=parts {
        let (mut farthest, mut found) = (zero - 1, zero);
        for number in 0..samples {
            let texel = sample(work, number);
            let distance = nearest(work, bytes_of(texel), &centers, turn.max(2) - 1) >> 2;
            found = select(found, texel, distance.gt(farthest));
            farthest = farthest.max(distance);
        }
        centers[turn.max(1) - 1] = bytes_of(found);
    }
    let mut clusters = [[zero; 2]; 4];
    for _ in 0..2 {
        // Two channels share a word: no sum reaches 16 bits.
        let mut sums = [[zero; 2]; 4];
        clusters = [[zero; 2]; 4];
        for number in 0..samples {
            let texel = sample(work, number);
            let cluster = nearest(work, bytes_of(texel), &centers, parts) & 3;
            for part in 0..parts {
                let inside = cluster.eq(part as i32);
                clusters[part][number as usize / 32] |= inside.then(1 << (number % 32));
                sums[part][0] += inside.then(texel & 0xff_00ff);
                sums[part][1] += inside.then((texel >> 8) & 0xff_00ff);
            }
        }
        for part in 0..parts {
            let count = (clusters[part][0].count_ones() + clusters[part][1].count_ones()).max(1);
            for c in 0..4 {
                centers[part][c] =
                    quotient((sums[part][c % 2] >> (c as i32 / 2 * 16)) & 0xffff, count);
            }
        }
    }
    clusters
}
