//! The sums that least squares needs, and their first values from a range fit.
//!
//! From here `solve` and `assign` alternate. All that passes between them is `Sums`.

use super::{
    candidate::Subset,
    texels::{Texels, Vector, moments_of},
};
use crate::{
    codec::common::{
        axis::{masked_matrix, principal_axis, weighted_axis},
        indices::{FAR, index_in_range, index_range, index_stride, index_weight, widen},
        moments::{covariance, is_member},
    },
    simd::{Float, Simd, selectable, simd},
};

/// Over a subset's texels x, each at w 64ths of the way along the line: Σx, Σw, Σw² and Σwx.
#[derive(Clone, Copy)]
pub(super) struct Sums<S: Simd> {
    pub colors: Vector<S>,
    pub total: Float<S>,
    pub squares: Float<S>,
    pub products: Vector<S>,
}
selectable!(Sums { colors, total, squares, products });

#[inline(always)]
pub(super) fn add_texel<S: Simd>(sums: Sums<S>, color: Vector<S>, weight: Float<S>) -> Sums<S> {
    Sums {
        colors: sums.colors,
        total: sums.total + weight,
        squares: weight.mul_add(weight, sums.squares),
        products: color.mul_add(weight, sums.products),
    }
}

#[simd]
pub(super) fn first_sums<S: Simd>(texels: &Texels<S>, subset: &Subset<S>) -> Sums<S> {
    let moments = moments_of(texels.simd, &texels.colors, subset.members);
    let (matrix, squarings) = (covariance(&moments), texels.preset.squarings);
    let axis = if texels.weighted {
        weighted_axis(matrix, subset.weights, squarings)
    } else {
        principal_axis(masked_matrix(matrix, subset.weights), squarings)
    };
    let far = Float::splat(texels.simd, FAR);
    let (mut projections, mut ends) = ([far; 16], [far, -far]);
    for t in 0..16 {
        projections[t] = texels.colors[t].dot(axis);
        ends = widen(ends, projections[t], is_member(subset.members, t));
    }
    let last_index = subset.last_index.to_float();
    let range = index_range(ends, last_index);
    let (stride, zero) = (index_stride(last_index), Vector::zero(texels.simd));
    let mut sums = Sums { colors: moments.sum, total: zero[0], squares: zero[0], products: zero };
    for t in 0..16 {
        let index = index_in_range(&range, projections[t], is_member(subset.members, t));
        sums = add_texel(sums, texels.colors[t], index_weight(index, stride));
    }
    sums
}
