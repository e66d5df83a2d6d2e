//! Hands runs of blocks to a twin, a run for each task of a thread pool.

use std::sync::Arc;

use rayon::prelude::*;

use crate::{
    Error, Progress, Settings,
    codec::{
        codec,
        common::{
            load::{Source, load_block},
            load_halves::load_halves,
        },
    },
    simd::Width,
};

/// The blocks in a task: a whole number of vectors, whose texels stay in the first-level cache.
const RUN: usize = 128;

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

    /// Fills `blocks` with the encoding of `source`.
    pub(crate) fn encode(
        &self,
        source: &Source,
        settings: &Settings,
        progress: &Progress,
        blocks: &mut [u8],
    ) -> Result<(), Error> {
        let block_bytes = settings.format.block_bytes();
        let block_words = 16 * settings.format.texel_words();
        let across = source.width.div_ceil(4);
        let encode_run = |(run, blocks): (usize, &mut [u8])| {
            progress.check()?;
            let count = blocks.len() / block_bytes;
            let mut texels = vec![0; count * block_words];
            let mut at = [run * RUN % across, run * RUN / across];
            for texels in texels.chunks_exact_mut(block_words) {
                if settings.format.is_hdr() {
                    load_halves(source, at, texels);
                } else {
                    load_block(source, at, settings.swizzle, texels);
                }
                at = if at[0] + 1 == across { [0, at[1] + 1] } else { [at[0] + 1, at[1]] };
            }
            (codec(settings.format).encode)(self.width, settings, &texels, blocks);
            progress.advance(count as u64);
            Ok(())
        };
        self.install(|| {
            blocks.par_chunks_mut(RUN * block_bytes).enumerate().try_for_each(encode_run)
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
