//! Cluster fit: solves every clustering that keeps the order along the axis.
//!
//! Splits i ≤ j ≤ k cut the sorted texels into positions 3, 2, 1 and 0. A table lists all 969.
//! The first 153 have i = 0, and so are also the clusterings of three colours. The lowest score
//! wins, and of equal scores the first in the table.

use super::{
    colors::{Color, Colors},
    palette::Line,
    solve::{Clustering, clustering, solve, solve_line},
    tables::{CLUSTERINGS_AT, FOUR_CLUSTERINGS, THREE_CLUSTERINGS, tables},
};
use crate::{
    codec::common::math::WORST,
    simd::{Int, Mask, Simd, select, simd},
};

/// The clustering of a table entry. Splits past the opaque texels count as the last.
#[inline(always)]
fn listed_clustering<S: Simd>(colors: &Colors<S>, entry: u32, moment: Color<S>) -> Clustering<S> {
    let [i, j, k] = [entry & 31, entry >> 5 & 31, entry >> 10 & 31].map(u32::cast_signed);
    if colors.punch_through {
        let (i, j, k) = (colors.count.min(i), colors.count.min(j), colors.count.min(k));
        return clustering(colors, i + j + k, i * 5 + j * 3 + k, moment);
    }
    let total = i + j + k;
    Clustering {
        total: Int::splat(colors.simd, total),
        spread: Int::splat(colors.simd, 16 * (5 * i + 3 * j + k) - total * total),
        reciprocal: Int::splat(colors.simd, (entry >> 15).cast_signed()),
        moment,
    }
}

/// The best score so far, and its clustering.
#[derive(Clone, Copy)]
struct Leader<S: Simd> {
    score: Int<S>,
    clustering: Clustering<S>,
}

#[inline(always)]
fn challenge<S: Simd>(leader: Leader<S>, score: Int<S>, clustering: Clustering<S>) -> Leader<S> {
    let clustering = select(leader.clustering, clustering, score.lt(leader.score));
    Leader { score: leader.score.min(score), clustering }
}

#[inline(always)]
fn search_alone<S: Simd>(
    colors: &Colors<S>,
    sums: &[Color<S>; 17],
    steps: i32,
    mut leader: Leader<S>,
) -> Leader<S> {
    let count = if steps == 3 { FOUR_CLUSTERINGS } else { THREE_CLUSTERINGS };
    let steps = Int::splat(colors.simd, steps);
    for &entry in &tables()[CLUSTERINGS_AT as usize..][..count as usize] {
        let [i, j, k] = [entry & 31, entry >> 5 & 31, entry >> 10 & 31].map(|split| split as usize);
        let candidate = listed_clustering(colors, entry, sums[i] + sums[j] + sums[k]);
        leader = challenge(leader, solve(colors, candidate, steps).score, candidate);
    }
    leader
}

/// The best line of `steps` steps, given the running sums of the sorted texels. With no axis there
/// is no order to search, and the first entry stands: all texels in one cluster.
#[simd]
pub(super) fn cluster_fit<S: Simd>(
    colors: &Colors<S>,
    sums: &[Color<S>; 17],
    steps: i32,
    has_axis: Mask<S>,
) -> Line<S> {
    let mut best = listed_clustering(colors, tables()[CLUSTERINGS_AT as usize], sums[0]);
    if has_axis.any() {
        let start = Leader { score: Int::splat(colors.simd, WORST), clustering: best };
        best = select(best, search_alone(colors, sums, steps, start).clustering, has_axis);
    }
    solve_line(colors, best, Int::splat(colors.simd, steps))
}
