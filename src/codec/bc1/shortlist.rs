//! A shortlist of clusterings: those of the range fit, with each split moved by up to one texel.

use super::{
    colors::{Colors, Vector, is_opaque},
    range::cut_share,
    solve::{Solution, clustering, solve},
    sort::{TRANSPARENT_PROJECTION, rank_texels, running_sum},
};
use crate::simd::{Float, Int, Simd, select, simd};

/// A texel's position in the range fit is the number of these cuts that it lies above.
#[inline(always)]
fn range_cuts<S: Simd>(
    colors: &Colors<S>,
    projections: &[Float<S>; 16],
    steps: Float<S>,
) -> [Float<S>; 3] {
    let never = Float::splat(colors.simd, -TRANSPARENT_PROJECTION);
    let mut least = never;
    let mut most = projections[0];
    for t in 0..16 {
        least = least.min(select(never, projections[t], is_opaque(colors, t)));
        most = most.max(projections[t]);
    }
    least = least.min(most);
    let four = steps.eq(3.0);
    // The range has 20 bits, and a share 4.
    let margin = ((most - least) * cut_share(steps)).floor();
    [
        select(most, most - margin, four),
        select(most - margin, (least + most) * 0.5, four),
        least + margin,
    ]
}

/// The best of `best` and the 27 neighbours. A tie keeps the earlier.
#[simd]
pub(super) fn shortlist_fit<S: Simd>(
    colors: &Colors<S>,
    projections: &[Float<S>; 16],
    steps: Float<S>,
    mut best: Solution<S>,
) -> Solution<S> {
    let cuts = range_cuts(colors, projections, steps);
    let ranks = rank_texels(colors.simd, projections);
    let mut splits = [[Float::splat(colors.simd, 0.0); 3]; 3];
    let mut sums = [[Vector::zero(colors.simd); 3]; 3];
    for cut in 0..3 {
        let mut above = Int::splat(colors.simd, 0);
        for t in 0..16 {
            above += projections[t].gt(cuts[cut]).int();
        }
        // Three colours have no first split.
        let last = if cut == 0 { steps.eq(3.0).then_float(colors.count) } else { colors.count };
        for moved in 0..3 {
            let split = (above + (moved as i32 - 1)).clamp(0, last.to_int());
            splits[cut][moved] = split.to_float();
            sums[cut][moved] = running_sum(colors, &ranks, split);
        }
    }
    for a in 0..3 {
        for b in 0..3 {
            for c in 0..3 {
                let (i, j, k) = (splits[0][a], splits[1][b], splits[2][c]);
                let total = i + j + k;
                // Splits may cross; this is Σp² in any order.
                let squares = (i.min(j) + i.min(k) + j.min(k)).mul_add(2.0, total);
                let moment = sums[0][a] + sums[1][b] + sums[2][c];
                let solution = solve(colors, clustering(colors, total, squares, moment), steps);
                best = select(best, solution, solution.score.lt(best.score));
            }
        }
    }
    best
}
