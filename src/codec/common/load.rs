//! Reads a block's texels. Past the edge of the image, the last column, row and slice repeat.

use super::swizzle::swizzle_texel;
use crate::{Swizzle, source::Source};

/// The texels of the block at column, row and slice `place`, each with red in its low byte.
#[inline(always)]
pub(crate) fn load_block(
    source: &Source,
    footprint: [usize; 3],
    place: [usize; 3],
    swizzle: Swizzle,
    texels: &mut [u32],
) {
    load_words::<1>(source, footprint, place, texels);
    if swizzle != Swizzle::IDENTITY {
        for texel in texels {
            *texel = swizzle_texel(*texel, swizzle);
        }
    }
}

/// Texels of `WORDS` words each, x fastest, then y, then z.
#[inline(always)]
pub(super) fn load_words<const WORDS: usize>(
    source: &Source,
    [across, down, deep]: [usize; 3],
    place: [usize; 3],
    texels: &mut [u32],
) {
    let [width, height, depth] = source.size.map(|side| side as usize);
    let left = place[0] * across;
    for z in 0..deep {
        let slice = (place[2] * deep + z).min(depth - 1);
        for y in 0..down {
            let first = (slice * height + (place[1] * down + y).min(height - 1)) * width + left;
            let row = &mut texels[(z * down + y) * across * WORDS..][..across * WORDS];
            if left + across <= width {
                source.read(first, row);
            } else {
                let inside = (width - left) * WORDS;
                source.read(first, &mut row[..inside]);
                for word in inside..row.len() {
                    row[word] = row[word - WORDS];
                }
            }
        }
    }
}
