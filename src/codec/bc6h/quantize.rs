//! Chooses a mode for the lines, and rounds them to its codes.
//!
//! A finer mode has less room for the differences from the first endpoint. So each mode's cost is
//! its rounding error plus what it would cut off those differences, and the least cost wins. No
//! difference is cut in a block with black texels. Each high endpoint is then rounded to cancel the
//! error of its low one.

use super::{
    line::{Line, within_range},
    modes::TWO_REGION_MODES,
    tables::MODE_WORDS,
    texels::{Light, Texels},
};
use crate::{
    codec::common::math::WORST,
    simd::{Int, Simd, select, simd},
};

/// The bits of a mode's endpoints.
#[inline(always)]
pub(super) fn endpoint_bits<S: Simd>(mode: Int<S>) -> Int<S> {
    mode & 31
}

/// The largest difference from the first endpoint, in codes. A mode with no differences has 2^16.
#[inline(always)]
fn mode_reach<S: Simd>(mode: Int<S>) -> Light<S> {
    let bits = (Light::all(mode) >> [5, 10, 15]) & 31;
    ((Light::zero(mode.simd()) + 1) << (bits - 1)) - 1
}

/// `caution` is how much a cut counts, in quarters.
#[simd]
pub(super) fn choose_mode<S: Simd>(
    texels: &Texels<S>,
    lines: &[Line<S>; 2],
    regions: i32,
    caution: Int<S>,
) -> Int<S> {
    let first = lines[0].low;
    let mut needed = (lines[0].high - first).abs();
    if regions == 2 {
        needed = needed.max((lines[1].low - first).abs()).max((lines[1].high - first).abs());
    }
    let careful = texels.black.ne(0);
    let (mut best, mut least) = (Int::splat(texels.simd, 0), Int::splat(texels.simd, WORST));
    for &word in
        if regions == 2 { &MODE_WORDS[..TWO_REGION_MODES] } else { &MODE_WORDS[TWO_REGION_MODES..] }
    {
        let (mode, shift) = (Int::splat(texels.simd, word), 16 - (word & 31));
        let cut = (needed - ((mode_reach(mode) - careful.int()) << shift)).max(0).min(4095);
        let cost = select(cut.dot(cut) * caution, cut.largest().min(1) << 30, careful)
            + (regions << (2 * shift));
        best = select(best, mode, cost.lt(least));
        least = least.min(cost);
    }
    best
}

#[inline(always)]
fn code_of<S: Simd>(light: Light<S>, bits: Int<S>) -> Light<S> {
    let sign = light >> 31;
    (light.abs() >> (-bits + 16)) * (sign * 2 + 1)
}

/// What a code stands for: the middle of its step, except at 0 and at the top.
#[inline(always)]
pub(super) fn light_of<S: Simd>(texels: &Texels<S>, code: Light<S>, bits: Int<S>) -> Light<S> {
    let (top, shift) =
        (Int::splat(texels.simd, if texels.signed { 32767 } else { 65535 }), -bits + 16);
    let mut light = ((code.abs() * 2 + 1) << shift) >> 1;
    for c in 0..3 {
        light[c] = select(light[c], top, code[c].abs().eq(top >> shift));
    }
    light * code.max(-1).min(1)
}

/// The low and the high code of one line. `first` is the code of the block's first endpoint.
#[inline(always)]
fn round_line<S: Simd>(
    texels: &Texels<S>,
    line: &Line<S>,
    mode: Int<S>,
    first: Light<S>,
) -> [Light<S>; 2] {
    let (bits, least, most) =
        (endpoint_bits(mode), first - mode_reach(mode) - 1, first + mode_reach(mode));
    let low = code_of(line.low, bits).max(least).min(most);
    let moved =
        (light_of(texels, low, bits) - line.low) * line.high.abs().largest().ne(0).then(line.lever);
    [low, code_of(within_range(texels, line.high - (moved >> 8)), bits).max(least).min(most)]
}

#[simd]
pub(super) fn round_lines<S: Simd>(
    texels: &Texels<S>,
    lines: &[Line<S>; 2],
    mode: Int<S>,
) -> [[Light<S>; 2]; 2] {
    let first = code_of(lines[0].low, endpoint_bits(mode));
    [round_line(texels, &lines[0], mode, first), round_line(texels, &lines[1], mode, first)]
}
