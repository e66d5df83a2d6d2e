//! Texture in, texture out, on the host's device: jobs that are made once and recorded each frame.

mod encoder;
mod job;
mod mips;
mod part;
mod reader;
mod rows;
mod source;
mod target;
mod textures;
mod work;

pub use encoder::GpuEncoder;
pub use job::{Job, JobCursor};
pub use source::{JobSource, SourceFormat};
pub use target::JobTarget;

use crate::{GpuError, JobError, gpu::Context};

/// Refuses what needs more than the device's `limit`, which is `actual`.
fn at_most(limit: &'static str, actual: u64, needed: u64) -> Result<(), GpuError> {
    if needed > actual { Err(GpuError::Limit { limit, actual, needed }) } else { Ok(()) }
}

/// A uniform buffer with the parameters of each step.
///
/// Recording may not write a buffer, so the parameters of every step that a slice could start at
/// are uploaded once, and a dynamic offset picks one.
fn step_params<P: bytemuck::Pod>(
    context: &Context,
    steps: impl Iterator<Item = P>,
) -> wgpu::Buffer {
    let (mut bytes, stride) = (Vec::new(), step_stride::<P>(context) as usize);
    for params in steps {
        bytes.extend(bytemuck::bytes_of(&params));
        bytes.resize(bytes.len().next_multiple_of(stride), 0);
    }
    context.filled_buffer("blockfit job", &bytes, wgpu::BufferUsages::UNIFORM)
}

/// The bytes between the parameters of two steps.
fn step_stride<P>(context: &Context) -> u32 {
    (size_of::<P>() as u32).next_multiple_of(context.limits.min_uniform_buffer_offset_alignment)
}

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
