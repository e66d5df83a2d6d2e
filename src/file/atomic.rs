//! Writes that appear whole or not at all: a temporary file beside the target, then a rename.
//!
//! That holds against errors and a killed process. Nothing is synced, so it does not hold against
//! a power cut.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::Path,
};

use tempfile::NamedTempFile;

use crate::{Error, FileError};

/// Replaces `path`, or what it links to, with what `fill` writes.
pub(super) fn write(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<&File>) -> Result<(), Error>,
) -> Result<(), Error> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let temporary = temporary_for(&target).map_err(FileError::Write)?;
    let mut out = BufWriter::new(temporary.as_file());
    fill(&mut out)?;
    out.flush().map_err(FileError::Write)?;
    drop(out);
    temporary.persist(&target).map_err(|failure| FileError::Write(failure.error))?;
    Ok(())
}

fn temporary_for(target: &Path) -> io::Result<NamedTempFile> {
    let earlier = fs::metadata(target).ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return Err(io::Error::other("a folder or a special file has that name"));
    }
    // `create_new` gives the permissions of any new file, where `tempfile` would make it private.
    let temporary = tempfile::Builder::new()
        .prefix(".blockfit-")
        .suffix(".tmp")
        .make_in(target.parent().unwrap_or(Path::new(".")), |path| File::create_new(path))?;
    if let Some(earlier) = earlier {
        // Some file systems keep no permissions, which is no reason to fail.
        temporary.as_file().set_permissions(earlier.permissions()).ok();
    }
    Ok(temporary)
}
