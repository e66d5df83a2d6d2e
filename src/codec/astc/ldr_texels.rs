//! Loads an LDR block.
//!
//! In: the source. Out: the texels, the first texel for a void-extent block, and whether the block is
//! flat and opaque.

use super::memory::{Block, Color, Work};
use crate::{
    codec::common::math::bytes_of,
    simd::{Int, Mask, Simd, simd},
};

/// A texel as the block stores it. A normal map's X goes to red, green and blue, and its Y to alpha.
#[inline(always)]
pub(super) fn stored_texel<S: Simd>(normal_map: bool, texel: Int<S>) -> Int<S> {
    if normal_map { ((texel & 255) * 0x01_0101) | (texel >> 8) << 24 } else { texel }
}

#[simd]
pub(super) fn load_texels<S: Simd>(work: &mut Work<S>, words: &[u32]) -> Block<S> {
    let (count, zero) = (work.texels.len(), work.int(0));
    let starts = work.block_starts(words, count);
    let (mut differences, mut alphas) = (zero, work.int(255));
    for t in 0..count {
        let texel = stored_texel(work.twin.normal_map, (starts + t as i32).look_up(words));
        work.texels[t] = texel;
        differences |= texel ^ work.texels[0];
        alphas &= texel >> 24;
    }
    let unorm16: Color<S> = bytes_of(work.texels[0]) * 257;
    Block {
        first_texel: [unorm16[0] | unorm16[1] << 16, unorm16[2] | unorm16[3] << 16],
        flat: differences.eq(0),
        opaque: alphas.eq(255),
        hdr_base: Color::zero(work.simd),
        hdr_unit: zero + 1,
        hdr_alpha: Mask::splat(work.simd, false),
    }
}
