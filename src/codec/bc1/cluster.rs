//! Cluster fit: solves every clustering that keeps the order along the axis.
//!
//! Splits i ≤ j ≤ k cut the sorted texels into positions 3, 2, 1 and 0. A table lists all 969.
//! The first 153 have i = 0, and so are also the clusterings of three colours. The lowest score
//! wins, and of equal scores the first in the table.
//!
//! In: the running sums of the sorted texels. Out: the best line.

use super::{
    colors::{Colors, Vector},
    palette::Line,
    solve::{Clustering, clustering, solve, solve_line},
    tables::{CLUSTERINGS_AT, FOUR_CLUSTERINGS, THREE_CLUSTERINGS, tables},
};
use crate::{
    codec::common::math::WORST,
    simd::{Float, Int, Simd, select, simd},
};

/// A bit for each place, 0 to 16, where a split may lie. With no axis there is no order to search,
/// and only the first entry is left: all texels in one cluster.
#[inline(always)]
pub(super) fn open_splits<S: Simd>(
    sums: &[Vector<S>; 17],
    axis: Vector<S>,
    joins_equals: bool,
) -> Int<S> {
    let simd = axis[0].simd();
    let mut open = Int::splat(simd, 0x1_ffff);
    if joins_equals {
        for at in 1..16 {
            let equal = (sums[at] * 2.0 - sums[at - 1] - sums[at + 1]).abs().largest().eq(0.0);
            open ^= equal.then(1 << at);
        }
    }
    select(Int::splat(simd, 1), open, axis.abs().largest().ne(0.0))
}

#[inline(always)]
fn splits_of(entry: u32) -> [i32; 3] {
    [entry & 255, entry >> 8 & 255, entry >> 16].map(u32::cast_signed)
}

/// The clustering of a table entry. Splits past the opaque texels count as the last.
#[inline(always)]
fn listed_clustering<S: Simd>(colors: &Colors<S>, entry: u32, moment: Vector<S>) -> Clustering<S> {
    let [i, j, k] = splits_of(entry);
    if colors.punch_through {
        let splits = Vector::all(colors.count).min([i as f32, j as f32, k as f32]);
        return clustering(
            colors,
            splits[0] + splits[1] + splits[2],
            splits.dot([5.0, 3.0, 1.0]),
            moment,
        );
    }
    let (total, squares) = (i + j + k, 5 * i + 3 * j + k);
    Clustering {
        total: Float::splat(colors.simd, total as f32),
        squares: Float::splat(colors.simd, squares as f32),
        spread: Float::splat(colors.simd, (16 * squares - total * total) as f32),
        moment,
    }
}

/// The best score so far, and its clustering.
#[derive(Clone, Copy)]
struct Best<S: Simd> {
    score: Int<S>,
    clustering: Clustering<S>,
}

#[inline(always)]
fn keep_better<S: Simd>(best: Best<S>, score: Int<S>, clustering: Clustering<S>) -> Best<S> {
    let clustering = select(best.clustering, clustering, score.lt(best.score));
    Best { score: best.score.min(score), clustering }
}

/// Goes through the table, past the entries that no block of the batch has open.
#[inline(always)]
fn search_serially<S: Simd>(
    colors: &Colors<S>,
    sums: &[Vector<S>; 17],
    steps: f32,
    open: Int<S>,
) -> Clustering<S> {
    let count = if steps == 3.0 { FOUR_CLUSTERINGS } else { THREE_CLUSTERINGS };
    let count = if open.ne(1).any() { count } else { 1 };
    let entries = &tables()[CLUSTERINGS_AT as usize..][..count as usize];
    let (steps, worst) = (Float::splat(colors.simd, steps), Int::splat(colors.simd, WORST));
    let mut best =
        Best { score: worst, clustering: listed_clustering(colors, entries[0], sums[0]) };
    for &entry in entries {
        let [i, j, k] = splits_of(entry);
        let needed = 1 << i | 1 << j | 1 << k;
        let allowed = (open & needed).eq(needed);
        if allowed.any() {
            let moment = sums[i as usize] + sums[j as usize] + sums[k as usize];
            let candidate = listed_clustering(colors, entry, moment);
            let score = solve(colors, candidate, steps).score;
            best = keep_better(best, select(worst, score, allowed), candidate);
        }
    }
    best.clustering
}

/// The best line of `steps` steps, given the running sums of the sorted texels.
#[simd]
pub(super) fn cluster_fit<S: Simd>(
    colors: &Colors<S>,
    sums: &[Vector<S>; 17],
    steps: f32,
    open: Int<S>,
) -> Line<S> {
    solve_line(colors, search_serially(colors, sums, steps, open), Float::splat(colors.simd, steps))
}
