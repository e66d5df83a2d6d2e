//! Moves a grid's weights to where the texels wish them, by Gauss-Seidel sweeps of least squares.
//!
//! A point goes as far as its texels pull, and further to make up for neighbours that have moved
//! less than that. So once the weights are rounded, each makes up for the rounding of the others.

use super::{
    snap::snap,
    work::{Color, Work, scaled, score_of},
};
use crate::{
    codec::common::math::{WORST, quotient},
    simd::{Int, Simd, select, simd},
};

/// How far the point at `place` should have moved in all, given how far its neighbours have.
#[inline(always)]
fn relaxed<S: Simd>(work: &Work<S>, place: usize) -> Int<S> {
    let (pull, mut sum) = (work.pulls[place], work.int(64));
    for (n, &step) in work.twin.tables.grids.neighbors.iter().enumerate() {
        let ratio = (work.points[place][1 + n / 4] >> (n as i32 % 4 * 8)) & 255;
        sum +=
            ratio * (pull - work.moves[(work.margin + place).wrapping_add_signed(step as isize)]);
    }
    (pull + (sum >> 7)).clamp(-4096, 4096)
}

/// How far inside the extremes of the unrounded weights a range of `steps` should start and end, in
/// 64ths of a step. That makes the steps shorter, and may happen to suit the weights between.
///
/// Each turn tries four pairs of insets.
#[inline(always)]
fn choose_insets<S: Simd>(
    work: &Work<S>,
    low: Int<S>,
    reach: Int<S>,
    steps: Int<S>,
    turns: i32,
) -> [Int<S>; 2] {
    let whole = steps * 64;
    let scale = quotient(whole << 10, reach);
    let mut best = work.int(WORST & !1023 | 16 << 5 | 16);
    for turn in 0..turns {
        let firsts = Color::all(work.int(10 * (turn & 1))) + [0, 20, 0, 20];
        let lasts = Color::all(work.int(10 * (turn >> 1))) + [0, 0, 20, 20];
        let widths = (Color::all(whole) - firsts - lasts).max(8);
        let (mut stretches, mut sums) = (widths, Color::zero(work.simd));
        for n in 0..4 {
            stretches[n] = quotient(whole << 10, widths[n]);
        }
        for &place in &work.places {
            let inside = work.points[place][0].gt(0);
            let spot = (inside.then(work.moves[work.margin + place] - low) * scale) >> 10;
            let stretched = ((Color::all(spot) - firsts) * stretches) >> 10;
            let miss = stretched - ((stretched + 32) & !63).max(0).min(whole);
            sums += (miss * miss).min(1 << 14) * (work.masses[place] >> 4);
        }
        for n in 0..4 {
            let shrink = quotient((widths[n] * widths[n]) << 8, (whole * whole) >> 4);
            best =
                best.min(score_of(scaled(sums[n], shrink, 14)) << 10 | firsts[n] << 5 | lasts[n]);
        }
    }
    [(best >> 5) & 31, best & 31]
}

/// Makes the moves a plane's first weights, unrounded, once the pulls are means of ideal weights.
#[simd]
pub(super) fn start_weights<S: Simd>(work: &mut Work<S>, steps: Int<S>, inset_turns: i32) {
    let margin = work.margin;
    for &place in &work.places {
        work.moves[margin + place] = work.pulls[place];
    }
    for _ in 0..work.twin.preset.sweeps {
        for &place in &work.places {
            work.moves[margin + place] = relaxed(work, place).clamp(-64, 1088);
        }
    }
    let (mut low, mut high) = (work.int(WORST), work.int(-WORST));
    for &place in &work.places {
        let (inside, weight) = (work.points[place][0].gt(0), work.moves[margin + place]);
        (low, high) =
            (select(low, low.min(weight), inside), select(high, high.max(weight), inside));
    }
    let reach = (high - low).max(16);
    let [first, last] = choose_insets(work, low, reach, steps, inset_turns);
    let start = low + quotient(reach * first, steps * 64);
    let scale =
        quotient(work.int(1 << 20), (reach - quotient(reach * (first + last), steps * 64)).max(16));
    for &place in &work.places {
        work.pulls[place] = (((work.pulls[place] - start) * scale) >> 10).clamp(-4096, 4096);
        work.moves[margin + place] =
            (((work.moves[margin + place] - start) * scale) >> 10).clamp(0, 1024);
    }
}

/// Moves each weight of a plane to the best value of the range at `steps`. In the first round the
/// weights have moved from 0; later they start where they are.
#[simd]
pub(super) fn round_weights<S: Simd>(work: &mut Work<S>, plane: usize, steps: Int<S>, first: bool) {
    if !first {
        work.moves.fill(Int::splat(work.simd, 0));
    }
    let shift = 16 * plane as i32;
    for &place in &work.places {
        let pair = work.weights[place];
        let before = if first { work.int(0) } else { ((pair >> shift) & 255) * 16 };
        let weight = snap(work, steps, before + relaxed(work, place), 0, 64);
        work.moves[work.margin + place] = weight * 16 - before;
        work.weights[place] = (pair & !(255 << shift)) | weight << shift;
    }
}
