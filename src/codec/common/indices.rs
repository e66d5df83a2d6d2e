//! The weights that indices stand for, and a range fit that gives a subset its first indices.
//!
//! The range fit projects the subset's texels on their principal axis, and spreads the indices
//! evenly from the lowest projection to the highest.

use super::{
    axis::weighted_axis,
    divide::divide,
    math::{WORST, quotient},
    moments::{Color, covariance, is_member, moments_of},
    scales::{INDEX_WEIGHT_BITS, RANGE_BITS, STRIDE_BITS},
};
use crate::simd::{Int, Simd, select, simd};

/// The range of some texels' projections on their principal axis.
pub(crate) struct AxisRange<S: Simd> {
    /// The sum of the texels.
    pub sum: Color<S>,
    axis: Color<S>,
    start: Int<S>,
    scale: Int<S>,
}

/// The step from one index to the next, with STRIDE_BITS fraction bits.
#[inline(always)]
pub(crate) fn index_stride<S: Simd>(last_index: Int<S>) -> Int<S> {
    quotient(Int::splat(last_index.simd(), 1 << STRIDE_BITS), last_index)
}

/// The interpolation weight of an index. The specification's weights are the nearest 64ths.
#[inline(always)]
pub(crate) fn index_weight<S: Simd>(index: Int<S>, stride: Int<S>) -> Int<S> {
    const DROPPED: i32 = STRIDE_BITS - INDEX_WEIGHT_BITS;
    (index * stride + (1 << (DROPPED - 1))) >> DROPPED
}

#[simd]
pub(crate) fn range_along_axis<S: Simd>(
    simd: S,
    colors: &[Color<S>; 16],
    members: Int<S>,
    weights: Color<S>,
    last_index: Int<S>,
    squarings: i32,
) -> AxisRange<S> {
    let moments = moments_of(simd, colors, members);
    let axis =
        weighted_axis(covariance(&moments).map(Color::to_floats), weights.to_floats(), squarings)
            .to_ints();
    let (mut least, mut most) = (Int::splat(simd, WORST), Int::splat(simd, -WORST));
    for t in 0..16 {
        let projection = colors[t].dot(axis);
        least = select(least, least.min(projection), is_member(members, t));
        most = select(most, most.max(projection), is_member(members, t));
    }
    // A batch may hold blocks with no members.
    (least, most) = (members.ne(0).then(least), members.ne(0).then(most));
    AxisRange {
        sum: moments.sum,
        axis,
        start: least,
        scale: divide(last_index, most - least, RANGE_BITS),
    }
}

/// The index nearest to a texel's `color`, or 0 if the texel is none of the `members`.
#[inline(always)]
pub(crate) fn index_in_range<S: Simd>(
    range: &AxisRange<S>,
    color: Color<S>,
    members: Int<S>,
    texel: usize,
) -> Int<S> {
    (is_member(members, texel).then(color.dot(range.axis) - range.start) * range.scale
        + (1 << (RANGE_BITS - 1)))
        >> RANGE_BITS
}
