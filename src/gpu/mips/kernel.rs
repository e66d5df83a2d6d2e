//! One compiled mip shader, and what it reads beside the texels.

use std::sync::OnceLock;

use super::{MipRecipe, Task};
use crate::{
    GpuError,
    gpu::{Context, layout::Layout, params::job_fields},
    mips::{
        Rules,
        tables::{CURVE, FROM_SRGB},
        taps::Taps,
    },
    texture::halves::SRGB_HALVES,
};

/// The texels that a thread makes.
pub(super) const STRIP: u32 = 4;

/// The columns and rows that a workgroup makes.
pub(in crate::gpu) const GROUP_SIZE: [u32; 2] = [8, 8 * STRIP];

job_fields! {
    width,
    height,
    depth,
    first_row,
    first_slice,
    source_width,
    source_height,
    source_depth,
    source_offset,
    source_pitch,
    source_x,
    source_y,
    source_z,
    source_is_top,
    counts_groups,
    swizzle,
    cutoff,
}

impl Params {
    /// For a source with no padding.
    pub(in crate::gpu) fn new(from: [u32; 3], to: [u32; 3], rules: Rules) -> Self {
        Self {
            width: to[0],
            height: to[1],
            depth: to[2],
            source_width: from[0],
            source_height: from[1],
            source_depth: from[2],
            source_pitch: from[0],
            swizzle: u32::from_le_bytes(rules.swizzle.0),
            ..Self::default()
        }
    }
}

/// What the shaders read as `tables`: the sRGB tables, then the taps of columns, rows and slices.
pub(in crate::gpu) fn tables(context: &Context, taps: &[Taps]) -> wgpu::Buffer {
    let (halves, values) = (bytemuck::cast_slice(&*SRGB_HALVES), bytemuck::cast_slice(&*FROM_SRGB));
    let bytes = [halves, values, &CURVE[..], bytemuck::cast_slice(taps)].concat();
    context.filled_buffer("blockfit mip taps", &bytes, wgpu::BufferUsages::STORAGE)
}

#[derive(Debug)]
pub(in crate::gpu) struct MipKernel {
    pub layout: Layout,
    pub task: Task,
    pipeline: wgpu::ComputePipeline,
    /// The outcome of the check against the twin, once it has run.
    pub verdict: OnceLock<Result<(), GpuError>>,
}

impl MipKernel {
    pub(in crate::gpu) fn new(context: &Context, recipe: &MipRecipe) -> Self {
        let layout = Layout::new(&context.device, recipe.source, Params::SIZE);
        let pipeline = layout.compile(context, &recipe.name(), &recipe.wgsl());
        Self { layout, task: recipe.task, pipeline, verdict: OnceLock::new() }
    }

    /// Returns the number of workgroups. The filter makes `rows` of `slices`; other tasks take everything.
    pub(in crate::gpu) fn dispatch(
        &self,
        pass: &mut wgpu::ComputePass,
        params: &Params,
        [rows, slices]: [u32; 2],
    ) -> u32 {
        let [width, height, depth] = match self.task {
            Task::Filter => [params.width, rows, slices],
            Task::CountPassing => [params.source_width, params.source_height, params.source_depth],
            Task::CountAlphas | Task::Stretch => [params.width, params.height, params.depth],
            Task::Choose => [1, 1, 1],
        };
        let [across, down] = [width.div_ceil(GROUP_SIZE[0]), height.div_ceil(GROUP_SIZE[1])];
        pass.set_pipeline(&self.pipeline);
        pass.dispatch_workgroups(across, down, depth);
        across * down * depth
    }
}
