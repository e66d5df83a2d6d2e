//! The start of the generalised cluster fit: indices from the extent along a part's principal axis.
//!
//! From here `solve` and `assign` alternate. All that passes between them is `Sums`.

use super::{
    layout::Part,
    texels::{Color, Texels},
};
use crate::{
    codec::common::ruler::{index_stride, index_weight, lay_ruler, ruler_index},
    simd::{Int, Simd, selectable, simd},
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
    let ruler = lay_ruler(
        texels.simd,
        &texels.colors,
        part.members,
        part.weights,
        part.last_index,
        texels.preset.squarings,
    );
    let (stride, zero) = (index_stride(part.last_index), Color::zero(texels.simd));
    let mut sums = Sums { colors: ruler.sum, total: zero[0], squares: zero[0], products: zero };
    for t in 0..16 {
        let color = texels.colors[t];
        sums = add_texel(
            sums,
            color,
            index_weight(ruler_index(&ruler, color, part.members, t), stride),
        );
    }
    sums
}
