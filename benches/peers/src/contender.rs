//! One encoder at one setting, in the form that the measuring loop runs.

use std::{fmt, thread};

use anyhow::Result;
use blockfit::Quality;
use clap::ValueEnum;
use serde::{Serialize, Serializer};

use crate::corpus::Image;

/// Where a contender runs, and so what its time spans.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Path {
    /// From a texture on the device to blocks in memory: dispatch and read-back
    Gpu,
    /// From texels in memory to blocks in memory: upload, dispatch and read-back
    GpuUpload,
    /// The CPU, on one thread
    #[value(name = "cpu-1", alias = "cpu")]
    Cpu1,
    /// The CPU, on two threads
    #[value(name = "cpu-2")]
    Cpu2,
    /// The CPU, on a thread per core
    CpuAll,
}

impl Path {
    /// The number of threads of a CPU path.
    pub fn threads(self) -> Option<usize> {
        match self {
            Self::Gpu | Self::GpuUpload => None,
            Self::Cpu1 => Some(1),
            Self::Cpu2 => Some(2),
            Self::CpuAll => Some(cores()),
        }
    }

    pub fn is_cpu(self) -> bool {
        self.threads().is_some()
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

impl Serialize for Path {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// The timed part: encodes one image and returns its blocks, row by row.
pub type Run<'a> = Box<dyn FnMut() -> Result<Vec<u8>> + 'a>;

/// The untimed part: puts an image in the layout that the encoder takes.
type Prepare<'a> = Box<dyn Fn(&Image) -> Result<Run<'a>> + 'a>;

pub struct Contender<'a> {
    pub name: String,
    pub path: Path,
    /// blockfit's preset. A peer has none.
    pub quality: Option<Quality>,
    pub prepare: Prepare<'a>,
}

impl<'a> Contender<'a> {
    pub fn new(
        name: impl Into<String>,
        path: Path,
        prepare: impl Fn(&Image) -> Result<Run<'a>> + 'a,
    ) -> Self {
        Self { name: name.into(), path, quality: None, prepare: Box::new(prepare) }
    }
}
