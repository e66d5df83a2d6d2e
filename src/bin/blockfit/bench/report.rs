//! The result of a benchmark: a Markdown table that grows row by row, or one JSON document.

use std::env::consts::{ARCH, OS};

use blockfit::{Adapter, ENCODER_VERSION, Settings};
use serde::Serialize;

use super::rig::Outcome;
use crate::{
    devices::AdapterReport,
    exit::{Exit, Failure},
    print,
};

const VERSION: &str = env!("CARGO_PKG_VERSION");

const HEAD: &str = "\
| Format         | Preset   | Lanes |     Mpx/s | Timer      | First result | Bytes
|----------------|----------|------:|----------:|------------|-------------:|------";

#[derive(Serialize)]
pub struct Report {
    version: &'static str,
    encoder_version: u32,
    os: &'static str,
    arch: &'static str,
    adapter: AdapterReport,
    results: Vec<Row>,
    #[serde(skip)]
    as_json: bool,
}

#[derive(Serialize)]
pub struct Row {
    format: String,
    quality: String,
    lanes: u32,
    /// Whether this adapter gets this lane count unless told otherwise.
    default_lanes: bool,
    /// Without one, the bytes were the CPU's.
    error: Option<String>,
    #[serde(flatten)]
    figures: Option<Figures>,
}

#[derive(Serialize)]
pub struct Figures {
    pub mpx_per_second: f64,
    pub timer: &'static str,
    pub texels: u32,
    pub first_result_seconds: f64,
}

impl Row {
    pub fn new(settings: &Settings, lanes: u32, usual: bool, outcome: Outcome<Figures>) -> Self {
        Self {
            format: settings.format.to_string(),
            quality: settings.quality.to_string(),
            lanes,
            default_lanes: usual,
            error: outcome.as_ref().err().map(ToString::to_string),
            figures: outcome.ok(),
        }
    }

    fn line(&self) -> String {
        let Self { format, quality, lanes, .. } = self;
        let mark = if self.default_lanes { "*" } else { " " };
        let [speed, timer, first] = self.figures.as_ref().map_or_else(Default::default, |it| {
            let first = format!("{:.2} s", it.first_result_seconds);
            [format!("{:.2}", it.mpx_per_second), it.timer.to_owned(), first]
        });
        let bytes = match &self.error {
            Some(error) => format!("FAILED: {}", error.replace('\n', " ")),
            None => "equal".to_owned(),
        };
        format!(
            "| {format:<14} | {quality:<8} | {lanes:>4}{mark} | {speed:>9} | {timer:<10} | \
             {first:>12} | {bytes}"
        )
    }
}

impl Report {
    pub fn start(adapter: &Adapter, as_json: bool) -> Result<Self, Failure> {
        let mut lines = vec![
            format!("blockfit {VERSION}, encoder version {ENCODER_VERSION}, on {OS} {ARCH}"),
            format!("{adapter}, driver {}", adapter.driver),
        ];
        if adapter.software {
            lines.push("This is a software driver: the figures are a CPU's.".to_owned());
        }
        lines.push("* marks the default lanes. Bytes are compared with the CPU path's.".to_owned());
        lines.extend([String::new(), HEAD.to_owned()]);
        let report = Self {
            version: VERSION,
            encoder_version: ENCODER_VERSION,
            os: OS,
            arch: ARCH,
            adapter: AdapterReport::new(adapter),
            results: Vec::new(),
            as_json,
        };
        report.show(&lines).map(|()| report)
    }

    pub fn add(&mut self, row: Row) -> Result<(), Failure> {
        self.show(&[row.line()])?;
        self.results.push(row);
        Ok(())
    }

    /// Beside JSON, the table goes to stderr to show progress.
    fn show(&self, lines: &[String]) -> Result<(), Failure> {
        if self.as_json {
            print::status(lines.join("\n"));
            return Ok(());
        }
        print::lines(lines).map(drop)
    }

    pub fn finish(self) -> Result<Exit, Failure> {
        if self.as_json {
            print::json(&self)?;
        }
        match self.results.iter().filter(|row| row.error.is_some()).count() {
            0 => Ok(Exit::Success),
            failed => Err(Failure::new(format!(
                "{failed} of {} shaders failed; please send this report to blockfit's developers",
                self.results.len()
            ))),
        }
    }
}
