//! `blockfit encode`: plans the outputs, opens the device once, then compresses each file. A file
//! that fails is named, and the rest go on.

mod args;
mod assemble;
mod encoders;
mod plan;
mod prepare;
mod recipe;
mod report;
mod size;
mod warnings;

use std::{fs, time::Instant};

pub use args::Args;
use blockfit::{FileError, RowOrder};

use self::{
    encoders::Encoders,
    plan::Job,
    report::{FileReport, Report, Written},
};
use crate::{
    exit::{Exit, Failure, InFile},
    files, print,
};

pub fn run(args: &Args) -> Result<Exit, Failure> {
    args.recipe.check()?;
    let jobs = plan::jobs(args)?;
    let encoders = Encoders::open(args)?;

    let (mut report, mut failed) = (Report::default(), 0);
    for job in &jobs {
        let result = encode(job, args, &encoders);
        failed += usize::from(result.is_err());
        report::print_line(job, &result);
        if args.json {
            report.files.push(FileReport::new(job, &encoders, result));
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

fn encode(job: &Job, args: &Args, encoders: &Encoders) -> Result<Written, Failure> {
    let (input, output, recipe) = (&job.inputs[0], &job.output, &args.recipe);
    let read = args.assembly.read(&job.inputs, &args.read)?;
    let settings = recipe.settings(read.1, args.lanes).in_file(input)?;
    let mut warnings = Vec::from_iter(warnings::clamped(&read.0, recipe.format));
    let source = prepare::prepare(read, recipe, &settings, input, &mut warnings)?;
    warnings.extend(warnings::about(&source, &settings));

    let start = Instant::now();
    let compressed = encoders.main.encode(&source, &settings).in_file(input)?;
    let seconds = start.elapsed().as_secs_f64();
    encoders.verify(&compressed, &source, &settings, input)?;
    drop(source);

    let rows = if recipe.size.flip { RowOrder::BottomFirst } else { RowOrder::TopFirst };
    let compressed = compressed.with_row_order(rows);
    files::create_folders(output)?;
    compressed.save_with(output, &recipe.save_options()).in_file(output)?;
    let saved = fs::metadata(output).map_err(|error| FileError::Read(error).into());
    let bytes = saved.in_file(output)?.len();
    Ok(Written { settings, shape: compressed.shape(), bytes, seconds, warnings })
}
