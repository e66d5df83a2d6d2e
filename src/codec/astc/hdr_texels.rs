//! Loads an HDR block as bytes, so that every stage but the quantising of endpoints is that of LDR.
//!
//! ASTC interpolates HDR values on a 16-bit logarithmic scale. The texels are taken to that scale, and
//! from there to bytes that span just this block's values.
//!
//! In: the source. Out: the texels, the base and the unit of their bytes, the first texel for a
//! void-extent block, and whether the block is flat and opaque.

use super::memory::{Block, Color, Work};
use crate::{
    codec::common::math::{quotient, word_of},
    simd::{Int, Ints, Mask, Simd, select, simd},
};

/// The half float 1.
pub(super) const HALF_ONE: i32 = 0x3c00;

/// An alpha that is no more than 1 stays linear, with this many steps of the scale to a 255th.
pub(super) const ALPHA_STEP: i32 = 32;

/// The least value on the logarithmic scale that decodes to each half float. It inverts the
/// specification's three linear pieces, whose slopes are 3, 4 and 5 eighths.
#[inline(always)]
fn logarithm<S: Simd>(half: Int<S>) -> Int<S> {
    let eighths = (half & 1023) * 8;
    // 21846 and 13108 are a third and a fifth of 2^16.
    let (first, last) = (((eighths + 2) * 21846) >> 16, ((eighths + 2052) * 13108) >> 16);
    let fraction = select((eighths >> 2) + 128, first, eighths.lt(1536));
    ((half >> 10) << 11) + select(fraction, last, eighths.gt(5632))
}

/// A half float of at most 1, in 255ths.
#[inline(always)]
fn linear_alpha<S: Simd>(half: Int<S>) -> Int<S> {
    (((((half & 1023) + 1024) * 255) >> (-(half >> 10) + 24).max(9)) + 1) >> 1
}

/// A texel on the scale that the block interpolates on.
#[inline(always)]
pub(super) fn to_scale<S: Simd>(halves: Color<S>, hdr_alpha: Mask<S>) -> Color<S> {
    let alpha = select(linear_alpha(halves[3]) * ALPHA_STEP, logarithm(halves[3]), hdr_alpha);
    Ints([logarithm(halves[0]), logarithm(halves[1]), logarithm(halves[2]), alpha])
}

/// The bits of four half floats, without their signs.
#[inline(always)]
pub(super) fn halves_of<S: Simd>([low, high]: [Int<S>; 2]) -> Color<S> {
    (Ints([low, low, high, high]) >> [0, 16, 0, 16]) & 0x7fff
}

#[simd]
pub(super) fn load_texels<S: Simd>(work: &mut Work<S>, words: &[u32]) -> Block<S> {
    let count = work.texels.len();
    let starts = work.block_starts(words, 2 * count);
    let (mut least, mut most) = (Color::all(work.int(0x7fff)), Color::zero(work.simd));
    for t in 0..count {
        // The half floats wait where the corrections will be.
        for word in 0..2 {
            work.corrections[word][t] = (starts + (2 * t + word) as i32).look_up(words);
        }
        let halves = halves_of([work.corrections[0][t], work.corrections[1][t]]);
        (least, most) = (least.min(halves), most.max(halves));
    }
    let hdr_alpha = most[3].gt(HALF_ONE);
    let base = to_scale(least, hdr_alpha);
    let extent = (to_scale(most, hdr_alpha) - base).largest();
    let unit = quotient(extent + 254, work.int(255)).max(4);
    for t in 0..count {
        let halves = halves_of([work.corrections[0][t], work.corrections[1][t]]);
        let mut bytes = to_scale(halves, hdr_alpha) - base + (unit >> 1);
        for c in 0..4 {
            bytes[c] = quotient(bytes[c], unit);
        }
        work.texels[t] = word_of(bytes);
    }
    Block {
        first_texel: [work.corrections[0][0], work.corrections[1][0]],
        flat: (most - least).largest().eq(0),
        opaque: least[3].eq(HALF_ONE) & most[3].eq(HALF_ONE),
        hdr_base: base,
        hdr_unit: unit,
        hdr_alpha,
    }
}
