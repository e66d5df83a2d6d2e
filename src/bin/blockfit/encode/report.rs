//! What happened to each file, as a line of text and as JSON.

use std::path::PathBuf;

use blockfit::{Settings, Shape};
use serde::Serialize;

use super::{encoders::Encoders, plan::Job};
use crate::{devices::AdapterReport, exit::Failure, print};

/// A file that was written.
pub struct Written {
    pub settings: Settings,
    pub shape: Shape,
    pub bytes: u64,
    /// The encode alone, without reading, verifying and writing.
    pub seconds: f64,
    pub warnings: Vec<String>,
}

#[derive(Default, Serialize)]
pub struct Report {
    pub files: Vec<FileReport>,
}

#[derive(Serialize)]
pub struct FileReport {
    input: String,
    more_inputs: Vec<String>,
    output: String,
    #[serde(flatten)]
    outcome: Outcome,
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
enum Outcome {
    Encoded(Box<Encoded>),
    Failed { error: String },
}

#[derive(Serialize)]
struct Encoded {
    format: String,
    quality: String,
    color_space: String,
    width: u32,
    height: u32,
    depth: u32,
    layers: Option<u32>,
    cube: bool,
    levels: u32,
    bytes: u64,
    seconds: f64,
    device: &'static str,
    adapter: Option<AdapterReport>,
    verified: bool,
    warnings: Vec<String>,
}

pub fn print_line(job: &Job, result: &Result<Written, Failure>) {
    let (input, output) = (job.inputs[0].display(), job.output.display());
    match result {
        Ok(Written { settings, shape, bytes, seconds, warnings }) => {
            warnings.iter().for_each(|warning| print::warning(format_args!("{input}: {warning}")));
            let Settings { format, quality, .. } = settings;
            let more = match job.inputs.len() - 1 {
                0 => String::new(),
                more => format!(" and {more} more"),
            };
            let levels =
                if shape.levels > 1 { format!(", {} levels", shape.levels) } else { "".into() };
            print::status(format_args!(
                "{input}{more} -> {output}: {shape} {format} {quality}{levels}, {bytes} bytes, \
                 {seconds:.3} s"
            ));
        }
        Err(failure) => print::error(failure),
    }
}

impl FileReport {
    pub fn new(job: &Job, encoders: &Encoders, result: Result<Written, Failure>) -> Self {
        let adapter = encoders.main.adapter();
        let outcome = match result {
            Ok(written) => Outcome::Encoded(Box::new(Encoded {
                format: written.settings.format.to_string(),
                quality: written.settings.quality.to_string(),
                color_space: written.settings.color_space.to_string(),
                width: written.shape.width,
                height: written.shape.height,
                depth: written.shape.depth,
                layers: written.shape.layers,
                cube: written.shape.cube,
                levels: written.shape.levels,
                bytes: written.bytes,
                seconds: written.seconds,
                device: if adapter.is_some() { "gpu" } else { "cpu" },
                adapter: adapter.map(AdapterReport::new),
                verified: encoders.check.is_some(),
                warnings: written.warnings,
            })),
            Err(failure) => Outcome::Failed { error: failure.to_string() },
        };
        let text = |path: &PathBuf| path.display().to_string();
        let more_inputs = job.inputs[1..].iter().map(text).collect();
        Self { input: text(&job.inputs[0]), more_inputs, output: text(&job.output), outcome }
    }
}
