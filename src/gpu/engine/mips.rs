//! The mip levels of a job, each filtered from the one above into a buffer that the job owns.
//!
//! Layers take turns with the buffers, since a job's work runs in order.

use std::{ops::Range, sync::Arc};

use wgpu::BufferUsages as Usage;

use super::source::{LayerCopy, Reader, Texels};
use crate::{
    Error, GpuError, Settings,
    gpu::{
        Context,
        layout::Bindings,
        mips::{GROUP_SIZE, MipKernel, MipRecipe, Params, Task, tables},
    },
    mips::{Rules, taps::axes},
};

/// What all layers share for one level.
pub(super) struct Level {
    pub texels: wgpu::Buffer,
    pub size: [u32; 2],
    tables: wgpu::Buffer,
}

/// The making of one level of one layer.
#[derive(Debug)]
pub(super) struct Shrink {
    kernels: Vec<Arc<MipKernel>>,
    first_copy: Option<LayerCopy>,
    group: wgpu::BindGroup,
    params: Params,
    /// The bytes between the parameters of two steps.
    stride: u32,
    /// Alpha coverage needs the whole level, so with it there is one step.
    step_rows: u32,
}

impl Level {
    /// The level below one of the size `from`.
    pub(super) fn below(
        context: &Context,
        from: [u32; 2],
        settings: &Settings,
    ) -> Result<Self, Error> {
        let size = from.map(|side| (side / 2).max(1));
        let taps = axes([from[0], from[1], 1], [size[0], size[1], 1], Rules::of(settings)).concat();
        let groups = context.limits.max_compute_workgroups_per_dimension;
        let needed = from[0].div_ceil(GROUP_SIZE[0]).max(from[1].div_ceil(GROUP_SIZE[1]));
        at_most("max_compute_workgroups_per_dimension", groups.into(), needed.into())?;
        let bytes =
            u64::from(size[0]) * u64::from(size[1]) * 4 * settings.format.texel_words() as u64;
        at_most("max_buffer_size", context.limits.max_buffer_size, bytes)?;
        let tables = tables(context, &taps);
        check_binding(context, bytes.max(tables.size()))?;
        Ok(Self {
            texels: context.buffer("blockfit mip level", bytes, Usage::STORAGE),
            size,
            tables,
        })
    }
}

fn at_most(limit: &'static str, actual: u64, needed: u64) -> Result<(), GpuError> {
    if needed > actual { Err(GpuError::Limit { limit, actual, needed }) } else { Ok(()) }
}

fn check_binding(context: &Context, bytes: u64) -> Result<(), GpuError> {
    at_most(
        "max_storage_buffer_binding_size",
        context.limits.max_storage_buffer_binding_size,
        bytes,
    )
}

impl Shrink {
    /// `top` is whether `reader` is level 0. `scratch` is the layer's own.
    pub(super) fn new(
        context: &Context,
        settings: &Settings,
        (reader, top): (Reader, bool),
        level: &Level,
        scratch: &wgpu::Buffer,
    ) -> Result<Self, Error> {
        let (rules, limits) = (Rules::of(settings), &context.limits);
        let kernel = |&task| context.mip_kernel(MipRecipe::new(task, reader.kind, rules));
        let kernels = Task::all(settings, top).iter().map(kernel).collect::<Result<Vec<_>, _>>()?;
        let mut params = Params::new(reader.size, level.size, rules);
        params.width *= settings.format.texel_words() as u32;
        params.source_is_top = top.into();
        params.cutoff = settings.alpha_coverage.unwrap_or(0).into();
        let source;
        match &reader.texels {
            Texels::Texture { view, origin } => {
                source = wgpu::BindingResource::TextureView(view);
                [params.source_x, params.source_y] = *origin;
            }
            Texels::Buffer(texels) => {
                (source, params.source_offset) = texels.bind(0..reader.size[1], limits);
                params.source_pitch = texels.pitch / 4;
                let span = texels.span(0..reader.size[1]);
                check_binding(
                    context,
                    span.end - span.start + u64::from(params.source_offset) * 4,
                )?;
            }
        }
        let step_rows = if kernels.len() > 1 { params.height } else { GROUP_SIZE[1] };
        let stride =
            (Params::SIZE as u32).next_multiple_of(limits.min_uniform_buffer_offset_alignment);
        let mut steps = Vec::new();
        for first_row in (0..params.height).step_by(step_rows as usize) {
            steps.extend(bytemuck::bytes_of(&Params { first_row, ..params }));
            steps.resize(steps.len().next_multiple_of(stride as usize), 0);
        }
        let steps = context.filled_buffer("blockfit job", &steps, Usage::UNIFORM);
        let bindings =
            Bindings { params: &steps, source, blocks: level.texels.as_entire_binding(), scratch };
        let group = kernels[0].layout.bind(&context.device, bindings, &level.tables);
        Ok(Self { kernels, first_copy: reader.first_copy, group, params, stride, step_rows })
    }

    pub(super) fn steps(&self) -> u32 {
        self.params.height.div_ceil(self.step_rows)
    }

    /// A texel that is made counts as one that is compressed.
    pub(super) fn texels_per_step(&self) -> u64 {
        u64::from(self.params.width) * u64::from(self.step_rows.min(self.params.height))
    }

    pub(super) fn prepare(&self, commands: &mut wgpu::CommandEncoder) {
        if let Some(copy) = &self.first_copy {
            copy.record(commands);
        }
    }

    pub(super) fn dispatch(&self, pass: &mut wgpu::ComputePass, steps: Range<u32>) {
        let rows =
            steps.start * self.step_rows..(steps.end * self.step_rows).min(self.params.height);
        pass.set_bind_group(0, &self.group, &[steps.start * self.stride]);
        for kernel in &self.kernels {
            kernel.dispatch(pass, &self.params, rows.clone());
        }
    }
}
