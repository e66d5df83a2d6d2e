//! A range fit, which gives a subset its first indices.
//!
//! It spreads the indices evenly from the lowest projection on the principal axis to the highest. A subset
//! with a black texel takes gray for its axis, so that black has index 0.
//!
//! In: a subset. Out: the indices, and the sums for least squares, in which they are their own weights.

use super::{
    line::{Subset, Sums, add_texel},
    scatter::{moments_of, scatter_matrix},
    texels::{Texels, Vector},
};
use crate::{
    codec::common::{
        axis::{principal_axis, weighted_axis},
        indices::{FAR, index_in_range, index_place, index_range, join_rows, widen},
        moments::is_member,
    },
    simd::{Float, Floats, Int, Simd, select, simd},
};

pub(super) struct RangeFit<S: Simd> {
    /// Four bits for each texel, 0 for those of the other subset.
    pub indices: [Int<S>; 2],
    pub sums: Sums<S>,
}

#[simd]
pub(super) fn range_fit<S: Simd>(texels: &Texels<S>, subset: &Subset<S>) -> RangeFit<S> {
    let moments = moments_of(texels, subset.members);
    let (matrix, squarings) = (scatter_matrix(&moments), texels.preset.squarings);
    let axis = if texels.weighted {
        weighted_axis(matrix, texels.weights.to_floats(), squarings)
    } else {
        principal_axis(matrix, squarings)
    };
    let axis = select(axis, Vector::zero(texels.simd) + 1.0, (texels.black & subset.members).ne(0));
    let far = Float::splat(texels.simd, FAR);
    let (mut projections, mut ends) = ([far; 16], [far, -far]);
    for t in 0..16 {
        projections[t] = texels.offsets[t].dot(axis);
        ends = widen(ends, projections[t], is_member(subset.members, t));
    }
    let range = index_range(ends, Float::splat(texels.simd, subset.last_index));
    let mut sums = Sums::new(moments.sum, subset.last_index);
    let mut rows = Floats::zero(texels.simd);
    for t in 0..16 {
        let index = index_in_range(&range, projections[t], is_member(subset.members, t));
        add_texel(&mut sums, subset, t, texels.offsets[t], index, index);
        rows[t / 4] = index.mul_add(index_place(t), rows[t / 4]);
    }
    RangeFit { indices: join_rows(rows), sums }
}
