//! The ideal endpoints of a region, by least squares, before any mode rounds them.
//!
//! A region with a black texel has its dark end pinned to 0, and the other end makes up for that.
//! The line is then turned so that the region's anchor texel lies in its lower half, as the format
//! demands.

use super::texels::{Light, Texels};
use crate::{
    codec::common::{
        divide::{divide, divide_each},
        moments::{Color, is_member},
        ruler::{index_stride, index_weight, lay_ruler, ruler_index},
    },
    simd::{Int, Mask, Simd, select, selectable, simd},
};

#[derive(Clone, Copy)]
pub(super) struct Region<S: Simd> {
    pub members: Int<S>,
    /// The member whose index has no top bit.
    pub anchor: Int<S>,
    pub last_index: i32,
}

/// Over a region's offsets x, each at w 64ths of the way along the line: Σx, Σw, Σw² and Σwx.
#[derive(Clone, Copy)]
pub(super) struct Sums<S: Simd> {
    offsets: Light<S>,
    total: Int<S>,
    squares: Int<S>,
    products: Light<S>,
    /// Whether the anchor wants an index in the upper half.
    pub backwards: Mask<S>,
}

#[derive(Clone, Copy)]
pub(super) struct Line<S: Simd> {
    pub low: Light<S>,
    pub high: Light<S>,
    /// How far the high endpoint should move against the low one, in 256ths.
    pub lever: Int<S>,
}
selectable!(Line { low, high, lever });

#[inline(always)]
pub(super) fn empty_sums<S: Simd>(simd: S) -> Sums<S> {
    let zero = Light::zero(simd);
    Sums {
        offsets: zero,
        total: zero[0],
        squares: zero[0],
        products: zero,
        backwards: Mask::splat(simd, false),
    }
}

/// `weight` is 0 for a texel that is no `member`.
#[inline(always)]
pub(super) fn add_texel<S: Simd>(
    sums: &mut Sums<S>,
    offset: Light<S>,
    weight: Int<S>,
    member: Mask<S>,
) {
    sums.offsets = select(sums.offsets, sums.offsets + offset, member);
    sums.total += weight;
    sums.squares += weight * weight;
    sums.products += offset * weight;
}

#[simd]
pub(super) fn first_sums<S: Simd>(texels: &Texels<S>, region: &Region<S>) -> Sums<S> {
    let last = Int::splat(texels.simd, region.last_index);
    let [red, green, blue] = texels.weights;
    let weights = Color::zero(texels.simd) + [red, green, blue, 0];
    let ruler = lay_ruler(
        texels.simd,
        &texels.coarse,
        region.members,
        weights,
        last,
        texels.preset.squarings,
    );
    let stride = index_stride(last);
    let mut sums = empty_sums(texels.simd);
    for t in 0..16 {
        let index = ruler_index(&ruler, texels.coarse[t], region.members, t);
        sums.backwards =
            sums.backwards | (region.anchor.eq(t as i32) & index.gt(region.last_index / 2));
        add_texel(
            &mut sums,
            texels.offsets[t],
            index_weight(index, stride),
            is_member(region.members, t),
        );
    }
    sums
}

#[inline(always)]
pub(super) fn within_range<S: Simd>(texels: &Texels<S>, light: Light<S>) -> Light<S> {
    if texels.signed { light.max(-32767).min(32767) } else { light.max(0).min(65535) }
}

#[simd]
pub(super) fn least_squares<S: Simd>(
    texels: &Texels<S>,
    region: &Region<S>,
    sums: &Sums<S>,
) -> Line<S> {
    let count = region.members.count_ones();
    let spread = count * sums.squares - sums.total * sums.total;
    let span = divide_each(sums.products * count - sums.offsets * sums.total, spread, 6);
    let start = divide_each(sums.offsets * 64 - span * sums.total, count, -6) + texels.base;
    let mut ends = [within_range(texels, start), within_range(texels, start + span)];
    let shared = sums.total * 64 - sums.squares;
    // For each end, how far the other makes up for it.
    let levers = [
        divide(shared, sums.squares, 8),
        divide(shared, count * 4096 - sums.total * 64 - shared, 8),
    ];

    let (zero, pinned) = (Light::zero(texels.simd), (texels.black & region.members).ne(0));
    let falls = span.dot(1).lt(0);
    let bright = select(
        ends[1] + ((ends[0] * levers[0]) >> 8),
        ends[0] + ((ends[1] * levers[1]) >> 8),
        falls,
    );
    let bright = within_range(texels, bright);
    ends = select(ends, select([zero, bright], [bright, zero], falls), pinned);
    let turns = select(sums.backwards, falls, ((texels.black >> (region.anchor * 2)) & 1).ne(0));
    select(
        Line { low: ends[0], high: ends[1], lever: levers[0] },
        Line { low: ends[1], high: ends[0], lever: levers[1] },
        turns,
    )
}
