//! Rows of texels or blocks in a buffer, and how to bind a band of them.

use std::{num::NonZeroU64, ops::Range};

use super::check_multiple;
use crate::{Error, JobError};

#[derive(Clone, Debug)]
pub(super) struct Rows {
    pub buffer: wgpu::Buffer,
    pub offset: u64,
    pub pitch: u32,
    /// The bytes of a row, without its padding.
    pub length: u32,
}

impl Rows {
    /// Checks that the buffer holds `count` rows, in whole words.
    pub(super) fn check(&self, resource: &'static str, count: u32) -> Result<(), Error> {
        check_multiple("buffer offset", self.offset, 4)?;
        check_multiple("row pitch", self.pitch.into(), 4)?;
        Error::check_range("row pitch", self.pitch, self.length, u32::MAX)?;
        let (size, needed) = (self.buffer.size(), self.span(0..count).end);
        if size < needed {
            return Err(JobError::BufferTooSmall { resource, size, needed }.into());
        }
        Ok(())
    }

    pub(super) fn span(&self, rows: Range<u32>) -> Range<u64> {
        let start = |row: u32| self.offset.saturating_add(u64::from(row) * u64::from(self.pitch));
        start(rows.start)..start(rows.end - 1).saturating_add(self.length.into())
    }

    /// The most rows that one binding holds, wherever they start.
    pub(super) fn per_binding(&self, limits: &wgpu::Limits) -> u32 {
        let slack = u64::from(limits.min_storage_buffer_offset_alignment + self.length);
        // Shaders count words in 32 bits.
        let room =
            limits.max_storage_buffer_binding_size.min(u32::MAX.into()).saturating_sub(slack);
        (room / u64::from(self.pitch) + 1) as u32
    }

    /// The binding that holds `rows`, and the word in it where they start.
    pub(super) fn bind(
        &self,
        rows: Range<u32>,
        limits: &wgpu::Limits,
    ) -> (wgpu::BindingResource<'_>, u32) {
        let span = self.span(rows);
        let skipped = span.start % u64::from(limits.min_storage_buffer_offset_alignment);
        let offset = span.start - skipped;
        let binding = wgpu::BufferBinding {
            buffer: &self.buffer,
            offset,
            size: NonZeroU64::new(span.end - offset),
        };
        (wgpu::BindingResource::Buffer(binding), skipped as u32 / 4)
    }
}
