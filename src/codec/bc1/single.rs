//! The best line for one colour, the block's mean, from tables.
//!
//! The colour sits at position 1, where thirds and halves reach values that no endpoint can.
//! This is the optimum for a flat block, and often wins for a smooth one.

use super::{
    colors::Colors,
    palette::{Line, palette_color},
    scales::SCORE_DROPPED_BITS,
    solve::Solution,
    tables::{SINGLE_AT, tables},
};
use crate::simd::{Float, Ints, Simd, select, simd};

/// `steps` is the unit of the score, which then compares with those of `solve`.
#[simd]
pub(super) fn single_color<S: Simd>(
    colors: &Colors<S>,
    has_three_colors: bool,
    steps: Float<S>,
) -> Solution<S> {
    let mean = colors.sum.mul_add(colors.inverse_count, 0.5).to_ints();
    let mut entry = mean + [SINGLE_AT, SINGLE_AT + 256, SINGLE_AT];
    for channel in 0..3 {
        entry[channel] = entry[channel].look_up(tables());
    }
    let thirds = single_solution(colors, entry, 3.0, steps);
    if !has_three_colors {
        return thirds;
    }
    let halves = single_solution(colors, entry >> 16, 2.0, steps);
    select(thirds, halves, halves.score.lt(thirds.score) | colors.transparent.ne(0))
}

/// The colour is within 3 bytes of the mean, so an offset is under 2^6.
#[inline(always)]
fn single_solution<S: Simd>(
    colors: &Colors<S>,
    entry: Ints<S, 3>,
    steps: f32,
    unit: Float<S>,
) -> Solution<S> {
    let (low, high) = ((entry & 255).to_floats(), ((entry >> 8) & 255).to_floats());
    let line = Line { low, high, steps: Float::splat(colors.simd, steps) };
    let offset = palette_color(line, 1.0).mul_add(-colors.count, colors.sum);
    Solution {
        line,
        score: ((offset * offset).dot(colors.weights) * (unit * unit)).to_int()
            >> SCORE_DROPPED_BITS,
    }
}
