//! The best endpoints for a clustering, by least squares, and their score once snapped to 5:6:5.
//!
//! With each texel's position p fixed, fitting a channel x is a linear regression. Over n texels,
//! `spread` is nΣp² − (Σp)², `moment` is nΣpx − ΣpΣx, and the slope is their ratio. For a line
//! that starts at `low` and rises by `span` in `steps` steps, n·steps² times the squared error is
//!
//! ```text
//! span·(span·spread − 2·steps·moment) + (steps·Σx − n·steps·low − span·Σp)² + steps²·n²·variance
//! ```
//!
//! The score is the first two terms, since the third is the same for all clusterings.

use super::{
    colors::{Colors, Vector, weighted_sum},
    palette::{CODES_PER_BYTE, Line, MAX_CODE, expand},
    scales::{MEAN_UNIT, RISE_UNIT, SCORE_DROPPED_BITS, STEP_UNIT},
};
use crate::{
    codec::common::{
        exact::{leading_bits, nearest_bits, reciprocal},
        math::WORST,
    },
    simd::{Float, Int, Ints, Simd, select, selectable},
};

/// What least squares needs to know of the texels' positions.
#[derive(Clone, Copy)]
pub(super) struct Clustering<S: Simd> {
    /// Σp and Σp².
    pub total: Float<S>,
    pub squares: Float<S>,
    /// 0 if all texels share a position, which leaves the slope open.
    pub spread: Float<S>,
    /// What turns a moment into a slope, and the mean position in 64ths.
    pub gains: Vector<S>,
    pub mean_position: Float<S>,
    /// Whole, and within 2^16 of 0.
    pub moment: Vector<S>,
}

#[derive(Clone, Copy)]
pub(super) struct Solution<S: Simd> {
    pub line: Line<S>,
    pub score: Int<S>,
}
selectable!(Solution { line, score });

/// Each has 8 bits, so that its product with a moment is exact.
#[inline(always)]
pub(super) fn slope_gains<S: Simd>(spread: Float<S>) -> Vector<S> {
    let mut gains = Vector::all(reciprocal(spread.max(1.0)));
    for c in 0..3 {
        gains[c] = nearest_bits(gains[c] * (CODES_PER_BYTE[c] * RISE_UNIT), 8);
    }
    gains
}

/// From Σp, Σp² and the moment.
#[inline(always)]
pub(super) fn clustering<S: Simd>(
    colors: &Colors<S>,
    total: Float<S>,
    squares: Float<S>,
    moment: Vector<S>,
) -> Clustering<S> {
    let spread = total.mul_add(-total, colors.count * squares);
    let mean_position = total.mul_add(colors.inverse_count * STEP_UNIT, 0.5).floor();
    Clustering { total, squares, spread, gains: slope_gains(spread), mean_position, moment }
}

/// The least-squares line, whose codes are not yet whole. They are a half too high, so that `floor` rounds
/// them.
#[inline(always)]
pub(super) fn ideal_line<S: Simd>(
    colors: &Colors<S>,
    clusters: Clustering<S>,
    steps: Float<S>,
) -> Line<S> {
    let slope = (clusters.moment * clusters.gains).floor();
    let mean = (colors.sum.mul_add(colors.inverse_count * MEAN_UNIT, 0.5).floor()
        * (1.0 / MEAN_UNIT))
        .mul_add(CODES_PER_BYTE, 0.5);
    let low = slope.mul_add(clusters.mean_position * (-1.0 / STEP_UNIT / RISE_UNIT), mean);
    Line { low, high: slope.mul_add(steps * (1.0 / RISE_UNIT), low), steps }
}

#[inline(always)]
pub(super) fn snap_codes<S: Simd>(codes: Vector<S>) -> Vector<S> {
    codes.floor().clamp(0.0, MAX_CODE)
}

/// The least-squares line, snapped to the nearest codes.
#[inline(always)]
pub(super) fn solve_line<S: Simd>(
    colors: &Colors<S>,
    clusters: Clustering<S>,
    steps: Float<S>,
) -> Line<S> {
    let ideal = ideal_line(colors, clusters, steps);
    Line { low: snap_codes(ideal.low), high: snap_codes(ideal.high), steps }
}

/// A clustering with no spread gets the worst score: the single-colour fit stands for it.
#[inline(always)]
pub(super) fn score_line<S: Simd>(
    colors: &Colors<S>,
    clusters: Clustering<S>,
    line: Line<S>,
) -> Int<S> {
    let low = expand(line.low);
    let span = expand(line.high) - low;
    let excess = span.mul_add(clusters.spread, clusters.moment * (line.steps * -2.0));
    let offset = span.mul_add(
        -clusters.total,
        low.mul_add(-(colors.count * line.steps), colors.sum * line.steps),
    );
    let mut errors = Ints::zero(colors.simd);
    for c in 0..3 {
        // Each product has 24 bits. Only the factors of a block of high contrast lose any.
        let short_offset = leading_bits(offset[c], 12);
        errors[c] = (span[c] * leading_bits(excess[c], 16)).to_int()
            + (short_offset * short_offset).to_int();
    }
    let score = weighted_sum(colors, errors >> SCORE_DROPPED_BITS);
    select(score, Int::splat(colors.simd, WORST), clusters.spread.eq(0.0))
}

#[inline(always)]
pub(super) fn solve<S: Simd>(
    colors: &Colors<S>,
    clusters: Clustering<S>,
    steps: Float<S>,
) -> Solution<S> {
    let line = solve_line(colors, clusters, steps);
    Solution { line, score: score_line(colors, clusters, line) }
}
