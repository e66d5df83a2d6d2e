//! Remembers what each output was made from, so that the next run can leave it alone.
//!
//! Every output has an entry in a file of its own, and nothing in it depends on the machine. So
//! shards need not take turns, and copying their folders together merges their records. An entry
//! vouches only for an output with the hash that it names, so any stale, torn or missing entry
//! just means work.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use blockfit::ENCODER_VERSION;
use serde::{Deserialize, Serialize};

use crate::encode::{plan::Job, report::Made};

/// Of an entry's fields and their meaning.
const VERSION: u32 = 1;

pub struct Record {
    folder: PathBuf,
}

/// All that decides an output's bytes.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Origin {
    release: String,
    encoder: u32,
    settings: String,
    inputs: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    version: u32,
    name: String,
    origin: Origin,
    output: String,
    texture: Made,
}

impl Origin {
    /// Take it before the inputs are read: then one that changes meanwhile is redone next time.
    pub fn of(job: &Job) -> Option<Self> {
        let settings = format!("{:?} {:?}", job.choices.recipe, job.choices.assembly);
        Some(Self {
            release: env!("CARGO_PKG_VERSION").to_owned(),
            encoder: ENCODER_VERSION,
            settings: blake3::hash(settings.as_bytes()).to_string(),
            inputs: job.inputs.iter().map(|input| hash(input).ok()).collect::<Option<_>>()?,
        })
    }
}

impl Record {
    pub fn new(outputs: &Path) -> Self {
        Self { folder: outputs.join(".blockfit") }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The job's output, if it came from `origin` and is still as it was written.
    pub fn recall(&self, job: &Job, origin: &Origin) -> Option<Made> {
        let entry: Entry = serde_json::from_slice(&fs::read(self.path(job)).ok()?).ok()?;
        let fits = entry.version == VERSION && entry.origin == *origin;
        (fits && entry.output == hash(&job.output).ok()?).then_some(entry.texture)
    }

    pub fn remember(&self, job: &Job, origin: Origin, texture: Made) -> io::Result<()> {
        let (name, output) = (job.name.clone(), hash(&job.output)?);
        let entry = Entry { version: VERSION, name, origin, output, texture };
        fs::write(self.path(job), serde_json::to_string(&entry)? + "\n")
    }

    fn path(&self, job: &Job) -> PathBuf {
        self.folder.join(format!("{}.json", &blake3::hash(job.name.as_bytes()).to_hex()[..32]))
    }
}

fn hash(path: &Path) -> io::Result<String> {
    // A pipe or a device may never end.
    if !fs::metadata(path)?.is_file() {
        return Err(io::ErrorKind::InvalidInput.into());
    }
    Ok(blake3::Hasher::new().update_reader(File::open(path)?)?.finalize().to_string())
}
