//! Moves each endpoint by up to one code, where that lowers the true error.
//!
//! Snapping each endpoint on its own misses pairs whose rounding errors cancel, and least squares
//! does not know that the palette is rounded. With the positions fixed the channels do not
//! interact, so each tries its nine pairs against the count and sum of the texels at each position.

use super::{
    assign::{Fit, assign},
    colors::{Color, Colors},
    palette::{Line, MAX_CODE, palette_color},
};
use crate::{
    codec::common::math::WORST,
    simd::{Int, Ints, Simd, simd},
};

/// The result is never worse than `fit`.
#[simd]
pub(super) fn polish<S: Simd>(colors: &Colors<S>, fit: Fit<S>) -> Fit<S> {
    let mut counts = [colors.count; 4];
    let mut sums = [colors.sum; 4];
    for p in 1..4 {
        // Two sums share each word.
        let mut red_blue = Int::splat(colors.simd, 0);
        let mut green_count = red_blue;
        for t in 0..16 {
            let (texel, here) =
                (colors.texels[t], ((fit.positions >> (2 * t as i32)) & 3).eq(p as i32));
            red_blue += here.then(texel[0] | texel[2] << 16);
            green_count += here.then(texel[1] | 1 << 16);
        }
        counts[p] = green_count >> 16;
        sums[p] = Ints([red_blue & 0xffff, green_count & 0xffff, red_blue >> 16]);
        counts[0] -= counts[p];
        sums[0] = sums[0] - sums[p];
    }
    // An error with the move in its low bits. Staying put comes first, so it wins a tie.
    let mut best = Color::zero(colors.simd) + WORST;
    for low in 0..3 {
        for high in 0..3 {
            let line = moved_line(fit.line, Color::zero(colors.simd) + (low * 4 + high));
            let mut error = Color::zero(colors.simd);
            for p in 0..4 {
                let color = palette_color(line, p as i32);
                error += color * (color * counts[p] - sums[p] * 2);
            }
            best = best.min(error * 16 + (low * 4 + high));
        }
    }
    assign(colors, moved_line(fit.line, best))
}

/// Bits 2–3 of `moves` move the low endpoint and bits 0–1 the high: 0 stays, 1 is up and 2 down.
#[inline(always)]
fn moved_line<S: Simd>(line: Line<S>, moves: Color<S>) -> Line<S> {
    let low = line.low + ((moves >> 2) & 1) - ((moves >> 3) & 1);
    let high = line.high + (moves & 1) - ((moves >> 1) & 1);
    Line { low: low.max(0).min(MAX_CODE), high: high.max(0).min(MAX_CODE), steps: line.steps }
}
