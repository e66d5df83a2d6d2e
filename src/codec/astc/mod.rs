//! ASTC: 128 bits for a block of any of 24 footprints. The twins of `shaders/astc`.

pub(crate) mod spec;

use super::Codec;
use crate::{ColorSpace, Settings, simd::Width};
use spec::decode::{decode_bytes, decode_clamped, decode_floats};

pub(super) const CODEC: Codec = Codec {
    passes: |_| Vec::new(),
    tables: |_| &[0],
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

/// Writes each block as a void-extent block of its first texel.
fn encode(_: Width, settings: &Settings, texels: &[u32], blocks: &mut [u8]) {
    let format = settings.format;
    let size = format.block_size();
    let words = size.iter().product::<u32>() as usize * format.texel_words();
    for (texels, block) in texels.chunks_exact(words).zip(blocks.chunks_exact_mut(16)) {
        let widen = |pair: u32| (pair & 0xff | (pair & 0xff00) << 8) * 257;
        let words = if format.is_hdr() {
            [0xffff_fffc, u32::MAX, texels[0], texels[1]]
        } else {
            [0xffff_fdfc, u32::MAX, widen(texels[0]), widen(texels[0] >> 16)]
        };
        block.copy_from_slice(words.map(u32::to_le_bytes).as_flattened());
    }
}
