//! Texture in, texture out, on the host's device: jobs that are made once and recorded each frame.

mod encoder;
mod job;
mod mips;
mod part;
mod rows;
mod source;
mod target;
mod work;

pub use encoder::GpuEncoder;
pub use job::{Job, JobCursor};
pub use source::{JobSource, SourceFormat};
pub use target::JobTarget;

use crate::JobError;

fn require(has: bool, resource: &'static str, needed: &'static str) -> Result<(), JobError> {
    if has { Ok(()) } else { Err(JobError::MissingUsage { resource, needed }) }
}

fn check_multiple(what: &'static str, value: u64, multiple: u32) -> Result<(), JobError> {
    if value.is_multiple_of(multiple.into()) {
        Ok(())
    } else {
        Err(JobError::Misaligned { what, value, multiple })
    }
}

fn check_rectangle(
    resource: &'static str,
    origin: [u32; 2],
    size: [u32; 2],
    level_size: [u32; 2],
) -> Result<(), JobError> {
    let inside = |axis: usize| {
        size[axis] > 0 && u64::from(origin[axis]) + u64::from(size[axis]) <= level_size[axis].into()
    };
    if inside(0) && inside(1) {
        Ok(())
    } else {
        Err(JobError::Rectangle { resource, origin, size, level_size })
    }
}
