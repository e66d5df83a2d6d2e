//! A block's texels, as offsets from its least value in each channel.
//!
//! The format interpolates the bits of the half floats. They grow with the logarithm of the light, so a
//! squared error in them is a relative error: it is what the eye sees at any exposure, and a sun counts no
//! more than the dark texels beside it.
//!
//! Offsets are scaled to 10 bits, which keeps their sums and products exact as floats. Wherever that drops
//! bits, one step is still much finer than the codes of any mode that can span the block.

use super::presets::Preset;
use crate::{
    Weights,
    simd::{Float, Floats, Int, Ints, Simd, carries_simd, simd},
};

pub(super) type Rgb<S> = Ints<S, 3>;
pub(super) type Vector<S> = Floats<S, 3>;

/// What the shader has as constants and job parameters.
pub(super) struct Twin {
    pub preset: Preset,
    pub signed: bool,
    /// None is 0.
    pub weights: [i32; 3],
    pub weighted: bool,
}

pub(super) struct Texels<S: Simd> {
    pub simd: S,
    pub preset: Preset,
    pub signed: bool,
    pub weights: Rgb<S>,
    pub weighted: bool,
    /// In steps.
    pub offsets: [Vector<S>; 16],
    /// The bits of the least halves, as numbers with a sign.
    pub base: Vector<S>,
    /// What a step is in those bits: a power of two from 1/8 to 64.
    pub step: Float<S>,
    /// The texels that must stay black, two bits apart. A block with a negative value has none.
    pub black: Int<S>,
}
carries_simd!(Texels);

/// No weight is 0, since a black texel must find the end of its line in any channel.
pub(super) fn rgb_weights(weights: Weights) -> [i32; 3] {
    let [red, green, blue, _] = weights.to_array().map(|weight| i32::from(weight.max(1)));
    [red, green, blue]
}

/// The red, green and blue of a texel, as numbers in the order of the halves.
#[inline(always)]
fn ordered_rgb<S: Simd>(pair: [Int<S>; 2], signed: bool) -> Rgb<S> {
    let halves = Ints([pair[0], pair[0] >> 16, pair[1]]);
    let sizes = halves & 0x7fff;
    if signed { sizes - ((sizes << 1) & ((halves << 16) >> 31)) } else { sizes }
}

/// The offsets of a texel from `least`. A shift by `up` takes them to 16 bits.
#[inline(always)]
fn scale_texel<S: Simd>(rgb: Rgb<S>, least: Rgb<S>, up: Int<S>) -> Vector<S> {
    (((rgb - least) << up) >> 6).to_floats()
}

#[simd]
pub(super) fn gather_texels<S: Simd>(
    simd: S,
    planes: &[[Int<S>; 16]; 2],
    twin: &Twin,
) -> Texels<S> {
    let Twin { preset, signed, weights, weighted } = *twin;
    let zero = Rgb::zero(simd);
    let (mut least, mut most) = (zero + 32767, zero - 32767);
    for t in 0..16 {
        let rgb = ordered_rgb([planes[0][t], planes[1][t]], signed);
        (least, most) = (least.min(rgb), most.max(rgb));
    }
    let up = -((most - least).largest() | 64).bit_length() + 16;
    let (mut offsets, mut black) = ([Vector::zero(simd); 16], zero[0]);
    for t in 0..16 {
        offsets[t] = scale_texel(ordered_rgb([planes[0][t], planes[1][t]], signed), least, up);
        black |= (planes[0][t] | planes[1][t]).eq(0).then(1 << (2 * t));
    }
    Texels {
        simd,
        preset,
        signed,
        weights: zero + weights,
        weighted,
        offsets,
        base: least.to_floats(),
        step: ((zero[0] + 512) >> up).to_float() * 0.125,
        black: (least[0] | least[1] | least[2]).eq(0).then(black),
    }
}
