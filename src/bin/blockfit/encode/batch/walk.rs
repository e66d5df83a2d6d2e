//! Finds the images in the folders among the inputs.

use std::path::{Path, PathBuf};

use blockfit::FileKind;
use walkdir::{DirEntry, WalkDir};

use crate::{exit::Failure, files};

pub struct Source {
    pub path: PathBuf,
    /// From the folder that was named. For a file that was named, its name.
    pub relative: PathBuf,
}

#[derive(Default)]
pub struct Found {
    /// In the order of the inputs, and within a folder by name.
    pub sources: Vec<Source>,
    /// Folders that could not be listed.
    pub unreadable: Vec<(PathBuf, Failure)>,
}

impl Source {
    pub fn named(path: &Path) -> Self {
        Self { path: path.into(), relative: path.file_name().unwrap_or_default().into() }
    }
}

pub fn find(inputs: &[PathBuf], output: Option<&Path>) -> Result<Found, Failure> {
    let mut found = Found::default();
    for input in inputs {
        match (input.is_dir(), output) {
            (false, _) => found.sources.push(Source::named(input)),
            (true, Some(output)) => found.walk(input, &files::identity(output)),
            (true, None) => {
                return Err(Failure::usage(format!(
                    "{} is a folder; name a folder for the outputs, as in -o out/",
                    input.display()
                )));
            }
        }
    }
    if found.sources.is_empty() && found.unreadable.is_empty() {
        return Err(Failure::usage(format!("there are no images in {}", inputs[0].display())));
    }
    Ok(found)
}

impl Found {
    fn walk(&mut self, root: &Path, output: &Path) {
        // Where outputs lie among the inputs, a container is taken for an output.
        let in_place = files::identity(root) == output;
        let is_input = |path: &Path| {
            let kind = FileKind::from_path(path).filter(|_| !is_hidden(path));
            kind.is_some_and(|kind| !(in_place && kind.saves_blocks()))
        };
        let enters = |entry: &DirEntry| {
            let is_output =
                || entry.file_type().is_dir() && files::identity(entry.path()) == output;
            entry.depth() == 0 || !(is_hidden(entry.path()) || is_output())
        };
        let entries = WalkDir::new(root).follow_links(true).sort_by_file_name();
        for entry in entries.into_iter().filter_entry(enters) {
            let path = match entry {
                Ok(entry) if entry.file_type().is_file() => entry.into_path(),
                Ok(_) => continue,
                Err(error) => {
                    let path = error.path().unwrap_or(root).to_owned();
                    // A link to a folder above it has no cause, and holds nothing new.
                    let Some(cause) = error.io_error() else { continue };
                    if path.is_dir() {
                        let why = format!("{}: could not read the folder: {cause}", path.display());
                        self.unreadable.push((path, Failure::new(why)));
                        continue;
                    }
                    // A broken link fails later, as any file that cannot be read does.
                    path
                }
            };
            if is_input(&path) {
                let relative = path.strip_prefix(root).unwrap_or(&path).to_owned();
                self.sources.push(Source { path, relative });
            }
        }
    }
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
