//! A container being read, whose length is known.

use std::io::{Read, Seek, SeekFrom};

use super::level_bytes;
use crate::{Error, FileError, FileKind, Format, ReadLimits, Shape, TexelFormat, file::zeroed};

pub(super) struct Source<R> {
    input: R,
    kind: FileKind,
    length: u64,
}

impl<R: Read + Seek> Source<R> {
    pub(super) fn new(mut input: R, kind: FileKind) -> Result<Self, FileError> {
        let length = input.seek(SeekFrom::End(0)).map_err(FileError::Read)?;
        input.rewind().map_err(FileError::Read)?;
        Ok(Self { input, kind, length })
    }

    /// Moves to `offset`, from where the file must have `bytes` more.
    pub(super) fn seek(&mut self, offset: u64, bytes: u64) -> Result<(), FileError> {
        self.require(offset.saturating_add(bytes))?;
        self.input.seek(SeekFrom::Start(offset)).map(drop).map_err(FileError::Read)
    }

    pub(super) fn fill(&mut self, bytes: &mut [u8]) -> Result<(), FileError> {
        self.input.read_exact(bytes).map_err(|error| FileError::reading(self.kind, error))
    }

    pub(super) fn array<const N: usize>(&mut self) -> Result<[u8; N], FileError> {
        let mut bytes = [0; N];
        self.fill(&mut bytes).map(|()| bytes)
    }

    /// Room for each level's blocks, if the limits allow them and the file is long enough.
    pub(super) fn allocate(
        &self,
        format: Format,
        shape: Shape,
        limits: &ReadLimits,
    ) -> Result<Vec<Vec<u8>>, Error> {
        limits.check(shape, TexelFormat::Rgba8)?;
        let sizes = (0..shape.levels).map(|level| level_bytes(format, shape, level));
        self.require(sizes.clone().sum())?;
        Ok(sizes.map(zeroed).collect::<Result<_, _>>()?)
    }

    fn require(&self, length: u64) -> Result<(), FileError> {
        if length > self.length {
            return Err(FileError::Truncated { kind: self.kind });
        }
        Ok(())
    }
}
