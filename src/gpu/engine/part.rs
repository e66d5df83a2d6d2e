//! One image of a job: its bindings, and its rows cut into steps.
//!
//! Recording may not write a buffer, so the parameters of every step that a slice could start at
//! are uploaded once, and a dynamic offset picks one. Steps are grouped into bands, each as tall as
//! the device lets a binding or a dispatch be. Most images are one band.

use std::{ops::Range, sync::Arc};

use super::{
    source::{LayerCopy, Reader, Texels},
    target::Writer,
};
use crate::{
    Error, GpuError, JobError, Settings,
    gpu::{Context, kernel::Kernel, layout::Bindings, params::Params},
};

/// The rows of blocks in a step: those of the tallest workgroup.
const STEP_ROWS: u32 = 8;

#[derive(Debug)]
pub(super) struct Part {
    kernel: Arc<Kernel>,
    first_copy: Option<LayerCopy>,
    writer: Writer,
    bands: Vec<wgpu::BindGroup>,
    steps_per_band: u32,
    /// The bytes between the parameters of two steps.
    stride: u32,
    blocks: [u32; 2],
    pub texels_per_step: u64,
}

impl Part {
    pub(super) fn new(
        context: &Context,
        settings: &Settings,
        reader: Reader,
        writer: Writer,
    ) -> Result<Self, Error> {
        let limits = &context.limits;
        let kernel = context.kernel(settings, reader.kind)?;
        let [width, height] = reader.size;
        let [across, down, _] = settings.format.blocks([width, height, 1]);
        let block_height = settings.format.block_size()[1];
        let steps_per_band =
            steps_per_band(context, &reader, &writer, [across, down], block_height)?;
        let stride =
            (Params::SIZE as u32).next_multiple_of(limits.min_uniform_buffer_offset_alignment);
        let band_rows = steps_per_band * STEP_ROWS;
        let scratch = context.buffer("blockfit scratch", 16, wgpu::BufferUsages::STORAGE);

        let band = |top: u32| {
            let rows = top..(top + band_rows).min(down);
            let texel_rows = top * block_height..(rows.end * block_height).min(height);
            let mut params = Params::new(settings, [width, texel_rows.end - texel_rows.start]);
            let (source, blocks);
            match &reader.texels {
                Texels::Texture { view, origin } => {
                    source = wgpu::BindingResource::TextureView(view);
                    (params.source_x, params.source_y) = (origin[0], origin[1] + texel_rows.start);
                }
                Texels::Buffer(texels) => {
                    (source, params.source_offset) = texels.bind(texel_rows, limits);
                    params.source_pitch = texels.pitch / 4;
                }
            }
            (blocks, params.output_offset) = writer.rows.bind(rows, limits);
            params.output_pitch = writer.rows.pitch / 4;
            let params = context.filled_buffer(
                "blockfit job",
                &step_params(params, stride),
                wgpu::BufferUsages::UNIFORM,
            );
            kernel.bind(
                &context.device,
                Bindings { params: &params, source, blocks, scratch: &scratch },
            )
        };
        Ok(Self {
            bands: (0..down).step_by(band_rows as usize).map(band).collect(),
            kernel,
            first_copy: reader.first_copy,
            writer,
            steps_per_band,
            stride,
            blocks: [across, down],
            texels_per_step: u64::from(width) * u64::from(height.min(STEP_ROWS * block_height)),
        })
    }

    pub(super) fn steps(&self) -> u32 {
        self.blocks[1].div_ceil(STEP_ROWS)
    }

    fn rows(&self, steps: Range<u32>) -> Range<u32> {
        steps.start * STEP_ROWS..(steps.end * STEP_ROWS).min(self.blocks[1])
    }

    /// What must come before the compute pass.
    pub(super) fn prepare(&self, commands: &mut wgpu::CommandEncoder) {
        if let Some(copy) = &self.first_copy {
            copy.record(commands);
        }
    }

    pub(super) fn dispatch(&self, pass: &mut wgpu::ComputePass, steps: Range<u32>) {
        let mut step = steps.start;
        while step < steps.end {
            let (band, within) = (step / self.steps_per_band, step % self.steps_per_band);
            let end = steps.end.min((band + 1) * self.steps_per_band);
            let rows = self.rows(step..end);
            pass.set_bind_group(0, &self.bands[band as usize], &[within * self.stride]);
            self.kernel.dispatch(pass, [self.blocks[0], rows.end - rows.start]);
            step = end;
        }
    }

    /// What must come after the compute pass.
    pub(super) fn finish(&self, commands: &mut wgpu::CommandEncoder, steps: Range<u32>) {
        self.writer.record(commands, self.rows(steps));
    }
}

fn steps_per_band(
    context: &Context,
    reader: &Reader,
    writer: &Writer,
    [across, down]: [u32; 2],
    block_height: u32,
) -> Result<u32, Error> {
    let limits = &context.limits;
    let groups = limits.max_compute_workgroups_per_dimension;
    if across > groups {
        let limit = "max_compute_workgroups_per_dimension";
        return Err(GpuError::Limit { limit, actual: groups.into(), needed: across.into() }.into());
    }
    let mut bound = vec![(&writer.rows, 1, down)];
    if let Texels::Buffer(texels) = &reader.texels {
        if texels.buffer == writer.rows.buffer {
            return Err(JobError::SameBuffer.into());
        }
        bound.push((texels, block_height, reader.size[1]));
    }
    let mut steps = (groups / STEP_ROWS).min(down.div_ceil(STEP_ROWS));
    for (rows, per_block, count) in bound {
        let fitting = rows.per_binding(limits);
        if fitting < count {
            steps = steps.min(fitting / (per_block * STEP_ROWS));
        }
        if steps == 0 {
            let needed = u64::from(rows.pitch) * u64::from(per_block * STEP_ROWS + 1);
            let actual = limits.max_storage_buffer_binding_size;
            return Err(GpuError::Limit {
                limit: "max_storage_buffer_binding_size",
                actual,
                needed,
            }
            .into());
        }
    }
    Ok(steps)
}

/// The parameters of each step of a band, `stride` bytes apart.
fn step_params(band: Params, stride: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    for first_row in (0..band.blocks_down).step_by(STEP_ROWS as usize) {
        bytes.extend(bytemuck::bytes_of(&Params { first_row, ..band }));
        bytes.resize(bytes.len().next_multiple_of(stride as usize), 0);
    }
    bytes
}
