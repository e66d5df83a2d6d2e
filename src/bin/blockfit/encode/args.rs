//! The arguments of `blockfit encode`.

use std::{num::NonZeroUsize, path::PathBuf};

use blockfit::{Device, FileKind, Lanes};

use super::{assemble::Assembly, recipe::Recipe};
use crate::files::ReadArgs;

#[derive(clap::Args)]
pub struct Args {
    /// The images to compress
    ///
    /// The content decides how a file is read, not its name. A container is decoded and
    /// compressed again, with all of its levels and layers.
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,

    /// A .ktx2 or .dds file, or a folder [default: beside each input]
    ///
    /// It is a folder if one has that name, or the name ends in a slash or has no extension.
    /// Missing folders are made. A file appears whole or not at all.
    #[arg(short, long, value_name = "FILE|DIR")]
    pub output: Option<PathBuf>,

    /// ktx2 or dds, where -o names no file [default: ktx2, or dds with --dds-legacy]
    #[arg(long, value_parser = container)]
    pub container: Option<FileKind>,

    /// auto, gpu or cpu
    ///
    /// auto takes a hardware GPU, else the CPU, which beats a software driver. gpu takes any
    /// adapter, software included, and fails if there is none. The bytes are the same.
    #[arg(long, default_value_t)]
    pub device: Device,

    /// Take the adapter whose name holds this text; see `blockfit devices`
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    pub adapter: Option<String>,

    /// Threads of the CPU path [default: one per core]
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub threads: Option<NonZeroUsize>,

    /// GPU threads per block: 1, 16 or 64. It changes the speed, never the bytes
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub lanes: Option<Lanes>,

    /// Encode on both the GPU and the CPU, and fail at the first block that differs
    #[arg(long)]
    pub verify: bool,

    /// Print a report of every file as JSON
    #[arg(long)]
    pub json: bool,

    #[command(flatten)]
    pub read: ReadArgs,

    #[command(flatten)]
    pub recipe: Recipe,

    #[command(flatten)]
    pub assembly: Assembly,
}

fn container(name: &str) -> Result<FileKind, &'static str> {
    let kind = FileKind::from_extension(format!("texture.{name}"));
    kind.filter(|kind| kind.saves_blocks()).ok_or("use ktx2 or dds")
}
