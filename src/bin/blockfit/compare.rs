//! `blockfit compare`: the error of a texture against its source.

use std::path::PathBuf;

use blockfit::{Comparison, ErrorStats, Metrics};
use serde::Serialize;

use crate::{
    exit::{Exit, Failure, InFile},
    files::{self, ReadArgs},
    print,
};

const CHANNELS: [&str; 4] = ["r", "g", "b", "a"];

#[derive(clap::Args)]
pub struct Args {
    /// The original image
    source: PathBuf,

    /// The texture, or another image, to measure against it
    file: PathBuf,

    /// Draw where the error is
    ///
    /// Each texel shows its largest error in any channel: black is 0, blue 4, red 16, yellow 32 and
    /// white 64 or more.
    #[arg(long, value_name = "PNG")]
    heatmap: Option<PathBuf>,

    /// Print the figures as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    read: ReadArgs,
}

#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    overall: Row,
    per_channel: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    channels: String,
    psnr: f64,
    rmse: f64,
    max_error: f64,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    if let Some(heatmap) = &args.heatmap {
        files::check_png_output(heatmap, &[&args.source, &args.file])?;
    }
    let source = args.read.open(&args.source)?.into_texture();
    let file = args.read.open(&args.file)?;
    let picture;
    let comparison = if let Some(blocks) = file.compressed() {
        Comparison::with_blocks(&source, blocks)
    } else {
        picture = file.into_texture();
        Comparison::new(&source, &picture)
    };
    let comparison = comparison.in_file(&args.file)?;

    if let Some(heatmap) = &args.heatmap {
        files::create_folders(heatmap)?;
        comparison.heat_map().save(heatmap).in_file(heatmap)?;
    }
    let report = Report::new(&comparison.measure());
    if args.json { print::json(&report) } else { print::lines(&report.table()) }
}

impl Report {
    fn new(metrics: &Metrics) -> Self {
        let row = |channels: &str, stats: &ErrorStats| Row {
            channels: channels.to_owned(),
            psnr: stats.psnr,
            rmse: stats.rmse,
            max_error: stats.max_error,
        };
        Self {
            overall: row(&CHANNELS[..metrics.channels.len()].concat(), &metrics.overall),
            per_channel: CHANNELS.iter().zip(&metrics.channels).map(|(c, s)| row(c, s)).collect(),
        }
    }

    fn table(&self) -> Vec<String> {
        let rows = [&self.overall].into_iter().chain(&self.per_channel).map(|row| {
            let Row { channels, psnr, rmse, max_error } = row;
            let max_error = (max_error * 1000.0).round() / 1000.0;
            format!("{:<4} {psnr:>7.3} dB {rmse:>8.3} {max_error:>8}", channels.to_uppercase())
        });
        let heading = format!("{:>15} {:>8} {:>8}", "PSNR", "RMSE", "largest");
        [heading].into_iter().chain(rows).collect()
    }
}
