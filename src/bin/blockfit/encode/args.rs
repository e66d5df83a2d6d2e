//! The arguments of `blockfit encode`.

use std::{num::NonZeroUsize, path::PathBuf};

use blockfit::{ColorSpace, Device, FileKind, Format, Lanes, Quality, Settings, Weights};

use crate::{exit::Failure, files::ReadArgs};

#[derive(clap::Args)]
pub struct Args {
    /// The images to compress
    ///
    /// The content decides how a file is read, not its name. A DDS or KTX2 file is decoded and
    /// compressed again, with all of its levels and layers.
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,

    #[arg(short, long, help = format_help())]
    format: Format,

    /// realtime, fast, balanced or best
    ///
    /// A preset is a fixed search, never a time limit, so it gives the same bytes on any machine.
    #[arg(short, long, default_value_t)]
    quality: Quality,

    /// A .ktx2 or .dds file, or a folder [default: beside each input]
    ///
    /// It is a folder if one has that name, or the name ends in a slash or has no extension.
    /// Missing folders are made. A file appears whole or not at all.
    #[arg(short, long, value_name = "FILE|DIR")]
    pub output: Option<PathBuf>,

    /// ktx2 or dds, where -o names no file [default: ktx2]
    #[arg(long, value_parser = container)]
    pub container: Option<FileKind>,

    /// srgb or linear [default: srgb for colour formats]
    ///
    /// This labels the file, and tells a sampler how to read it. No value is converted.
    #[arg(long, value_name = "SPACE")]
    color_space: Option<ColorSpace>,

    /// How much each channel's error counts: uniform, perceptual, R,G,B or R,G,B,A [default: uniform]
    #[arg(long, hide_short_help = true)]
    weights: Option<Weights>,

    /// For bc1a, a texel with less alpha than this is transparent [default: 128]
    #[arg(long, value_name = "0-255", hide_short_help = true)]
    alpha_threshold: Option<u8>,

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
    lanes: Option<Lanes>,

    /// Encode on both the GPU and the CPU, and fail at the first block that differs
    #[arg(long)]
    pub verify: bool,

    /// Print a report of every file as JSON
    #[arg(long)]
    pub json: bool,

    #[command(flatten)]
    pub read: ReadArgs,
}

impl Args {
    pub fn settings(&self) -> Result<Settings, Failure> {
        let mut settings = Settings::new(self.format).quality(self.quality);
        settings.color_space = self.color_space.unwrap_or(settings.color_space);
        settings.weights = self.weights.unwrap_or(settings.weights);
        settings.alpha_threshold = self.alpha_threshold.unwrap_or(settings.alpha_threshold);
        settings.lanes = self.lanes;
        settings.validate().map_err(Failure::usage)?;
        Ok(settings)
    }
}

fn format_help() -> String {
    let names: Vec<String> = Format::ALL.iter().map(Format::to_string).collect();
    format!("The format to write: {}", names.join(", "))
}

fn container(name: &str) -> Result<FileKind, &'static str> {
    let kind = FileKind::from_extension(format!("texture.{name}"));
    kind.filter(|kind| kind.is_container()).ok_or("use ktx2 or dds")
}
