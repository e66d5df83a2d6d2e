//! Takes HDR texels to the format's logarithmic scale, and from there to bytes that span just this
//! block's values. So every stage but the coding of endpoints is the same as for LDR.

use super::work::{Block, Color, Work};
use crate::{
    codec::common::math::{quotient, word_of},
    simd::{Int, Ints, Mask, Simd, select, simd},
};

/// The half float 1.
const ONE: i32 = 0x3c00;
/// An alpha that is no more than 1 stays linear, with this many logarithmic steps to a 255th.
pub(super) const ALPHA_STEP: i32 = 32;

/// The least logarithmic value that decodes to `half`.
#[inline(always)]
fn logarithm<S: Simd>(half: Int<S>) -> Int<S> {
    let eighths = (half & 1023) * 8;
    let (first, last) = (((eighths + 2) * 21846) >> 16, ((eighths + 2052) * 13108) >> 16);
    let fraction = select((eighths >> 2) + 128, first, eighths.lt(1536));
    ((half >> 10) << 11) + select(fraction, last, eighths.gt(5632))
}

/// A half float of at most 1 in 255ths.
#[inline(always)]
fn linear_alpha<S: Simd>(half: Int<S>) -> Int<S> {
    ((((half & 1023) + 1024) * 255 >> (-(half >> 10) + 24).max(9)) + 1) >> 1
}

#[inline(always)]
fn logarithms<S: Simd>(halves: Color<S>, hdr_alpha: Mask<S>) -> Color<S> {
    let alpha = select(linear_alpha(halves[3]) * ALPHA_STEP, logarithm(halves[3]), hdr_alpha);
    Ints([logarithm(halves[0]), logarithm(halves[1]), logarithm(halves[2]), alpha])
}

#[inline(always)]
fn halves_of<S: Simd>([low, high]: [Int<S>; 2]) -> Color<S> {
    (Ints([low, low, high, high]) >> [0, 16, 0, 16]) & 0x7fff
}

#[simd]
pub(super) fn load_texels<S: Simd>(work: &mut Work<S>, words: &[u32]) -> Block<S> {
    let count = work.texels.len();
    let starts = work.block_starts(words, 2 * count);
    let (mut least, mut most) = (Color::all(work.int(0x7fff)), Color::zero(work.simd));
    for t in 0..count {
        // The wishes are free until the search starts.
        for word in 0..2 {
            work.wishes[word][t] = (starts + (2 * t + word) as i32).look_up(words);
        }
        let halves = halves_of([work.wishes[0][t], work.wishes[1][t]]);
        (least, most) = (least.min(halves), most.max(halves));
    }
    let hdr_alpha = most[3].gt(ONE);
    let base = logarithms(least, hdr_alpha);
    let reach = (logarithms(most, hdr_alpha) - base).largest();
    let unit = quotient(reach + 254, work.int(255)).max(4);
    for t in 0..count {
        let halves = halves_of([work.wishes[0][t], work.wishes[1][t]]);
        let mut bytes = logarithms(halves, hdr_alpha) - base + (unit >> 1);
        for c in 0..4 {
            bytes[c] = quotient(bytes[c], unit);
        }
        work.texels[t] = word_of(bytes);
    }
    Block {
        first: [work.wishes[0][0], work.wishes[1][0]],
        flat: (most - least).largest().eq(0),
        opaque: least[3].eq(ONE) & most[3].eq(ONE),
        base,
        unit,
        hdr_alpha,
    }
}
