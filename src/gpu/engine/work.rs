//! The pieces of a job, in the order that they run: each layer in turn, with all of its levels.
//! A volume is one layer, and each of its levels is compressed a slice of blocks at a time.

use std::ops::Range;

use super::{
    JobSource, JobTarget,
    mips::{Level, Shrink},
    part::Part,
    reader::Reader,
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
        let layers = source.open(context, settings.format)?;
        target.check_format_and_level(settings)?;
        let (top, volume) = (layers[0].size, layers[0].kind.is_volume());
        let mut shape = Shape::new(top[0], top[1]).depth(top[2]).layers(layers.len() as u32);
        shape.levels = settings.mips.levels(shape).min(target.room_for_levels()).max(1);
        let first =
            settings.clone().edges(if source.is_cube() { Edges::Clamp } else { settings.edges });
        let later = first.clone().swizzle(Swizzle::IDENTITY);

        let below = |above| Level::below(context, shape.level_size(above), &first);
        let levels = (0..shape.levels - 1).map(below).collect::<Result<Vec<_>, _>>()?;
        let mut work = Vec::new();
        for (layer, mut reader) in (0..).zip(&layers) {
            let compress = |work: &mut Vec<_>, level, reader: &Reader, settings: &Settings| {
                let ([width, height, depth], deep) = (reader.size, settings.format.block_size()[2]);
                for slab in 0..depth.div_ceil(deep) {
                    let slices = reader.slices(slab * deep..(slab + 1) * deep);
                    let target = target.image(settings, shape, level, layer + slab)?;
                    let writer = target.open(context, settings, [width, height])?;
                    work.push(Self::Compress(Part::new(context, settings, slices, writer)?));
                }
                Ok::<_, Error>(())
            };
            compress(&mut work, 0, reader, &first)?;
            let scratch = context.buffer(
                "blockfit scratch",
                Task::SCRATCH_BYTES,
                wgpu::BufferUsages::STORAGE,
            );
            for (number, level) in (1..).zip(&levels) {
                let (settings, top) = if number == 1 { (&first, true) } else { (&later, false) };
                let above = (reader.clone(), top);
                let shrink = Shrink::new(context, settings, above, volume, level, &scratch)?;
                work.push(Self::Shrink(shrink));
                reader = &level.reader;
                compress(&mut work, number, reader, &later)?;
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
