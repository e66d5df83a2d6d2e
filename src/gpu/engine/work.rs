//! The pieces of a job, in the order that they run: each layer in turn, with all of its levels.

use std::ops::Range;

use super::{
    JobSource, JobTarget,
    mips::{Level, Shrink},
    part::Part,
};
use crate::{
    Edges, Error, Settings, Shape, Swizzle,
    gpu::{Context, mips::Task},
};

#[derive(Debug)]
pub(super) enum Work {
    Shrink(Shrink),
    Compress(Part),
}

impl Work {
    pub(super) fn plan(
        context: &Context,
        source: JobSource,
        target: JobTarget,
        settings: &Settings,
    ) -> Result<Vec<Self>, Error> {
        let layers = source.each_layer()?;
        let top = layers[0].open(context)?.size;
        let mut shape = Shape::new(top[0], top[1]).layers(layers.len() as u32);
        shape.levels = settings.mips.levels(shape).min(target.room_for_levels()).max(1);
        let first =
            settings.clone().edges(if source.is_cube() { Edges::Clamp } else { settings.edges });
        let later = first.clone().swizzle(Swizzle::IDENTITY);

        let mut levels: Vec<Level> = Vec::new();
        for _ in 1..shape.levels {
            levels.push(Level::below(
                context,
                levels.last().map_or(top, |above| above.size),
                &first,
            )?);
        }
        let mut work = Vec::new();
        for (layer, mut source) in (0..).zip(layers) {
            let compress = |level, source: JobSource, settings| {
                let reader = source.open(context)?;
                let target = target.image(settings, shape, level, layer)?;
                let writer = target.open(context, settings, reader.size)?;
                Part::new(context, settings, reader, writer).map(Self::Compress)
            };
            work.push(compress(0, source, &first)?);
            let scratch = context.buffer(
                "blockfit scratch",
                Task::SCRATCH_BYTES,
                wgpu::BufferUsages::STORAGE,
            );
            for (number, level) in (1..).zip(&levels) {
                let (settings, top) = if number == 1 { (&first, true) } else { (&later, false) };
                let above = (source.open(context)?, top);
                work.push(Self::Shrink(Shrink::new(context, settings, above, level, &scratch)?));
                source = JobSource::made_level(&level.texels, level.size, settings.format);
                work.push(compress(number, source, &later)?);
            }
        }
        Ok(work)
    }

    pub(super) fn steps(&self) -> u32 {
        match self {
            Self::Shrink(shrink) => shrink.steps(),
            Self::Compress(part) => part.steps(),
        }
    }

    pub(super) fn texels_per_step(&self) -> u64 {
        match self {
            Self::Shrink(shrink) => shrink.texels_per_step(),
            Self::Compress(part) => part.texels_per_step,
        }
    }

    /// What must come before the compute pass.
    pub(super) fn prepare(&self, commands: &mut wgpu::CommandEncoder) {
        match self {
            Self::Shrink(shrink) => shrink.prepare(commands),
            Self::Compress(part) => part.prepare(commands),
        }
    }

    pub(super) fn dispatch(&self, pass: &mut wgpu::ComputePass, steps: Range<u32>) {
        match self {
            Self::Shrink(shrink) => shrink.dispatch(pass, steps),
            Self::Compress(part) => part.dispatch(pass, steps),
        }
    }

    /// What must come after the compute pass.
    pub(super) fn finish(&self, commands: &mut wgpu::CommandEncoder, steps: Range<u32>) {
        if let Self::Compress(part) = self {
            part.finish(commands, steps);
        }
    }
}
