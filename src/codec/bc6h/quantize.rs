//! Chooses a mode for the lines, and quantises their endpoints to its codes.
//!
//! Most modes store the other endpoints as deltas from the first, and a finer mode has fewer bits
//! for them. So each mode's cost is its rounding error plus the error of clamping those deltas, and
//! the least cost wins. No delta is clamped in a block with black texels. Each high endpoint is
//! then rounded so as to cancel the error of its low one.
//!
//! In: each subset's line. Out: a mode, and two codes for each line.

use super::{
    line::{Line, within_range},
    modes::TWO_SUBSET_MODES,
    scales::COMPENSATION_ONE,
    tables::MODE_WORDS,
    texels::{Rgb, Texels, Vector},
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

/// The largest delta from the first endpoint, in codes. A mode that stores no deltas has 2^16.
#[inline(always)]
fn max_delta<S: Simd>(mode: Int<S>) -> Rgb<S> {
    let bits = (Rgb::all(mode) >> [5, 10, 15]) & 31;
    ((Rgb::zero(mode.simd()) + 1) << (bits - 1)) - 1
}

/// What a mode costs if its deltas should reach as far as `needed`. The error of clamping them counts
/// 2^`clamp_penalty` times. Beside black texels there must be a code to spare.
#[inline(always)]
fn mode_cost<S: Simd>(
    texels: &Texels<S>,
    mode: i32,
    needed: Vector<S>,
    subsets: i32,
    clamp_penalty: Int<S>,
) -> Int<S> {
    let (zero, has_black) = (Int::splat(texels.simd, 0), texels.black.ne(0));
    let shift = 16 - (mode & 31);
    let room =
        ((max_delta(zero + mode) << shift).min(1 << 17) - has_black.then(1 << shift)).to_floats();
    // Three squares of 11 bits are exact.
    let clamped = (needed - room).clamp(0.0, 2047.0);
    let error = clamped.dot(clamped).to_int();
    select(error << clamp_penalty, error.min(1) << 30, has_black) + (subsets << (2 * shift))
}

/// `best` is the cheapest mode so far and its cost.
#[inline(always)]
fn cheaper_mode<S: Simd>(
    texels: &Texels<S>,
    best: [Int<S>; 2],
    mode: i32,
    needed: Vector<S>,
    subsets: i32,
    clamp_penalty: Int<S>,
) -> [Int<S>; 2] {
    let cost = mode_cost(texels, mode, needed, subsets, clamp_penalty);
    select(best, [Int::splat(texels.simd, mode), cost], cost.lt(best[1]))
}

#[simd]
pub(super) fn choose_mode<S: Simd>(
    texels: &Texels<S>,
    lines: &[Line<S>; 2],
    subsets: i32,
    clamp_penalty: Int<S>,
) -> Int<S> {
    let first = lines[0].low;
    let mut needed = (lines[0].high - first).abs();
    if subsets == 2 {
        needed = needed.max((lines[1].low - first).abs()).max((lines[1].high - first).abs());
    }
    let (two, one) = MODE_WORDS.split_at(TWO_SUBSET_MODES);
    let mut best = [Int::splat(texels.simd, 0), Int::splat(texels.simd, WORST)];
    for &mode in if subsets == 2 { two } else { one } {
        best = cheaper_mode(texels, best, mode, needed.to_floats(), subsets, clamp_penalty);
    }
    best[0]
}

#[inline(always)]
fn magnitude<S: Simd>(rgb: Rgb<S>) -> Rgb<S> {
    rgb.abs()
}

/// `size` with the signs of `rgb`.
#[inline(always)]
fn with_sign<S: Simd>(size: Rgb<S>, rgb: Rgb<S>) -> Rgb<S> {
    size - ((size << 1) & (rgb >> 31))
}

#[inline(always)]
pub(super) fn quantize<S: Simd>(rgb: Rgb<S>, bits: Int<S>) -> Rgb<S> {
    with_sign(magnitude(rgb) >> (-bits + 16), rgb)
}

/// What a code stands for: the middle of its step, except at 0 and at the top.
#[inline(always)]
pub(super) fn unquantize<S: Simd>(texels: &Texels<S>, code: Rgb<S>, bits: Int<S>) -> Rgb<S> {
    let (top, shift) =
        (Int::splat(texels.simd, if texels.signed { 32767 } else { 65535 }), -bits + 16);
    let mut rgb = (((magnitude(code) << 1) + 1) << shift) >> 1;
    for c in 0..3 {
        rgb[c] = code[c].ne(0).then(select(rgb[c], top, code[c].abs().eq(top >> shift)));
    }
    with_sign(rgb, code)
}

/// The low and the high code of one line. `first` is the code of the block's first endpoint.
#[inline(always)]
pub(super) fn round_line<S: Simd>(
    texels: &Texels<S>,
    line: &Line<S>,
    mode: Int<S>,
    first: Rgb<S>,
) -> [Rgb<S>; 2] {
    let (bits, least, most) =
        (endpoint_bits(mode), first - max_delta(mode) - 1, first + max_delta(mode));
    let low = quantize(line.low, bits).max(least).min(most);
    let compensation = line.high.abs().largest().ne(0).then(line.compensation).to_float()
        * (1.0 / COMPENSATION_ONE);
    // The product has at most 16 and 8 bits.
    let moved = ((unquantize(texels, low, bits) - line.low).to_floats() * compensation).to_ints();
    [low, quantize(within_range(texels, line.high - moved), bits).max(least).min(most)]
}

#[simd]
pub(super) fn round_lines<S: Simd>(
    texels: &Texels<S>,
    lines: &[Line<S>; 2],
    mode: Int<S>,
) -> [[Rgb<S>; 2]; 2] {
    let first = quantize(lines[0].low, endpoint_bits(mode));
    [round_line(texels, &lines[0], mode, first), round_line(texels, &lines[1], mode, first)]
}
