//! ASTC: 128 bits for a block of any of 24 footprints. The twins of `shaders/astc`.

mod arithmetic;
mod decimation;
mod encode;
mod endpoints;
mod fit;
mod formats;
mod hdr_endpoints;
mod hdr_fields;
mod hdr_formats;
mod hdr_texels;
mod instant;
mod instant_grid;
mod kmeans;
mod lanes;
mod ldr_endpoints;
mod ldr_formats;
mod ldr_texels;
mod line;
mod measure;
mod memory;
mod pack;
mod partitioning;
mod pass;
mod presets;
mod quantize;
mod quick;
mod quick_hdr;
mod quick_ldr;
mod quick_modes;
mod quick_pack;
mod quick_texels;
mod rank;
mod realtime;
mod scales;
mod shortlist;
pub(crate) mod spec;
mod tables;
mod trials;
mod weight_errors;
mod weights;

use super::Codec;
use crate::{
    ColorSpace, Format, Quality, Settings, Weights,
    simd::{Int, Simd, Width, simd, with_simd},
};
use memory::{Twin, Work};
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
    let has_channel_weights = settings.normal_map || settings.weights != Weights::UNIFORM;
    if quick::is_quick(settings.format, settings.quality) {
        let twin = quick::QuickTwin {
            tables: tables_of(settings.format),
            is_instant: settings.quality == Quality::Instant,
            hdr: settings.format.is_hdr(),
            normal_map: settings.normal_map,
            error_shares: has_channel_weights
                .then(|| arithmetic::error_weights(settings).map(|share| share as f32)),
        };
        return twin.encode(width, texels, blocks);
    }
    let twin = Twin {
        tables: tables_of(settings.format),
        preset: Preset::of(settings.quality, settings.format.is_hdr()),
        hdr: settings.format.is_hdr(),
        normal_map: settings.normal_map,
        has_channel_weights,
        error_weights: arithmetic::error_weights(settings),
    };
    with_simd!(width, simd => encode_batches(simd, twin, texels, blocks));
}

/// Encodes `texels` into `blocks`, a vector's worth of blocks at a time.
#[simd]
fn encode_batches<S: Simd>(simd: S, twin: Twin, texels: &[u32], blocks: &mut [u8]) {
    let mut work = Work::new(simd, twin);
    let words = (work.texels.len() << usize::from(twin.hdr)) * Int::<S>::LEN;
    for (texels, blocks) in texels.chunks(words).zip(blocks.chunks_mut(16 * Int::<S>::LEN)) {
        encode::encode_block(&mut work, texels, blocks);
    }
}
