//! Reads a block's texels. Past the edge of the image, the last column, row and slice repeat.
//!
//! The twin reads many neighbouring blocks at once, a whole line of texels at a time.

use super::swizzle::swizzle_texel;
use crate::{Swizzle, texture::source::Source};

/// Blocks that lie side by side.
pub(crate) struct Strip<'a> {
    pub source: &'a Source<'a>,
    pub footprint: [usize; 3],
    /// The column, row and slice of the first.
    pub place: [usize; 3],
    /// Room for one line of their words.
    pub line: &'a mut [u32],
}

/// The texels of block after block, each with red in its low byte.
#[inline(always)]
pub(crate) fn load_block(strip: Strip, swizzle: Swizzle, texels: &mut [u32]) {
    load_words::<1>(strip, texels);
    if swizzle != Swizzle::IDENTITY {
        for texel in texels {
            *texel = swizzle_texel(*texel, swizzle);
        }
    }
}

/// Texels of `WORDS` words each, x fastest, then y, then z.
#[inline(always)]
pub(super) fn load_words<const WORDS: usize>(strip: Strip, texels: &mut [u32]) {
    let Strip { source, footprint: [across, down, deep], place, line } = strip;
    let [width, height, depth] = source.size.map(|side| side as usize);
    let (left, row_words) = (place[0] * across, across * WORDS);
    let line = &mut line[..texels.len() / (down * deep)];
    let inside = line.len().min((width - left) * WORDS);
    for z in 0..deep {
        let slice = (place[2] * deep + z).min(depth - 1);
        for y in 0..down {
            let row = slice * height + (place[1] * down + y).min(height - 1);
            let first = row * width + left;
            let bytes = match source.stored_words(first, inside) {
                Some(stored) if inside == line.len() => stored,
                _ => {
                    source.read(first, &mut line[..inside]);
                    for word in inside..line.len() {
                        line[word] = line[word - WORDS];
                    }
                    bytemuck::cast_slice(line)
                }
            };
            let blocks = texels.chunks_exact_mut(row_words * down * deep);
            for (block, part) in blocks.zip(bytes.chunks_exact(4 * row_words)) {
                let words = &mut block[(z * down + y) * row_words..][..row_words];
                bytemuck::cast_slice_mut(words).copy_from_slice(part);
            }
        }
    }
}
