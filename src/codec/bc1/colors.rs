//! A block's colours and their statistics.
//!
//! A transparent texel has no colour to keep. It is stored as black and left out of `count`, so
//! that sums over all 16 texels are sums over the opaque ones.
//!
//! Texels stay packed, since 48 channel values would take most of a GPU thread's registers.

use super::scales::INVERSE_COUNT_BITS;
use crate::{
    codec::common::{
        axis::Matrix,
        math::{bytes_of, quotient},
    },
    simd::{Int, Ints, Mask, Simd, carries_simd, simd},
};

pub(super) type Color<S> = Ints<S, 3>;

pub(super) struct Colors<S: Simd> {
    pub simd: S,
    /// Red in the low byte, and 1 in the top byte.
    pub texels: [Int<S>; 16],
    /// Both bits of each transparent texel's index.
    pub transparent: Int<S>,
    /// The opaque texels, or 1 if there is none.
    pub count: Int<S>,
    /// The reciprocal of the count, with INVERSE_COUNT_BITS fraction bits.
    pub inverse_count: Int<S>,
    pub sum: Color<S>,
    pub weights: [i32; 3],
    /// Whether any block of the batch has a transparent texel.
    pub punch_through: bool,
}
carries_simd!(Colors);

/// The count and the sum of some texels, four fields in two words.
#[derive(Clone, Copy)]
pub(super) struct Tally<S: Simd> {
    whole: Int<S>,
    red_blue: Int<S>,
}

impl<S: Simd> Tally<S> {
    #[inline(always)]
    pub(super) fn new(simd: S) -> Self {
        Self { whole: Int::splat(simd, 0), red_blue: Int::splat(simd, 0) }
    }
}

#[inline(always)]
pub(super) fn tally_texel<S: Simd>(
    colors: &Colors<S>,
    tally: Tally<S>,
    texel: usize,
    counts: Mask<S>,
) -> Tally<S> {
    let word = counts.then(colors.texels[texel]);
    Tally { whole: tally.whole + word, red_blue: tally.red_blue + (word & 0xff_00ff) }
}

/// The sums of red, green and blue, then the count.
#[inline(always)]
pub(super) fn tally_sums<S: Simd>(tally: Tally<S>) -> (Color<S>, Int<S>) {
    let rest = tally.whole - tally.red_blue;
    (Ints([tally.red_blue, rest >> 8, tally.red_blue >> 16]) & 0xffff, rest >> 24)
}

#[inline(always)]
pub(super) fn texel_color<S: Simd>(colors: &Colors<S>, texel: usize) -> Color<S> {
    bytes_of(colors.texels[texel])
}

#[simd]
pub(super) fn gather_colors<S: Simd>(
    simd: S,
    texels: &[Int<S>; 16],
    weights: [i32; 3],
    alpha_threshold: Option<i32>,
) -> Colors<S> {
    let mut colors = Colors {
        simd,
        texels: *texels,
        transparent: Int::splat(simd, 0),
        count: Int::splat(simd, 16),
        inverse_count: Int::splat(simd, (1 << INVERSE_COUNT_BITS) / 16),
        sum: Color::zero(simd),
        weights,
        punch_through: false,
    };
    let mut tally = Tally::new(simd);
    for t in 0..16 {
        let mut texel = texels[t];
        if let Some(threshold) = alpha_threshold {
            let transparent = ((texel >> 24) & 255).lt(threshold);
            texel = (!transparent).then(texel);
            colors.transparent |= transparent.then(3 << (2 * t));
            colors.count -= transparent.int();
        }
        colors.texels[t] = texel & 0xff_ffff | 1 << 24;
        tally = tally_texel(&colors, tally, t, Mask::splat(simd, true));
    }
    colors.sum = tally_sums(tally).0;
    colors.punch_through = colors.transparent.ne(0).any();
    colors.count = colors.count.max(1);
    colors.inverse_count = quotient(Int::splat(simd, 1 << INVERSE_COUNT_BITS), colors.count);
    colors
}

#[inline(always)]
pub(super) fn is_opaque<S: Simd>(colors: &Colors<S>, texel: usize) -> Mask<S> {
    if !colors.punch_through {
        return Mask::splat(colors.simd, true);
    }
    (colors.transparent & (1 << (2 * texel))).eq(0)
}

/// The covariance matrix, times the count squared.
#[simd]
pub(super) fn covariance<S: Simd>(colors: &Colors<S>) -> Matrix<S, 3> {
    let mut products = [Color::zero(colors.simd); 3];
    for t in 0..16 {
        let texel = texel_color(colors, t);
        for i in 0..3 {
            for j in i..3 {
                products[i][j] += texel[i] * texel[j];
            }
        }
    }
    let mut matrix = [products[0].to_floats(); 3];
    for i in 0..3 {
        for j in i..3 {
            matrix[i][j] =
                (products[i][j] * colors.count - colors.sum[i] * colors.sum[j]).to_float();
            matrix[j][i] = matrix[i][j];
        }
    }
    matrix
}
