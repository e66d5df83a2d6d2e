//! ASTC: 128 bits for a block of any of 24 footprints. The twins of `shaders/astc`.

mod cluster;
mod encode;
mod fit;
mod grid;
mod hdr_colors;
mod hdr_options;
mod hdr_texels;
mod layout;
mod ldr_colors;
mod ldr_options;
mod ldr_texels;
mod line;
mod losses;
mod measure;
mod pack;
mod pass;
mod plans;
mod presets;
mod rank;
mod shortlist;
mod snap;
mod solve;
pub(crate) mod spec;
mod tables;
mod weights;
mod work;

use super::Codec;
use crate::{
    ColorSpace, Format, Settings, Weights,
    simd::{Width, with_simd},
};
use presets::Preset;
use spec::decode::{decode_bytes, decode_clamped, decode_floats};
use tables::Tables;

pub(super) const CODEC: Codec = Codec {
    passes: pass::passes,
    tables: |format| &tables_of(format).words,
    encode,
    decode: |format, color_space, block, texels| {
        decode_bytes(format.block_size(), color_space == ColorSpace::Srgb, block, texels)
    },
    decode_floats: None,
};

pub(super) const HDR_CODEC: Codec = Codec {
    decode: |format, _, block, texels| decode_clamped(format.block_size(), block, texels),
    decode_floats: Some(|format, block, texels| decode_floats(format.block_size(), block, texels)),
    ..CODEC
};

fn tables_of(format: Format) -> &'static Tables {
    Tables::of(format.footprint().expect("only ASTC formats have this codec"))
}

fn encode(width: Width, settings: &Settings, texels: &[u32], blocks: &mut [u8]) {
    let weights = settings.weights.to_array().map(i32::from);
    let twin = work::Twin {
        tables: tables_of(settings.format),
        preset: Preset::of(settings.quality),
        hdr: settings.format.is_hdr(),
        normal_map: settings.normal_map,
        weighted: settings.normal_map || settings.weights != Weights::UNIFORM,
        weights: if settings.normal_map { work::normal_weights(weights) } else { weights },
    };
    with_simd!(width, simd => encode::encode_blocks(simd, twin, texels, blocks));
}
