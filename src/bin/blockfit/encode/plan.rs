//! Names every output before any work starts, so that none can overwrite an input or another.

use std::{
    collections::{HashMap, HashSet},
    path::{self, Path, PathBuf},
};

use blockfit::FileKind;

use super::Args;
use crate::{exit::Failure, files};

pub struct Job {
    /// One file, or the parts of one texture.
    pub inputs: Vec<PathBuf>,
    pub output: PathBuf,
}

pub fn jobs(args: &Args) -> Result<Vec<Job>, Failure> {
    if let Some(folder) = args.inputs.iter().find(|input| input.is_dir()) {
        let (shown, example) = (folder.display(), folder.join("*.png"));
        return Err(Failure::usage(format!(
            "{shown} is a folder; name its files, as in {}",
            example.display()
        )));
    }
    args.assembly.check(args.inputs.len())?;
    let options = args.recipe.save_options();
    let default = if options.dds_legacy { FileKind::Dds } else { FileKind::Ktx2 };
    let extension = args.container.unwrap_or(default).extension();
    let per_job = if args.assembly.joins() { args.inputs.len() } else { 1 };
    if per_job > 1 && args.output.as_deref().is_none_or(is_folder) {
        return Err(Failure::usage(
            "the inputs make one texture; name its file, as in -o sky.ktx2",
        ));
    }
    let output_for = |input: &Path| match &args.output {
        None => Ok(input.with_extension(extension)),
        Some(folder) if is_folder(folder) => {
            Ok(folder.join(input.file_name().unwrap_or_default()).with_extension(extension))
        }
        Some(file) => check_file(file, args).map(|()| file.clone()),
    };
    let job = |inputs: &[PathBuf]| {
        let output = output_for(&inputs[0])?;
        let kind = FileKind::from_extension(&output).unwrap_or(default);
        options.validate(kind).map_err(Failure::usage)?;
        Ok(Job { inputs: inputs.to_vec(), output })
    };
    let jobs: Vec<Job> = args.inputs.chunks(per_job).map(job).collect::<Result<_, Failure>>()?;
    check_clashes(&jobs)?;
    Ok(jobs)
}

fn is_folder(output: &Path) -> bool {
    output.extension().is_none()
        || output.to_string_lossy().ends_with(path::is_separator)
        || output.is_dir()
}

fn check_file(file: &Path, args: &Args) -> Result<(), Failure> {
    let kind = FileKind::from_extension(file).filter(|kind| kind.saves_blocks());
    let problem = match (kind, args.container) {
        (None, _) => "the name must end in .ktx2 or .dds, or in a slash for a folder".to_owned(),
        (Some(kind), Some(asked)) if kind != asked => {
            format!("the name says {kind}, but --container says {asked}")
        }
        _ if args.inputs.len() > 1 && !args.assembly.joins() => {
            "several inputs need a folder as their output".to_owned()
        }
        _ => return Ok(()),
    };
    Err(Failure::usage(format!("{}: {problem}", file.display())))
}

fn check_clashes(jobs: &[Job]) -> Result<(), Failure> {
    let inputs: HashSet<PathBuf> =
        jobs.iter().flat_map(|job| &job.inputs).map(|input| files::identity(input)).collect();
    let mut outputs = HashMap::new();
    for job in jobs {
        let (input, output, identity) = (&job.inputs[0], &job.output, files::identity(&job.output));
        if inputs.contains(&identity) {
            return Err(files::overwrites_input(output));
        }
        if let Some(other) = outputs.insert(identity, input) {
            let [other, input, output] = [other, input, output].map(|path| path.display());
            return Err(Failure::usage(format!(
                "{other} and {input} would both be written to {output}; rename one, or encode them \
                 to separate folders"
            )));
        }
    }
    Ok(())
}
