//! Moves each endpoint by up to one code, where that lowers the true error.
//!
//! Snapping each endpoint on its own misses pairs whose rounding errors cancel, and least squares
//! does not know that the palette is rounded. With the positions fixed the channels do not
//! interact, so each tries its nine pairs against the count and sum of the texels at each position.

use super::{
    assign::{Fit, assign},
    colors::{Colors, Tally, Vector, tally_sums, tally_texel},
    palette::{Line, MAX_CODE, palette_color},
};
use crate::simd::{Ints, Simd, simd};

/// The result is never worse than `fit`.
#[simd]
pub(super) fn polish<S: Simd>(colors: &Colors<S>, fit: Fit<S>) -> Fit<S> {
    let mut counts = [colors.count; 4];
    let mut sums = [colors.sum; 4];
    for p in 1..4 {
        let mut tally = Tally::new(colors.simd);
        for t in 0..16 {
            tally =
                tally_texel(colors, tally, t, ((fit.positions >> (2 * t as i32)) & 3).eq(p as i32));
        }
        (sums[p], counts[p]) = tally_sums(tally);
        counts[0] -= counts[p];
        sums[0] = sums[0] - sums[p];
    }
    // An error, which is within 2^20 of 0, with the move in four bits below it. Staying put comes first, so
    // it wins a tie.
    let mut best = Vector::splat(colors.simd, [16_777_216.0; 3]);
    for low in 0..3 {
        for high in 0..3 {
            let line = moved_line(fit.line, Ints::zero(colors.simd) + (low * 4 + high));
            let mut error = Vector::zero(colors.simd);
            for p in 0..4 {
                let color = palette_color(line, p as f32);
                error = color.mul_add(color.mul_add(counts[p], sums[p] * -2.0), error);
            }
            best = best.min(error.mul_add(16.0, (low * 4 + high) as f32));
        }
    }
    assign(colors, moved_line(fit.line, best.to_ints()))
}

/// Bits 2–3 of `moves` move the low endpoint and bits 0–1 the high: 0 stays, 1 is up and 2 down.
#[inline(always)]
fn moved_line<S: Simd>(line: Line<S>, moves: Ints<S, 3>) -> Line<S> {
    let low = line.low + (((moves >> 2) & 1) - ((moves >> 3) & 1)).to_floats();
    let high = line.high + ((moves & 1) - ((moves >> 1) & 1)).to_floats();
    Line { low: low.clamp(0.0, MAX_CODE), high: high.clamp(0.0, MAX_CODE), steps: line.steps }
}
