//! Starts a block of `instant` or `realtime`.

use super::{
    quick::{Batch, QuickTwin},
    quick_hdr::{self, scan_block},
    quick_ldr,
};
use crate::simd::{Int, Simd, simd};

/// `source` has one word for each texel, or two of half floats.
#[inline(always)]
pub(super) fn start_block<S: Simd>(simd: S, twin: QuickTwin, source: &[Int<S>]) -> Batch<S> {
    Batch { simd, twin, hdr_range: if twin.hdr { Some(scan_block(simd, source)) } else { None } }
}

/// The twin has room for the texels of any footprint.
#[simd]
pub(super) fn load_words<S: Simd>(batch: &Batch<S>, source: &[Int<S>], words: &mut [Int<S>]) {
    for t in 0..words.len() {
        words[t] = match &batch.hdr_range {
            Some(range) => quick_hdr::stored_word(range, [source[2 * t], source[2 * t + 1]]),
            None => quick_ldr::stored_word(batch, source[t]),
        };
    }
}
