//! The ideal endpoints of a subset, by least squares, before any mode quantises them.
//!
//! A subset with a black texel has its dark end pinned to 0, and the other end makes up for that.
//! The endpoints are then swapped if need be, so that the subset's anchor texel lies in the lower
//! half of the line, as the format demands.
//!
//! In: sums over a subset's texels and their indices. Out: a line.

use super::{
    scales::COMPENSATION_ONE,
    texels::{Rgb, Texels, Vector},
};
use crate::{
    codec::common::exact::{floor_quotient, floor_quotients, rough_quotient},
    simd::{Float, Int, Mask, Simd, select, selectable, simd},
};

#[derive(Clone, Copy)]
pub(super) struct Subset<S: Simd> {
    pub members: Int<S>,
    /// The member whose index has no top bit.
    pub anchor: Int<S>,
    pub last_index: f32,
}

/// Over a subset's offsets x, each with a weight w along the line: Σx, Σw, Σw² and Σwx.
#[derive(Clone, Copy)]
pub(super) struct Sums<S: Simd> {
    pub offsets: Vector<S>,
    total: Float<S>,
    squares: Float<S>,
    products: Vector<S>,
    /// The weight at the high end, at most 64.
    full: f32,
    /// Whether the anchor wants an index in the upper half.
    pub backwards: Mask<S>,
}

/// Its ends are the integers that the format interpolates.
#[derive(Clone, Copy)]
pub(super) struct Line<S: Simd> {
    pub low: Rgb<S>,
    pub high: Rgb<S>,
    /// How far the high endpoint should move against the low one, in units of COMPENSATION_ONE.
    pub compensation: Int<S>,
}
selectable!(Line { low, high, compensation });

/// The bits of the largest half, 65504.
const LARGEST_HALF: f32 = 31743.0;

impl<S: Simd> Sums<S> {
    #[inline(always)]
    pub(super) fn new(offsets: Vector<S>, full: f32) -> Self {
        let simd = offsets[0].simd();
        let zero = Vector::zero(simd);
        Self {
            offsets,
            total: zero[0],
            squares: zero[0],
            products: zero,
            full,
            backwards: Mask::splat(simd, false),
        }
    }
}

#[inline(always)]
pub(super) fn is_anchor<S: Simd>(subset: &Subset<S>, t: usize) -> Mask<S> {
    subset.anchor.eq(t as i32)
}

/// Both `index` and `weight` are 0 for a texel that is no member.
#[inline(always)]
pub(super) fn add_texel<S: Simd>(
    sums: &mut Sums<S>,
    subset: &Subset<S>,
    t: usize,
    offset: Vector<S>,
    index: Float<S>,
    weight: Float<S>,
) {
    sums.total += weight;
    sums.squares = weight.mul_add(weight, sums.squares);
    sums.products = offset.mul_add(weight, sums.products);
    sums.backwards = sums.backwards | (is_anchor(subset, t) & index.gt(subset.last_index * 0.5));
}

#[inline(always)]
pub(super) fn within_range<S: Simd>(texels: &Texels<S>, rgb: Rgb<S>) -> Rgb<S> {
    if texels.signed { rgb.max(-32767).min(32767) } else { rgb.max(0).min(65535) }
}

/// The least integers that decode to the halves at `offset`, or 0 for a `black` end. They are the halves'
/// bits stretched by 64/31, or by 32/31 with a sign.
#[inline(always)]
fn stretch<S: Simd>(texels: &Texels<S>, offset: Vector<S>, black: Mask<S>) -> Rgb<S> {
    let (zero, top) = (Float::splat(texels.simd, 0.0), (!black).then_float(LARGEST_HALF));
    let wanted = offset.mul_add(texels.step, texels.step.max(1.0) * 0.5).floor() + texels.base;
    let mut halves = wanted.clamp(if texels.signed { -top } else { zero }, top);
    for c in 0..3 {
        let size = halves[c].abs() + floor_quotient(halves[c].abs() + 30.0, zero + 31.0);
        halves[c] = if texels.signed { select(size, -size, halves[c].lt(0.0)) } else { size * 2.0 };
    }
    halves.to_ints()
}

#[simd]
pub(super) fn least_squares<S: Simd>(
    texels: &Texels<S>,
    subset: &Subset<S>,
    sums: &Sums<S>,
) -> Line<S> {
    let Sums { offsets, total, squares, products, full, backwards } = *sums;
    let count = subset.members.count_ones().to_float();
    let spread = (count * squares - total * total).max(1.0);
    // Each term is at most 16 × 16 × 64 × 1023.
    let moment = products * count - offsets * total;
    // The gain for each unit of weight has 8 fraction bits. A span of at most 2^11 keeps it times Σw exact.
    let steepest = (2048.0 / full).floor();
    let mut gain = moment;
    for c in 0..3 {
        gain[c] = rough_quotient(moment[c], spread);
    }
    gain = ((gain * 256.0).floor() * (1.0 / 256.0)).clamp(-steepest, steepest);
    let low = floor_quotients((offsets + count * 0.5 - gain * total).floor(), count);
    let span = gain.mul_add(full, 0.5).floor();
    let both = total * full - squares;
    let low_squares = (count * full - total) * full - both;
    // For each end, how far the other makes up for it: at most 15 times.
    let compensations = [
        floor_quotient(both * COMPENSATION_ONE, squares.max(1.0)),
        floor_quotient(both * COMPENSATION_ONE, low_squares.max(1.0)),
    ];

    let falls = (span[0] + span[1] + span[2]).lt(0.0);
    let pinned = (texels.black & subset.members).ne(0);
    let black = [pinned & !falls, pinned & falls];
    let pulls = [
        black[0].then_float(compensations[0] * (1.0 / COMPENSATION_ONE)),
        black[1].then_float(compensations[1] * (1.0 / COMPENSATION_ONE)),
    ];
    let high = low + span;
    let first = stretch(texels, high.mul_add(pulls[1], low).floor(), black[0]);
    let second = stretch(texels, low.mul_add(pulls[0], high).floor(), black[1]);
    let inverts = select(backwards, falls, ((texels.black >> (subset.anchor * 2)) & 1).ne(0));
    select(
        Line { low: first, high: second, compensation: compensations[0].to_int() },
        Line { low: second, high: first, compensation: compensations[1].to_int() },
        inverts,
    )
}
