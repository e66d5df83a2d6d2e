//! ASTC: 128 bits for a block of any of 24 footprints. The twins of `shaders/astc`.

mod first;
pub(crate) mod spec;

use super::Codec;
use crate::ColorSpace;
use spec::decode::{decode_bytes, decode_clamped, decode_floats};

pub(super) const CODEC: Codec = Codec {
    passes: first::passes,
    tables: first::tables,
    encode: first::encode,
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
