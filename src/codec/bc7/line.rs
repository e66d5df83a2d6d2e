//! The start of the generalised cluster fit: indices from the extent along a part's principal axis.
//!
//! From here `solve` and `assign` alternate. All that passes between them is `Sums`.

use super::{
    layout::{Part, is_member},
    moments::{covariance, moments_of, only_weighted},
    texels::{Color, Texels},
};
use crate::{
    codec::common::{
        axis::principal_axis,
        divide::divide,
        math::{WORST, quotient},
    },
    simd::{Int, Simd, select, selectable, simd},
};

/// Over a part's texels x, each at w 64ths of the way along the line: Σx, Σw, Σw² and Σwx.
#[derive(Clone, Copy)]
pub(super) struct Sums<S: Simd> {
    pub colors: Color<S>,
    pub total: Int<S>,
    pub squares: Int<S>,
    pub products: Color<S>,
}
selectable!(Sums { colors, total, squares, products });

/// Times an index, this is its place on the line in 2^14ths.
#[inline(always)]
pub(super) fn index_stride<S: Simd>(last_index: Int<S>) -> Int<S> {
    quotient(Int::splat(last_index.simd(), 1 << 14), last_index)
}

/// The specification's weights are the nearest 64ths.
#[inline(always)]
pub(super) fn index_weight<S: Simd>(index: Int<S>, stride: Int<S>) -> Int<S> {
    (index * stride + 128) >> 8
}

#[inline(always)]
pub(super) fn add_texel<S: Simd>(sums: Sums<S>, color: Color<S>, weight: Int<S>) -> Sums<S> {
    Sums {
        colors: sums.colors,
        total: sums.total + weight,
        squares: sums.squares + weight * weight,
        products: sums.products + color * weight,
    }
}

#[simd]
pub(super) fn first_sums<S: Simd>(texels: &Texels<S>, part: &Part<S>) -> Sums<S> {
    let moments = moments_of(texels.simd, &texels.colors, part.members);
    let (colors, matrix) = (moments.sum, covariance(&moments));
    let axis =
        principal_axis(only_weighted(matrix, part.weights), part.weights, texels.preset.squarings);
    let zero = Int::splat(texels.simd, 0);
    let mut depths = [zero; 16];
    let (mut least, mut most) = (zero + WORST, zero - WORST);
    for t in 0..16 {
        depths[t] = texels.colors[t].dot(axis);
        least = select(least, least.min(depths[t]), is_member(part.members, t));
        most = select(most, most.max(depths[t]), is_member(part.members, t));
    }
    // A batch may hold blocks that lack this part.
    (least, most) = (part.members.ne(0).then(least), part.members.ne(0).then(most));
    let scale = divide(part.last_index, most - least, 24);
    let stride = index_stride(part.last_index);
    let mut sums = Sums { colors, total: zero, squares: zero, products: Color::zero(texels.simd) };
    for t in 0..16 {
        let index = (is_member(part.members, t).then(depths[t] - least) * scale + (1 << 23)) >> 24;
        sums = add_texel(sums, texels.colors[t], index_weight(index, stride));
    }
    sums
}
