//! Hands runs of blocks to a twin, a run for each task of a thread pool.

use std::sync::Arc;

use rayon::prelude::*;

use crate::{
    Error, Progress, Settings,
    codec::{
        codec,
        common::{
            load::{Strip, load_block},
            load_halves::load_halves,
        },
    },
    simd::{Simd, Width, with_simd},
    source::{Source, texel_count},
};

/// Roughly the texels in a task, so that they stay in the first-level cache.
const RUN_TEXELS: usize = 4096;

/// The blocks in a task are a multiple of this: a whole number of vectors of any width.
const RUN_MULTIPLE: usize = 16;

/// The CPU path.
#[derive(Clone, Debug)]
pub(crate) struct Cpu {
    /// `None` is rayon's global pool.
    pool: Option<Arc<rayon::ThreadPool>>,
    pub(super) width: Width,
}

impl Cpu {
    pub(crate) fn new(threads: Option<usize>) -> Result<Self, Error> {
        let pool = threads.filter(|&threads| threads > 0).map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            pool.map(Arc::new)
                .map_err(|error| Error::Threads { threads, reason: error.to_string() })
        });
        Ok(Self { pool: pool.transpose()?, width: Width::widest() })
    }

    pub(crate) fn with_width(width: Width) -> Self {
        Self { pool: None, width }
    }

    /// Fills `blocks` with the encoding of one image.
    pub(crate) fn encode(
        &self,
        source: &Source,
        settings: &Settings,
        progress: &Progress,
        blocks: &mut [u8],
    ) -> Result<(), Error> {
        let format = settings.format;
        let (block_bytes, block_texels) = (format.block_bytes(), texel_count(format.block_size()));
        let run = (RUN_TEXELS / block_texels).next_multiple_of(RUN_MULTIPLE);
        let block_words = block_texels * format.texel_words();
        let line_words = format.block_size()[0] as usize * format.texel_words();
        let encode_run = |room: &mut Vec<u32>, (number, blocks): (usize, &mut [u8])| {
            progress.check()?;
            let count = blocks.len() / block_bytes;
            let (texels, line) = room.split_at_mut(count * block_words);
            with_simd!(self.width, simd => simd.vectorize(
                #[inline(always)]
                || load_run(source, settings, number * run, line, texels)
            ));
            (codec(format).encode)(self.width, settings, texels, blocks);
            progress.advance(count as u64);
            Ok(())
        };
        self.install(|| {
            let runs = blocks.par_chunks_mut(run * block_bytes).enumerate();
            runs.try_for_each_init(|| vec![0; run * (block_words + line_words)], encode_run)
        })
    }

    /// Runs `work` on this path's threads.
    pub(super) fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }
}

/// Fills `texels` with those of the blocks from number `first` on.
#[inline(always)]
fn load_run(
    source: &Source,
    settings: &Settings,
    first: usize,
    line: &mut [u32],
    texels: &mut [u32],
) {
    let footprint = settings.format.block_size().map(|side| side as usize);
    let [across, down, _] = settings.format.blocks(source.size).map(|count| count as usize);
    let block_words = footprint.iter().product::<usize>() * source.reading.words();
    let (mut number, mut rest) = (first, texels);
    while !rest.is_empty() {
        let place = [number % across, number / across % down, number / across / down];
        let count = (across - place[0]).min(rest.len() / block_words);
        let texels;
        (texels, rest) = rest.split_at_mut(count * block_words);
        let strip = Strip { source, footprint, place, line };
        // The fastest codecs feel the cost of loading, so their footprint is compiled as a constant.
        const SMALL: [usize; 3] = [4, 4, 1];
        match (footprint, source.reading.words()) {
            (SMALL, 1) => load_block(Strip { footprint: SMALL, ..strip }, settings.swizzle, texels),
            (SMALL, _) => load_halves(Strip { footprint: SMALL, ..strip }, texels),
            (_, 1) => load_block(strip, settings.swizzle, texels),
            _ => load_halves(strip, texels),
        }
        number += count;
    }
}
