//! A tile of a mip level, and the innermost steps of filtering one of its sums.
//!
//! These stand for `shaders/mips/sums` and `shaders/drivers/mip_rows`, which carry all of a texel's
//! sums together.

use super::{
    Rules,
    scalar::channel,
    tables::{CURVE, Curve},
    taps::{Taps, WEIGHT_BITS},
    values::{to_value, with_z},
    window::{GROUP_WIDTH, Group, Window},
};
use crate::{simd::Simd, texture::source::Source};

/// Some columns and rows of one slice of the result.
pub(crate) struct Tile<'a> {
    pub(super) taps: [&'a [Taps]; 3],
    pub(super) window: Window,
    pub(super) rules: Rules,
    pub(super) curve: &'static Curve,
}

impl<'a> Tile<'a> {
    #[inline(always)]
    pub(crate) fn new<S: Simd>(
        simd: S,
        source: Source,
        taps: [&'a [Taps]; 3],
        rules: Rules,
    ) -> Self {
        let window = Window::new(simd, source, taps, rules.swizzle);
        Self { taps, window, rules, curve: &CURVE }
    }
}

#[inline(always)]
pub(super) fn color_value(texel: u32, c: usize, srgb: bool, by_alpha: bool) -> i32 {
    to_value(channel(texel, c), srgb) * if by_alpha { channel(texel, 3) } else { 1 }
}

#[inline(always)]
pub(super) fn z_value(texel: u32) -> i32 {
    let value = |c| to_value(channel(texel, c), false);
    with_z([value(0), value(1), value(2)])
}

#[inline(always)]
pub(super) fn signed(weight: i32, abs_alpha: bool) -> i32 {
    if abs_alpha { weight.abs() } else { weight }
}

#[inline(always)]
pub(super) fn normalize_sums(sum: i32) -> i32 {
    (sum + (1 << (WEIGHT_BITS - 1))) >> WEIGHT_BITS
}

/// `line` is one row of the window, as values.
#[inline(always)]
pub(super) fn filter_row(tile: &Tile, line: &[i32], weights: &[Group], out: &mut [Group]) {
    let (evens, odds) = line.split_at(line.len() / 2);
    let groups = out.iter_mut().zip(weights.chunks_exact(tile.window.steps * 2));
    for (group, (out, weights)) in groups.enumerate() {
        let mut sums = [0; GROUP_WIDTH];
        for (step, [even, odd]) in weights.as_chunks().0.iter().enumerate() {
            let at = group * GROUP_WIDTH + step;
            let (evens, odds) = (&evens[at..at + GROUP_WIDTH], &odds[at..at + GROUP_WIDTH]);
            for element in 0..GROUP_WIDTH {
                sums[element] += evens[element] * even[element] + odds[element] * odd[element];
            }
        }
        for element in 0..GROUP_WIDTH {
            out[element] = normalize_sums(sums[element]);
        }
    }
}
