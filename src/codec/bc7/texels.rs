//! A block's texels, and how much each channel and texel counts.
//!
//! With alpha-weighted colour, a texel's colour error counts by its alpha squared, as it does once
//! it is blended. That is split into a weight for the block, from its largest alpha, and an
//! `importance` for each texel. A texel with no alpha at all takes the mean of the visible ones, so
//! that it steers no search. A block with no visible texel keeps its colours.

use super::{
    presets::Preset,
    scales::{CHANNEL_WEIGHT_BITS, FULL_IMPORTANCE},
};
use crate::{
    codec::common::{
        divide::divide_each,
        math::{bytes_of, quotient},
        moments::Moments,
    },
    simd::{Float, Floats, Int, Ints, Mask, Simd, carries_simd, select, simd},
};

pub(super) type Color<S> = Ints<S, 4>;
pub(super) type Vector<S> = Floats<S, 4>;

/// What the shader has as constants and job parameters.
pub(super) struct Twin {
    pub preset: Preset,
    pub weights: [i32; 4],
    pub alpha_weighted: bool,
}

pub(super) struct Texels<S: Simd> {
    pub simd: S,
    pub preset: Preset,
    pub colors: [Vector<S>; 16],
    pub least: Color<S>,
    pub most: Color<S>,
    /// All 1, or in 32nds if `weighted`.
    pub weights: Color<S>,
    pub weighted: bool,
    /// The fraction bits of the channel weights, and so of a true error.
    pub error_bits: i32,
    pub alpha_weighted: bool,
    /// 2^16 over the largest alpha.
    pub alpha_scale: Float<S>,
    /// The error of decoding every alpha as 255.
    pub opaque_error: Int<S>,
}
carries_simd!(Texels);

#[simd]
pub(super) fn gather_texels<S: Simd>(simd: S, words: &[Int<S>; 16], twin: &Twin) -> Texels<S> {
    let zero = Color::zero(simd);
    let weighted = twin.weights != [1; 4] || twin.alpha_weighted;
    let mut texels = Texels {
        simd,
        preset: twin.preset,
        colors: [Vector::zero(simd); 16],
        least: zero,
        most: zero,
        weights: zero + twin.weights,
        weighted,
        error_bits: if weighted { CHANNEL_WEIGHT_BITS } else { 0 },
        alpha_weighted: twin.alpha_weighted,
        alpha_scale: Float::splat(simd, 0.0),
        opaque_error: zero[0],
    };
    for t in 0..16 {
        texels.colors[t] = bytes_of(words[t]).to_floats();
    }
    if twin.alpha_weighted {
        hide_invisible(&mut texels);
    }
    let (mut least, mut most) = (texels.colors[0], texels.colors[0]);
    let mut opaque_error = Float::splat(simd, 0.0);
    for color in texels.colors {
        (least, most) = (least.min(color), most.max(color));
        opaque_error = (color[3] - 255.0).mul_add(color[3] - 255.0, opaque_error);
    }
    (texels.least, texels.most) = (least.to_ints(), most.to_ints());
    if twin.alpha_weighted {
        if twin.weights == [1; 4] {
            texels.weights = zero + (1 << CHANNEL_WEIGHT_BITS);
        }
        let alpha = select(texels.most[3], zero[0] + 255, is_transparent(&texels));
        for c in 0..3 {
            texels.weights[c] = (texels.weights[c] * alpha * alpha + 65535) >> 16;
        }
        texels.alpha_scale = quotient(zero[0] + 65536, alpha).to_float();
    }
    texels.opaque_error = opaque_error.to_int() * texels.weights[3];
    texels
}

#[inline(always)]
fn hide_invisible<S: Simd>(texels: &mut Texels<S>) {
    let mut sum = Vector::zero(texels.simd);
    let mut total_alpha = sum[0];
    for color in texels.colors {
        sum += color * color[3];
        total_alpha += color[3];
    }
    let mut mean = divide_each(sum.to_ints(), total_alpha.to_int(), 0).min(255).to_floats();
    mean[3] = Float::splat(texels.simd, 0.0);
    for color in &mut texels.colors {
        *color = select(*color, mean, color[3].eq(0.0) & total_alpha.gt(0.0));
    }
}

#[inline(always)]
pub(super) fn is_opaque<S: Simd>(texels: &Texels<S>) -> Mask<S> {
    texels.least[3].eq(255)
}

#[inline(always)]
pub(super) fn is_transparent<S: Simd>(texels: &Texels<S>) -> Mask<S> {
    texels.most[3].eq(0)
}

/// How much of each channel's error counts for this texel, up to FULL_IMPORTANCE.
#[inline(always)]
pub(super) fn importance<S: Simd>(texels: &Texels<S>, color: Vector<S>) -> Vector<S> {
    const UNIT: f32 = 1.0 / FULL_IMPORTANCE;
    let whole = Float::splat(texels.simd, FULL_IMPORTANCE);
    let share = color[3].mul_add(texels.alpha_scale * UNIT, 1.0 - UNIT).floor().min(whole);
    let squared =
        select((share * share).mul_add(UNIT, 1.0 - UNIT).floor(), whole, is_transparent(texels));
    Floats([squared, squared, squared, whole])
}

#[simd]
pub(super) fn moments_of<S: Simd>(
    simd: S,
    colors: &[Vector<S>; 16],
    members: Int<S>,
) -> Moments<S, 4> {
    Moments::of(colors, members)
}
