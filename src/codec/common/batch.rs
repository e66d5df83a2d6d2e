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
        store(twin.encode_block(simd, &transpose(simd, texels)), blocks);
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
        let rows = transpose::<S, 32>(simd, texels);
        let mut planes = [[rows[0]; 16]; 2];
        for t in 0..16 {
            (planes[0][t], planes[1][t]) = (rows[2 * t], rows[2 * t + 1]);
        }
        store(twin.encode_block(simd, &planes), blocks);
    }
}

/// As [`EncodeBlock`], for any footprint. `room` is as long as `words`, and holds nothing of use.
pub(crate) trait EncodeLarge {
    fn encode_block<S: Simd>(&self, simd: S, words: &[Int<S>], room: &mut [Int<S>]) -> [Int<S>; 4];
}

/// Encodes `texels`, `count` words for each block, into `blocks`.
#[simd]
pub(crate) fn encode_large_batches<S: Simd>(
    simd: S,
    twin: &impl EncodeLarge,
    count: usize,
    texels: &[u32],
    blocks: &mut [u8],
) {
    let batch = Int::<S>::LEN;
    let mut rows = vec![Int::splat(simd, 0); 2 * count];
    let (words, room) = rows.split_at_mut(count);
    let numbers = Int::load(simd, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
    for (texels, blocks) in texels.chunks(count * batch).zip(blocks.chunks_mut(16 * batch)) {
        // Elements past the last block repeat it.
        let starts = (numbers * count as i32).min((texels.len() - count) as i32);
        for (n, word) in (0..).zip(&mut *words) {
            *word = (starts + n).look_up(texels);
        }
        store(twin.encode_block(simd, words, room), blocks);
    }
}

/// The reverse of [`transpose`].
#[inline(always)]
fn store<S: Simd, const WORDS: usize>(mut words: [Int<S>; WORDS], blocks: &mut [u8]) {
    for _ in 0..WORDS.ilog2() {
        let before = words;
        for pair in 0..WORDS / 2 {
            (words[2 * pair], words[2 * pair + 1]) =
                before[pair].interleave(before[pair + WORDS / 2]);
        }
    }
    let mut whole = [[0; 4]; 4 * MAX_BATCH];
    for n in 0..WORDS {
        for element in 0..Int::<S>::LEN {
            whole[n * Int::<S>::LEN + element] = words[n].elements()[element].to_le_bytes();
        }
    }
    let whole = &whole.as_flattened()[..4 * WORDS * Int::<S>::LEN];
    // A copy of a known length is a few instructions.
    if blocks.len() == whole.len() {
        blocks.copy_from_slice(whole);
    } else {
        blocks.copy_from_slice(&whole[..blocks.len()]);
    }
}

/// From block after block to word after word. Each round moves one bit of a word's number in its
/// block from the bottom of its position to the top.
#[inline(always)]
fn transpose<S: Simd, const WORDS: usize>(simd: S, texels: &[u32]) -> [Int<S>; WORDS] {
    let mut padded;
    let mut texels = texels;
    if texels.len() < WORDS * Int::<S>::LEN {
        padded = [[0; MAX_BATCH]; WORDS];
        padded.as_flattened_mut()[..texels.len()].copy_from_slice(texels);
        texels = padded.as_flattened();
    }
    let mut rows = [Int::splat(simd, 0); WORDS];
    for row in 0..WORDS {
        rows[row] = Int::load(simd, &texels[row * Int::<S>::LEN..]);
    }
    for _ in 0..WORDS.ilog2() {
        let before = rows;
        for pair in 0..WORDS / 2 {
            (rows[pair], rows[pair + WORDS / 2]) =
                before[2 * pair].deinterleave(before[2 * pair + 1]);
        }
    }
    rows
}
