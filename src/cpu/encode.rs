//! Hands runs of blocks to a twin, a run for each task of a thread pool.

use std::sync::Arc;

use rayon::prelude::*;

use crate::{
    Error, Progress, Settings,
    codec::{
        codec,
        common::{load::load_block, load_halves::load_halves},
    },
    simd::Width,
    source::{Reading, Source, texel_count},
};

/// Roughly the texels in a task, so that they stay in the first-level cache.
const RUN_TEXELS: usize = 2048;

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
        let encode_run = |texels: &mut Vec<u32>, (number, blocks): (usize, &mut [u8])| {
            progress.check()?;
            let count = blocks.len() / block_bytes;
            let texels = &mut texels[..count * block_words];
            load_run(source, settings, number * run, texels);
            (codec(format).encode)(self.width, settings, texels, blocks);
            progress.advance(count as u64);
            Ok(())
        };
        self.install(|| {
            let runs = blocks.par_chunks_mut(run * block_bytes).enumerate();
            runs.try_for_each_init(|| vec![0; run * block_words], encode_run)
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
fn load_run(source: &Source, settings: &Settings, first: usize, texels: &mut [u32]) {
    match (settings.format.block_size().map(|side| side as usize), source.reading) {
        // The fastest codecs feel the cost of loading, so their case is compiled with constants.
        ([4, 4, 1], Reading::Bytes) => {
            let source = Source { reading: Reading::Bytes, ..*source };
            load_blocks(&source, [4, 4, 1], settings, first, texels);
        }
        (footprint, _) => load_blocks(source, footprint, settings, first, texels),
    }
}

#[inline(always)]
fn load_blocks(
    source: &Source,
    footprint: [usize; 3],
    settings: &Settings,
    first: usize,
    texels: &mut [u32],
) {
    let [across, down, _] = settings.format.blocks(source.size).map(|count| count as usize);
    let mut place = [first % across, first / across % down, first / across / down];
    let words = source.reading.words();
    for texels in texels.chunks_exact_mut(footprint[0] * footprint[1] * footprint[2] * words) {
        if words == 2 {
            load_halves(source, footprint, place, texels);
        } else {
            load_block(source, footprint, place, settings.swizzle, texels);
        }
        place = match place {
            [x, y, z] if x + 1 < across => [x + 1, y, z],
            [_, y, z] if y + 1 < down => [0, y + 1, z],
            [_, _, z] => [0, 0, z + 1],
        };
    }
}
