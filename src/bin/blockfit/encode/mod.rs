//! `blockfit encode`: plans the outputs, opens the device once, then compresses each file. A file
//! that fails is named, and the rest go on.

mod args;
mod encoders;
mod plan;
mod report;
mod warnings;

use std::{fs, time::Instant};

pub use args::Args;
use blockfit::{FileError, Settings};

use self::{
    encoders::Encoders,
    plan::Job,
    report::{FileReport, Report, Written},
};
use crate::{
    exit::{Exit, Failure, InFile},
    files::{self, ReadArgs},
    print,
};

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let settings = args.settings()?;
    let jobs = plan::jobs(args)?;
    let encoders = Encoders::open(args)?;

    let (mut report, mut failed) = (Report::default(), 0);
    for job in &jobs {
        let result = encode(job, &settings, &encoders, &args.read);
        failed += usize::from(result.is_err());
        report::print_line(job, &settings, &result);
        if args.json {
            report.files.push(FileReport::new(job, &settings, &encoders, result));
        }
    }
    if jobs.len() > 1 {
        print::status(format_args!("{} encoded, {failed} failed", jobs.len() - failed));
    }
    if args.json {
        print::json(&report)?;
    }
    Ok(if failed == 0 { Exit::Success } else { Exit::Failed })
}

fn encode(
    Job { input, output }: &Job,
    settings: &Settings,
    encoders: &Encoders,
    read: &ReadArgs,
) -> Result<Written, Failure> {
    let source = read.open(input)?.into_texture();
    let start = Instant::now();
    let compressed = encoders.main.encode(&source, settings).in_file(input)?;
    let seconds = start.elapsed().as_secs_f64();
    encoders.verify(&compressed, &source, settings, input)?;

    files::create_folders(output)?;
    compressed.save(output).in_file(output)?;
    let saved = fs::metadata(output).map_err(|error| FileError::Read(error).into());
    let bytes = saved.in_file(output)?.len();
    Ok(Written {
        shape: source.shape(),
        bytes,
        seconds,
        warnings: warnings::about(&source, settings),
    })
}
