//! One image of a job, or the slices of a volume that a block spans: its bindings, and its rows cut
//! into steps.
//!
//! Steps are grouped into bands, each as tall as the device lets a binding or a dispatch be. Most
//! images are one band.

use std::{ops::Range, sync::Arc};

use super::{
    at_most,
    reader::{LayerCopy, Reader, Texels},
    step_params, step_stride,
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
        let [width, height, depth] = reader.size;
        let [across, down, _] = settings.format.blocks(reader.size);
        let block_height = settings.format.block_size()[1];
        let steps_per_band =
            steps_per_band(context, &reader, &writer, [across, down], block_height)?;
        let band_rows = steps_per_band * STEP_ROWS;
        let scratch = context.buffer("blockfit scratch", 16, wgpu::BufferUsages::STORAGE);

        let band = |top: u32| {
            let rows = top..(top + band_rows).min(down);
            let texel_rows = top * block_height..(rows.end * block_height).min(height);
            let mut params =
                Params::new(settings, [width, texel_rows.end - texel_rows.start, depth]);
            let (source, blocks);
            match &reader.texels {
                Texels::Texture { view, origin } => {
                    source = wgpu::BindingResource::TextureView(view);
                    [params.source_x, params.source_y, params.source_z] = *origin;
                    params.source_y += texel_rows.start;
                }
                Texels::Buffer(texels) => {
                    (source, params.source_offset) =
                        texels.bind(reader.through_slices(texel_rows), limits);
                    (params.source_pitch, params.source_height) = (texels.pitch / 4, height);
                }
            }
            (blocks, params.output_offset) = writer.rows.bind(rows, limits);
            params.output_pitch = writer.rows.pitch / 4;
            let starts = (0..params.blocks_down).step_by(STEP_ROWS as usize);
            let params =
                step_params(context, starts.map(|first_row| Params { first_row, ..params }));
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
            stride: step_stride::<Params>(context),
            blocks: [across, down],
            texels_per_step: u64::from(width * depth)
                * u64::from(height.min(STEP_ROWS * block_height)),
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
    at_most("max_compute_workgroups_per_dimension", groups.into(), across.into())?;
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
