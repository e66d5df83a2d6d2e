//! Runs the twins of `instant` and `realtime`, and holds what their shaders have as constants.

use super::{
    instant::encode_instant,
    instant_grid::encode_grid,
    quick_hdr::{self, HdrRange},
    quick_ldr,
    quick_modes::QuickMode,
    quick_pack::Rounded,
    quick_texels::{load_words, start_block},
    realtime::encode_realtime,
    tables::Tables,
};
use crate::{
    Format, Quality,
    codec::{
        common::batch::{
            EncodeBlock, EncodeHalves, EncodeLarge, encode_batches, encode_half_batches,
            encode_large_batches,
        },
        quick::{
            fit::IdealLine,
            scatter::Moments,
            texels::{CommonBits, ErrorShares},
        },
    },
    simd::{Int, Mask, Simd, Width, carries_simd, with_simd},
};

/// Whether a preset has stages of its own. `realtime` at any other footprint is the full search's first row.
pub(super) fn is_quick(format: Format, quality: Quality) -> bool {
    quality == Quality::Instant
        || (quality == Quality::Realtime && format.block_size() == [4, 4, 1])
}

#[derive(Clone, Copy)]
pub(super) struct QuickTwin {
    pub tables: &'static Tables,
    pub is_instant: bool,
    pub hdr: bool,
    pub normal_map: bool,
    pub error_shares: ErrorShares,
}

/// A batch of blocks. Its methods stand for the shaders' choice between `quick_ldr` and `quick_hdr`.
pub(super) struct Batch<S: Simd> {
    pub simd: S,
    pub twin: QuickTwin,
    pub hdr_range: Option<HdrRange<S>>,
}
carries_simd!(Batch);

impl<S: Simd> Batch<S> {
    /// Each block's word of the tables.
    #[inline(always)]
    pub(super) fn table(&self, at: Int<S>) -> Int<S> {
        at.look_up(&self.twin.tables.words)
    }

    #[inline(always)]
    pub(super) fn is_constant(&self, bits: CommonBits<S>) -> Mask<S> {
        match &self.hdr_range {
            Some(range) => quick_hdr::is_constant(range),
            None => quick_ldr::is_constant(bits),
        }
    }

    #[inline(always)]
    pub(super) fn void_extent(&self, bits: CommonBits<S>) -> [Int<S>; 4] {
        match &self.hdr_range {
            Some(range) => quick_hdr::void_extent(range),
            None => quick_ldr::void_extent(bits),
        }
    }

    #[inline(always)]
    pub(super) fn block_cem(&self, bits: CommonBits<S>, moments: &Moments<S>) -> Int<S> {
        match &self.hdr_range {
            Some(range) => quick_hdr::block_cem(range),
            None => quick_ldr::block_cem(bits, moments),
        }
    }

    #[inline(always)]
    pub(super) fn mode_row(&self, cem: Int<S>) -> Int<S> {
        match &self.hdr_range {
            Some(range) => quick_hdr::mode_row(range, cem),
            None => quick_ldr::mode_row(cem),
        }
    }

    #[inline(always)]
    pub(super) fn round_endpoints(
        &self,
        ideal: &IdealLine<S>,
        mode: QuickMode<S>,
        cem: Int<S>,
    ) -> Rounded<S> {
        match &self.hdr_range {
            Some(range) => quick_hdr::round_endpoints(self, range, ideal, mode, cem),
            None => quick_ldr::round_endpoints(self, ideal, mode, cem),
        }
    }
}

impl QuickTwin {
    pub(super) fn encode(&self, width: Width, texels: &[u32], blocks: &mut [u8]) {
        match (self.tables.texels, self.hdr) {
            (16, false) => with_simd!(width, simd => encode_batches(simd, self, texels, blocks)),
            (16, true) => {
                with_simd!(width, simd => encode_half_batches(simd, self, texels, blocks))
            }
            (count, hdr) => {
                with_simd!(width, simd => encode_large_batches(simd, self, (count as usize) << usize::from(hdr), texels, blocks))
            }
        }
    }

    /// `source` has one word for each texel, or two of half floats.
    #[inline(always)]
    fn encode_small<S: Simd>(&self, simd: S, source: &[Int<S>]) -> [Int<S>; 4] {
        let batch = start_block(simd, *self, source);
        let mut words = [source[0]; 16];
        load_words(&batch, source, &mut words);
        if self.is_instant {
            encode_instant(&batch, &words)
        } else {
            encode_realtime(&batch, &words)
        }
    }
}

impl EncodeBlock<4> for QuickTwin {
    #[inline(always)]
    fn encode_block<S: Simd>(&self, simd: S, texels: &[Int<S>; 16]) -> [Int<S>; 4] {
        self.encode_small(simd, texels)
    }
}

impl EncodeHalves for QuickTwin {
    #[inline(always)]
    fn encode_block<S: Simd>(&self, simd: S, planes: &[[Int<S>; 16]; 2]) -> [Int<S>; 4] {
        let mut source = [planes[0][0]; 32];
        for n in 0..32 {
            source[n] = planes[n % 2][n / 2];
        }
        self.encode_small(simd, &source)
    }
}

impl EncodeLarge for QuickTwin {
    #[inline(always)]
    fn encode_block<S: Simd>(
        &self,
        simd: S,
        source: &[Int<S>],
        room: &mut [Int<S>],
    ) -> [Int<S>; 4] {
        let (batch, words) =
            (start_block(simd, *self, source), &mut room[..self.tables.texels as usize]);
        load_words(&batch, source, words);
        encode_grid(&batch, words)
    }
}
