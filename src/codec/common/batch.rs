//! Runs a twin on a vector's worth of 4×4 blocks at a time, as a dispatch does for a shader.

use crate::simd::{Int, Simd, simd};

/// The most blocks that a vector holds.
const MAX_BATCH: usize = 16;

/// The twin of a shader's `encode_block`, for blocks of `WORDS` 32-bit words.
pub(crate) trait EncodeBlock<const WORDS: usize> {
    fn encode_block<S: Simd>(&self, simd: S, texels: &[Int<S>; 16]) -> [Int<S>; WORDS];
}

/// Encodes `texels`, 16 for each block, into `blocks`.
#[simd]
pub(crate) fn encode_batches<S: Simd, const WORDS: usize>(
    simd: S,
    twin: &impl EncodeBlock<WORDS>,
    texels: &[u32],
    blocks: &mut [u8],
) {
    let batch = Int::<S>::LEN;
    for (texels, blocks) in texels.chunks(16 * batch).zip(blocks.chunks_mut(4 * WORDS * batch)) {
        store(&twin.encode_block(simd, &transpose(simd, texels)), blocks);
    }
}

/// As [`EncodeBlock`], for texels of two words of half floats and blocks of 128 bits.
pub(crate) trait EncodeHalves {
    fn encode_block<S: Simd>(&self, simd: S, planes: &[[Int<S>; 16]; 2]) -> [Int<S>; 4];
}

/// Encodes `texels`, 32 words for each block, into `blocks`.
#[simd]
pub(crate) fn encode_half_batches<S: Simd>(
    simd: S,
    twin: &impl EncodeHalves,
    texels: &[u32],
    blocks: &mut [u8],
) {
    let batch = Int::<S>::LEN;
    for (texels, blocks) in texels.chunks(32 * batch).zip(blocks.chunks_mut(16 * batch)) {
        let mut planes = [[0; 16 * MAX_BATCH]; 2];
        for (at, words) in texels.chunks_exact(2).enumerate() {
            (planes[0][at], planes[1][at]) = (words[0], words[1]);
        }
        store(
            &twin.encode_block(simd, &[transpose(simd, &planes[0]), transpose(simd, &planes[1])]),
            blocks,
        );
    }
}

#[inline(always)]
fn store<S: Simd, const WORDS: usize>(words: &[Int<S>; WORDS], blocks: &mut [u8]) {
    for (lane, block) in blocks.chunks_exact_mut(4 * WORDS).enumerate() {
        for (bytes, word) in block.chunks_exact_mut(4).zip(words) {
            bytes.copy_from_slice(&word.lanes()[lane].to_le_bytes());
        }
    }
}

/// From block after block to texel after texel. Each round moves one bit of the texel's number
/// from the bottom of a word's position to the top.
#[inline(always)]
fn transpose<S: Simd>(simd: S, texels: &[u32]) -> [Int<S>; 16] {
    let mut padded;
    let mut texels = texels;
    if texels.len() < 16 * Int::<S>::LEN {
        padded = [0; 16 * MAX_BATCH];
        padded[..texels.len()].copy_from_slice(texels);
        texels = &padded;
    }
    let mut rows = [Int::splat(simd, 0); 16];
    for row in 0..16 {
        rows[row] = Int::load(simd, &texels[row * Int::<S>::LEN..]);
    }
    for _ in 0..4 {
        let before = rows;
        for pair in 0..8 {
            (rows[pair], rows[pair + 8]) = before[2 * pair].deinterleave(before[2 * pair + 1]);
        }
    }
    rows
}
