//! Finds the public test images, which are not part of the repository.

use std::{
    collections::BTreeSet,
    env,
    io::{self, Write},
    path::{Path, PathBuf},
    sync::Mutex,
};

/// A folder of the corpus. Where it is absent this says so once and gives `None`, or fails under CI.
pub fn folder(name: &str) -> Option<PathBuf> {
    let corpus = env::var_os("BLOCKFIT_CORPUS").unwrap_or_else(|| "../shared/corpus".into());
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(corpus).join(name);
    if folder.is_dir() {
        return Some(folder);
    }
    let message = format!("there is no {}; set BLOCKFIT_CORPUS", folder.display());
    assert!(env::var("CI").as_deref() != Ok("true"), "{message}");
    static REPORTED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    if REPORTED.lock().unwrap().insert(folder) {
        // Not `eprintln!`, which the harness hides when a test passes.
        writeln!(io::stderr(), "note: tests of these images did not run, since {message}").ok();
    }
    None
}
