//! Reads a block's texels. Past the edge of the image, the last row and column repeat.

use super::swizzle::swizzle_texel;
use crate::Swizzle;

/// One slice, with no padding. A texel is one word of RGBA8, or for an HDR format two of half floats.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub texels: &'a [[u8; 4]],
    pub width: usize,
    pub height: usize,
}

/// The 4×4 texels of the block at column and row `block`, each with red in its low byte.
#[inline]
pub(crate) fn load_block(source: &Source, block: [usize; 2], swizzle: Swizzle, texels: &mut [u32]) {
    let [left, top] = [block[0] * 4, block[1] * 4];
    for (y, out) in texels[..16].chunks_exact_mut(4).enumerate() {
        let row = &source.texels[(top + y).min(source.height - 1) * source.width..][..source.width];
        if let Some(whole) = row.get(left..left + 4) {
            for x in 0..4 {
                out[x] = u32::from_le_bytes(whole[x]);
            }
        } else {
            for x in 0..4 {
                out[x] = u32::from_le_bytes(row[(left + x).min(source.width - 1)]);
            }
        }
    }
    if swizzle != Swizzle::IDENTITY {
        for texel in &mut texels[..16] {
            *texel = swizzle_texel(*texel, swizzle);
        }
    }
}
