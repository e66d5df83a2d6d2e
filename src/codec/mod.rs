//! The formats' encoders and decoders. Nothing here knows of wgpu, files or threads.
//!
//! Each algorithm exists twice: a stage in `shaders/`, and its twin here, with the same file name,
//! function names and order. Each codec describes itself in one [`Codec`], which is all that the
//! GPU and CPU paths see of it.

// A twin indexes its arrays as its shader does, so that the two read alike.
#![allow(clippy::needless_range_loop)]

pub(crate) mod astc;
mod bc1;
mod bc2;
mod bc3;
mod bc4;
mod bc6h;
mod bc7;
pub(crate) mod common;
mod pass;
mod quick;

pub(crate) use pass::{Constant, Fxc, LaneCounts, Pass, Variant};

use crate::{ColorSpace, Format, Settings, simd::Width};

/// Everything that the GPU and CPU paths know about a family of formats.
pub(crate) struct Codec {
    /// The shaders that encode a block, in the order that they run.
    #[cfg_attr(not(feature = "gpu"), allow(dead_code))]
    pub passes: fn(&Variant) -> Vec<Pass>,
    /// What the shaders read as `tables`. Those of an HDR format start with the 256 words of
    /// [`SRGB_HALVES`](crate::texture::halves::SRGB_HALVES), with which the frame reads sRGB sources.
    #[cfg_attr(not(feature = "gpu"), allow(dead_code))]
    pub tables: fn(Format) -> &'static [u32],
    /// The twin of all the passes. It reads each block's texels x fastest, then y, then z, block
    /// after block. A texel is one word of RGBA8, or two of half floats. Every run of blocks but an
    /// image's last is a multiple of 16.
    pub encode: fn(Width, &Settings, texels: &[u32], blocks: &mut [u8]),
    /// Decodes one block to its texels, in rows. Only ASTC decodes sRGB differently.
    pub decode: fn(Format, ColorSpace, block: &[u8], texels: &mut [u8]),
    /// The same at full precision, if the format holds more than `decode` gives.
    pub decode_floats: Option<DecodeFloats>,
}

type DecodeFloats = fn(Format, block: &[u8], texels: &mut [[f32; 4]]);

/// The one list of codecs.
pub(crate) fn codec(format: Format) -> &'static Codec {
    match format {
        Format::Bc1 | Format::Bc1a => &bc1::CODEC,
        Format::Bc2 => &bc2::CODEC,
        Format::Bc3 => &bc3::CODEC,
        Format::Bc4 | Format::Bc4s | Format::Bc5 | Format::Bc5s => &bc4::CODEC,
        Format::Bc6h | Format::Bc6hs => &bc6h::CODEC,
        Format::Bc7 => &bc7::CODEC,
        Format::Astc(_) => &astc::CODEC,
        Format::AstcHdr(_) => &astc::HDR_CODEC,
    }
}
