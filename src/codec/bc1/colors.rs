//! A block's colours and their statistics.
//!
//! A transparent texel has no colour to keep. It is stored as black and left out of `count`, so
//! that sums over all 16 texels are sums over the opaque ones.
//!
//! The twin always keeps the texels packed. A shader may keep their 48 floats instead.

use super::scales::fractions;
use crate::{
    codec::common::{axis::Matrix, exact::reciprocal, math::bytes_of},
    simd::{Float, Floats, Int, Ints, Mask, Simd, carries_simd, select},
};

pub(super) type Vector<S> = Floats<S, 3>;

pub(super) struct Colors<'a, S: Simd> {
    pub simd: S,
    /// Red in the low byte, and 1 in the top byte.
    texels: &'a [Int<S>; 16],
    /// Both bits of each transparent texel's index.
    pub transparent: Int<S>,
    /// The opaque texels, or 1 if there is none.
    pub count: Float<S>,
    pub inverse_count: Float<S>,
    pub sum: Vector<S>,
    pub weights: [f32; 3],
    whole_weights: [i32; 3],
    pub weighted: bool,
    /// Whether any block of the batch has a transparent texel.
    pub punch_through: bool,
}
carries_simd!(Colors<'_>);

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
pub(super) fn tally_sums<S: Simd>(tally: Tally<S>) -> (Vector<S>, Float<S>) {
    let rest = tally.whole - tally.red_blue;
    (
        (Ints([tally.red_blue, rest >> 8, tally.red_blue >> 16]) & 0xffff).to_floats(),
        (rest >> 24).to_float(),
    )
}

#[inline(always)]
pub(super) fn texel_color<S: Simd>(colors: &Colors<S>, texel: usize) -> Vector<S> {
    bytes_of(colors.texels[texel]).to_floats()
}

/// `room` holds the packed texels, so that they are never copied.
#[inline(always)]
pub(super) fn gather_colors<'a, S: Simd>(
    simd: S,
    texels: &[Int<S>; 16],
    weights: Option<[i32; 3]>,
    alpha_threshold: Option<i32>,
    room: &'a mut [Int<S>; 16],
) -> Colors<'a, S> {
    for t in 0..16 {
        room[t] = texels[t] & 0xff_ffff | 1 << 24;
    }
    let mut transparent = Int::splat(simd, 0);
    let (mut count, mut inverse_count) = (Float::splat(simd, 16.0), Float::splat(simd, 1.0 / 16.0));
    if let Some(threshold) = alpha_threshold {
        for t in 0..16 {
            let hidden = texels[t].shr_unsigned(24).lt(threshold);
            room[t] = select(room[t], Int::splat(simd, 1 << 24), hidden);
            transparent |= hidden.then(3 << (2 * t));
            count -= hidden.then_float(1.0);
        }
        count = count.max(1.0);
        inverse_count = reciprocal(count);
    }
    let whole_weights = weights.unwrap_or([1; 3]);
    let mut colors = Colors {
        simd,
        texels: room,
        transparent,
        count,
        inverse_count,
        sum: Vector::zero(simd),
        weights: fractions(whole_weights, 1.0),
        whole_weights,
        weighted: weights.is_some(),
        punch_through: transparent.ne(0).any(),
    };
    let mut tally = Tally::new(simd);
    for t in 0..16 {
        tally = tally_texel(&colors, tally, t, Mask::splat(simd, true));
    }
    colors.sum = tally_sums(tally).0;
    colors
}

#[inline(always)]
pub(super) fn is_opaque<S: Simd>(colors: &Colors<S>, texel: usize) -> Mask<S> {
    if !colors.punch_through {
        return Mask::splat(colors.simd, true);
    }
    (colors.transparent & (1 << (2 * texel))).eq(0)
}

/// The covariance matrix, times the count squared. No product is over 16² · 255², which is under 2^24.
#[inline(always)]
pub(super) fn covariance<S: Simd>(colors: &Colors<S>) -> Matrix<S, 3> {
    let mut matrix = [Vector::zero(colors.simd); 3];
    for t in 0..16 {
        let texel = texel_color(colors, t);
        for i in 0..3 {
            for j in i..3 {
                matrix[i][j] = texel[i].mul_add(texel[j], matrix[i][j]);
            }
        }
    }
    for i in 0..3 {
        for j in i..3 {
            matrix[i][j] = matrix[i][j].mul_add(colors.count, -(colors.sum[i] * colors.sum[j]));
            matrix[j][i] = matrix[i][j];
        }
    }
    matrix
}

/// The sum of the channels' errors, each times its weight. It may need 31 bits.
#[inline(always)]
pub(super) fn weighted_sum<S: Simd>(colors: &Colors<S>, errors: Ints<S, 3>) -> Int<S> {
    if colors.weighted {
        errors.dot(colors.whole_weights)
    } else {
        errors[0] + errors[1] + errors[2]
    }
}
