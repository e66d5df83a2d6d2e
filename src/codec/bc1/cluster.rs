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
    scales::{STEP_UNIT, fractions},
    solve::{Clustering, clustering, solve, solve_line},
    tables::{FOUR_CLUSTERINGS, Listed, THREE_CLUSTERINGS, listed},
};
use crate::{
    codec::common::math::{WORST, bytes_of},
    simd::{Float, Int, Ints, Simd, select, simd},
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
fn splits_of<S: Simd>(entry: Int<S>) -> Ints<S, 3> {
    bytes_of(entry)
}

/// Splits past the opaque texels count as the last.
#[inline(always)]
fn split_clustering<S: Simd>(
    colors: &Colors<S>,
    at: Vector<S>,
    moment: Vector<S>,
) -> Clustering<S> {
    let splits = at.min(colors.count);
    clustering(colors, splits[0] + splits[1] + splits[2], splits.dot([5.0, 3.0, 1.0]), moment)
}

/// With 16 texels in every block, all but the moment is known beforehand.
#[inline(always)]
fn listed_clustering<S: Simd>(
    colors: &Colors<S>,
    entry: &Listed,
    sums: &[Vector<S>; 17],
) -> Clustering<S> {
    let (simd, [i, j, k]) = (colors.simd, entry.splits);
    let moment = sums[i as usize] + sums[j as usize] + sums[k as usize];
    if colors.punch_through {
        return split_clustering(colors, Vector::splat(simd, fractions(entry.splits, 1.0)), moment);
    }
    Clustering {
        total: Float::splat(simd, entry.total),
        squares: Float::splat(simd, entry.squares),
        spread: Float::splat(simd, entry.spread),
        gains: Vector::splat(simd, entry.gains),
        mean_position: Float::splat(simd, entry.total) * (STEP_UNIT / 16.0),
        moment,
    }
}

/// The best score so far, and the table's word for its clustering.
#[derive(Clone, Copy)]
struct Best<S: Simd> {
    score: Int<S>,
    name: Int<S>,
}

#[inline(always)]
fn keep_better<S: Simd>(best: Best<S>, score: Int<S>, name: u32) -> Best<S> {
    let name =
        select(best.name, Int::splat(score.simd(), name.cast_signed()), score.lt(best.score));
    Best { score: best.score.min(score), name }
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
    let count = if open.ne(1).any() { count } else { 0 };
    let (steps, worst) = (Float::splat(colors.simd, steps), Int::splat(colors.simd, WORST));
    let mut best = Best { score: worst, name: Int::splat(colors.simd, 0) };
    for entry in &listed()[..count as usize] {
        let allowed = (open & entry.needed).eq(entry.needed);
        if allowed.any() {
            let score = solve(colors, listed_clustering(colors, entry, sums), steps).score;
            best = keep_better(best, select(worst, score, allowed), entry.word);
        }
    }
    let at = splits_of(best.name);
    let mut moment = sums[0];
    for split in 1..16 {
        let times = at[0].eq(split).int() + at[1].eq(split).int() + at[2].eq(split).int();
        moment = sums[split as usize].mul_add(times.to_float(), moment);
    }
    split_clustering(colors, at.to_floats(), moment)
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
