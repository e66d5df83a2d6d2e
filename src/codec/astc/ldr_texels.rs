//! Reads a block of bytes. A normal map's X goes to red, green and blue, and its Y to alpha.

use super::work::{Block, Color, Work};
use crate::{
    codec::common::math::bytes_of,
    simd::{Mask, Simd, simd},
};

/// Reads `words`, which hold the texels of up to a vector's worth of blocks.
#[simd]
pub(super) fn load_texels<S: Simd>(work: &mut Work<S>, words: &[u32]) -> Block<S> {
    let (count, zero) = (work.texels.len(), work.int(0));
    let starts = work.block_starts(words, count);
    let (mut differences, mut alphas) = (zero, work.int(255));
    for t in 0..count {
        let mut texel = (starts + t as i32).look_up(words);
        if work.twin.normal_map {
            texel = ((texel & 255) * 0x01_0101) | (texel >> 8) << 24;
        }
        work.texels[t] = texel;
        differences |= texel ^ work.texels[0];
        alphas &= texel >> 24;
    }
    let first: Color<S> = bytes_of(work.texels[0]) * 257;
    Block {
        first: [first[0] | first[1] << 16, first[2] | first[3] << 16],
        flat: differences.eq(0),
        opaque: alphas.eq(255),
        base: Color::zero(work.simd),
        unit: zero + 1,
        hdr_alpha: Mask::splat(work.simd, false),
    }
}
