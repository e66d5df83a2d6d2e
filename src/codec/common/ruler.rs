//! Indices along a line: their weights, and a first guess at them from the principal axis.

use super::{
    axis::principal_axis,
    divide::divide,
    math::{WORST, quotient},
    moments::{Color, covariance, is_member, moments_of, only_weighted},
};
use crate::simd::{Int, Simd, select, simd};

/// Even marks along the extent of some texels.
pub(crate) struct Ruler<S: Simd> {
    /// The sum of the texels.
    pub sum: Color<S>,
    axis: Color<S>,
    start: Int<S>,
    scale: Int<S>,
}

/// Times an index, this is its place on the line in 2^14ths.
#[inline(always)]
pub(crate) fn index_stride<S: Simd>(last_index: Int<S>) -> Int<S> {
    quotient(Int::splat(last_index.simd(), 1 << 14), last_index)
}

/// The specification's weights are the nearest 64ths.
#[inline(always)]
pub(crate) fn index_weight<S: Simd>(index: Int<S>, stride: Int<S>) -> Int<S> {
    (index * stride + 128) >> 8
}

#[simd]
pub(crate) fn lay_ruler<S: Simd>(
    simd: S,
    colors: &[Color<S>; 16],
    members: Int<S>,
    weights: Color<S>,
    last_index: Int<S>,
    squarings: i32,
) -> Ruler<S> {
    let moments = moments_of(simd, colors, members);
    let axis = principal_axis(only_weighted(covariance(&moments), weights), weights, squarings);
    let (mut least, mut most) = (Int::splat(simd, WORST), Int::splat(simd, -WORST));
    for t in 0..16 {
        let depth = colors[t].dot(axis);
        least = select(least, least.min(depth), is_member(members, t));
        most = select(most, most.max(depth), is_member(members, t));
    }
    // A batch may hold blocks with no members.
    (least, most) = (members.ne(0).then(least), members.ne(0).then(most));
    Ruler { sum: moments.sum, axis, start: least, scale: divide(last_index, most - least, 24) }
}

/// The mark nearest to a texel's `color`, or 0 if it is none of the `members`.
#[inline(always)]
pub(crate) fn ruler_index<S: Simd>(
    ruler: &Ruler<S>,
    color: Color<S>,
    members: Int<S>,
    texel: usize,
) -> Int<S> {
    (is_member(members, texel).then(color.dot(ruler.axis) - ruler.start) * ruler.scale + (1 << 23))
        >> 24
}
