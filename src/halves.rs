//! Texels as the HDR formats read them: two words of half floats, red and green and then blue.

use std::{borrow::Cow, sync::LazyLock};

use half::f16;
use rayon::prelude::*;

use crate::{
    Format, TexelFormat, Texture,
    codec::common::convert::{float_to_byte, float_to_half},
    mips::tables::linear,
};

/// The light of each sRGB byte.
pub(crate) static SRGB_HALVES: LazyLock<[u32; 256]> = LazyLock::new(|| {
    std::array::from_fn(|byte| float_to_half((linear(byte as f64 / 255.0) as f32).to_bits(), false))
});

impl Texture {
    /// One level, as the codec of `format` reads it.
    pub(crate) fn level_for(&self, level: usize, format: Format) -> Cow<'_, [u8]> {
        let (given, signed) = (&self.levels()[level], format.is_signed());
        match (format.is_hdr(), self.texel_format()) {
            (false, TexelFormat::Rgba8) => given.into(),
            (false, TexelFormat::Rgba32Float) => {
                convert(given, |float| [float_to_byte(u32::from_ne_bytes(float)) as u8])
            }
            (true, TexelFormat::Rgba8) => convert(given, |[r, g, b, _]| {
                pack([r, g, b].map(|byte| SRGB_HALVES[usize::from(byte)]))
            }),
            (true, TexelFormat::Rgba32Float) => convert(given, |texel: [u8; 16]| {
                let [r, g, b, _]: [u32; 4] = bytemuck::cast(texel);
                pack([r, g, b].map(|float| float_to_half(float, signed)))
            }),
        }
    }

    /// A picture of HDR texels for a screen: their light times 2^`stops`, clamped, as sRGB bytes.
    /// Bytes are taken as sRGB.
    #[must_use]
    pub fn exposed(&self, stops: f32) -> Self {
        let edges: [f32; 255] =
            std::array::from_fn(|byte| linear((byte as f64 + 0.5) / 255.0) as f32 / stops.exp2());
        let expose = |level: usize| {
            let texels = self
                .light(level)
                .into_iter()
                .zip(self.levels()[level].chunks_exact(self.texel_format().bytes()));
            let bytes = texels.flat_map(|(light, stored)| {
                let [r, g, b] =
                    light.map(|value| edges.partition_point(|&edge| edge < value) as u8);
                [r, g, b, self.texel_format().read(stored)[3].round() as u8]
            });
            bytes.collect()
        };
        let levels = (0..self.levels().len()).map(expose).collect();
        Self::new(self.shape(), TexelFormat::Rgba8, levels).expect("the shape is the same")
    }

    /// The red, green and blue light of one level. Bytes are taken as sRGB.
    pub(crate) fn light(&self, level: usize) -> Vec<[f32; 3]> {
        let texels = self.levels()[level].chunks_exact(self.texel_format().bytes());
        let light = |texel: &[u8]| match self.texel_format() {
            TexelFormat::Rgba8 => [0, 1, 2]
                .map(|c| f16::from_bits(SRGB_HALVES[usize::from(texel[c])] as u16).to_f32()),
            TexelFormat::Rgba32Float => bytemuck::pod_read_unaligned(&texel[..12]),
        };
        texels.map(light).collect()
    }
}

/// The floats of some half-float texels, with an alpha of 1.
pub(crate) fn halves_to_floats(halves: &[u8]) -> Vec<u8> {
    let floats = |texel: [u8; 8]| -> [u8; 16] {
        let light = |c: usize| f16::from_le_bytes([texel[2 * c], texel[2 * c + 1]]).to_f32();
        bytemuck::cast([light(0), light(1), light(2), 1.0])
    };
    convert(halves, floats).into_owned()
}

fn pack([red, green, blue]: [u32; 3]) -> [u8; 8] {
    (u64::from(red | green << 16) | u64::from(blue) << 32).to_le_bytes()
}

fn convert<const FROM: usize, const TO: usize>(
    given: &[u8],
    each: impl Fn([u8; FROM]) -> [u8; TO] + Sync,
) -> Cow<'static, [u8]> {
    given
        .as_chunks()
        .0
        .par_iter()
        .map(|&item| each(item))
        .collect::<Vec<_>>()
        .into_flattened()
        .into()
}
