//! Makes jobs, and builds and checks their pipelines.

use std::sync::Arc;

use wgpu::{BufferUsages, TextureFormat};

use super::{Job, JobSource, JobTarget, SourceFormat, source::plain_texture, work::Work};
use crate::{
    Error, Mips, Settings, Shape, TexelFormat, Texture,
    gpu::{
        Context, SourceKind,
        check::{SIDE, judge, test_image, test_texture},
        mips::MipRecipe,
        poller::{Poller, map},
    },
};

/// Compresses textures inside an engine's frame, on the engine's device, with no read-back.
///
/// Make one for the device and keep it, since it holds the pipelines. Clones share them, and can go
/// to other threads. The device needs no optional feature beyond the compressed format itself.
///
/// ```no_run
/// # use blockfit::{Format, GpuEncoder, Quality, Settings, wgpu};
/// # fn frame(device: &wgpu::Device, queue: &wgpu::Queue, render_target: &wgpu::Texture,
/// #     bc1_texture: &wgpu::Texture, commands: &mut wgpu::CommandEncoder) -> Result<(), blockfit::Error> {
/// let gpu = GpuEncoder::new(device, queue);
/// let settings = Settings::new(Format::Bc1).quality(Quality::Realtime);
/// let job = gpu.job(render_target, bc1_texture, &settings)?;
///
/// // Every frame, after drawing to `render_target`:
/// job.record(commands);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct GpuEncoder {
    context: Arc<Context>,
}

impl GpuEncoder {
    /// Creates nothing on the device yet.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { context: Arc::new(Context::new(device, queue)) }
    }

    /// As [`new`](Self::new), with pipelines built through the host's cache.
    pub fn with_pipeline_cache(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        cache: &wgpu::PipelineCache,
    ) -> Self {
        let mut context = Context::new(device, queue);
        context.cache = Some(cache.clone());
        Self { context: Arc::new(context) }
    }

    /// Builds the pipelines that jobs with these settings and this kind of source use. That can
    /// take seconds, so call it ahead and off the render thread. Other pipelines stay usable.
    ///
    /// # Errors
    /// If the settings or the source format are not supported, or the driver fails.
    pub fn prepare(
        &self,
        source: impl Into<SourceFormat>,
        settings: &Settings,
    ) -> Result<(), Error> {
        settings.validate()?;
        let kind = source.into().kind()?;
        self.context.kernel(settings, kind)?;
        if settings.mips != Mips::Keep {
            self.context.kernel(
                &settings.clone().swizzle(Default::default()),
                SourceKind::of_memory(settings.format.is_hdr()),
            )?;
            for recipe in MipRecipe::of_chain(settings, kind) {
                self.context.mip_kernel(recipe)?;
            }
        }
        Ok(())
    }

    /// Makes a job that compresses `source` into `target`. It builds the pipelines unless they are
    /// there from [`prepare`](Self::prepare) or an earlier job.
    ///
    /// With [`Settings::mips`] the job also makes the levels below the source and compresses them,
    /// as far down as a target texture has levels. A target buffer gets the levels one after
    /// another, each with all of its layers, as [`CompressedTexture::levels`](crate::CompressedTexture::levels)
    /// has them.
    ///
    /// # Errors
    /// If a usage, format, size or region is wrong. The message says what to change.
    pub fn job<'a>(
        &self,
        source: impl Into<JobSource<'a>>,
        target: impl Into<JobTarget<'a>>,
        settings: &Settings,
    ) -> Result<Job, Error> {
        settings.validate()?;
        let context = &*self.context;
        context.check_limits()?;
        let plan = || Work::plan(context, source.into(), target.into(), settings);
        let work = context.guarded("making a job", plan)??;
        Ok(Job::new(work, format!("blockfit {} {}", settings.format, settings.quality)))
    }

    /// Does what [`prepare`](Self::prepare) does, then compresses a small test image and compares
    /// the bytes with the CPU reference. It submits and waits, so call it off the render thread.
    ///
    /// # Errors
    /// As [`prepare`](Self::prepare), and [`GpuError::Miscompiled`](crate::GpuError::Miscompiled).
    pub fn check(&self, source: impl Into<SourceFormat>, settings: &Settings) -> Result<(), Error> {
        let source = source.into();
        self.prepare(source, settings)?;
        let (context, kind) = (&*self.context, source.kind()?);
        let expected = test_source(kind)?;
        let shape = Shape::new(SIDE, SIDE);
        let levels = (0..settings.mips.levels(shape)).map(|level| shape.level_size(level));
        let size = levels.map(|size| settings.format.bytes_for(size)).sum();
        let (readback, submission, mapped) = context.guarded("checking a pipeline", || {
            let readback = context.buffer(
                "blockfit check",
                size,
                BufferUsages::MAP_READ | BufferUsages::COPY_DST,
            );
            let job = self.test_job(kind, &expected, &readback, settings)?;
            let mut commands = context.device.create_command_encoder(&Default::default());
            job.record(&mut commands);
            let submission = context.queue.submit([commands.finish()]);
            let mapped = map(&readback);
            Ok::<_, Error>((readback, submission, mapped))
        })??;
        let poller = Poller::start(context.device.clone())?;
        let blocks = pollster::block_on(poller.read(&readback, submission, mapped))?.to_vec();
        judge(settings, &expected, blocks)
    }

    /// A job from a source of this kind that reads as `expected`.
    fn test_job(
        &self,
        kind: SourceKind,
        expected: &Texture,
        target: &wgpu::Buffer,
        settings: &Settings,
    ) -> Result<Job, Error> {
        let Context { device, queue, .. } = &*self.context;
        let stored = if kind == SourceKind::Float {
            expected.levels()[0].clone()
        } else {
            test_image().into_flattened()
        };
        let format = match kind {
            SourceKind::Buffer | SourceKind::Halves => {
                let buffer =
                    self.context.filled_buffer("blockfit check", &stored, BufferUsages::STORAGE);
                return self.job(
                    JobSource::buffer(&buffer, 0, SIDE * 4, [SIDE; 2]),
                    target,
                    settings,
                );
            }
            SourceKind::Unorm => TextureFormat::Rgba8Unorm,
            SourceKind::Srgb => TextureFormat::Rgba8UnormSrgb,
            SourceKind::Float => TextureFormat::Rgba32Float,
        };
        let texture = plain_texture(device, format, [SIDE; 2]);
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(stored.len() as u32 / SIDE),
            ..Default::default()
        };
        queue.write_texture(texture.as_image_copy(), &stored, layout, texture.size());
        self.job(&texture, target, settings)
    }
}

/// The texels in memory that equal the test source of this kind.
fn test_source(kind: SourceKind) -> Result<Texture, Error> {
    let float = match kind {
        SourceKind::Unorm => |byte: u8| f32::from(byte) / 255.0,
        // A little past both ends, to try the clamping.
        SourceKind::Float => |byte: u8| f32::from(byte) / 240.0 - 0.03,
        _ => return Ok(test_texture()),
    };
    let floats =
        test_image().into_flattened().into_iter().flat_map(|byte| float(byte).to_ne_bytes());
    Texture::new(Shape::new(SIDE, SIDE), TexelFormat::Rgba32Float, vec![floats.collect()])
}
