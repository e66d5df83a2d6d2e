//! A *layout* says how a block is split, and how each part's endpoints are stored, in one word:
//! the pattern in 12 bits, 1 plus the channel of the second plane in 3, whether the endpoint modes
//! may differ, and then each part's endpoint mode in 4.

use super::work::Work;
use crate::simd::{Int, Mask, Simd, simd};

pub(super) const MIXED: i32 = 1 << 15;

#[inline(always)]
pub(super) fn part_count<S: Simd>(work: &Work<S>, layout: Int<S>) -> Int<S> {
    let (pattern, starts) = (layout & 4095, work.twin.tables.patterns.starts);
    pattern.ge(starts[1]).int() + pattern.ge(starts[2]).int() + pattern.ge(starts[3]).int() + 1
}

/// −1 if there is one plane.
#[inline(always)]
pub(super) fn second_channel<S: Simd>(layout: Int<S>) -> Int<S> {
    ((layout >> 12) & 7) - 1
}

#[inline(always)]
pub(super) fn is_mixed<S: Simd>(layout: Int<S>) -> Mask<S> {
    (layout & MIXED).ne(0)
}

#[inline(always)]
pub(super) fn endpoint_mode<S: Simd>(layout: Int<S>, part: i32) -> Int<S> {
    (layout >> (16 + 4 * part)) & 15
}

/// The bits that hold neither weights nor colours.
#[inline(always)]
pub(super) fn header_bits(parts: i32, dual: bool, mixed: bool) -> i32 {
    let endpoint_modes = if mixed { 3 * parts + 2 } else { 6 };
    2 * i32::from(dual) + if parts == 1 { 17 } else { 23 + endpoint_modes }
}

/// Gives each texel its part.
#[simd]
pub(super) fn label_texels<S: Simd>(work: &mut Work<S>, layout: Int<S>) {
    let tables = work.twin.tables;
    let row = (layout & 4095) * ((tables.texels + 15) / 16) + tables.patterns.labels;
    for (word, labels) in (0..).zip(work.labels.chunks_mut(16)) {
        let packed = (row + word).look_up(&tables.words);
        for (t, label) in (0..).zip(labels) {
            *label = (packed >> (2 * t)) & 3;
        }
    }
}
