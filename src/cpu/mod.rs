//! Runs twins and decoders over whole images, on all cores. It knows no format.

mod decode;
mod encode;
mod mips;
mod threads;

use threads::Threads;

use crate::{Error, simd::Width};

/// The CPU path.
#[derive(Clone, Debug)]
pub(crate) struct Cpu {
    threads: Threads,
    width: Width,
}

impl Cpu {
    pub(crate) fn new(threads: Option<usize>) -> Result<Self, Error> {
        Ok(Self { threads: Threads::new(threads)?, width: Width::widest() })
    }

    pub(crate) fn with_width(width: Width) -> Self {
        Self { threads: Threads::default(), width }
    }
}
