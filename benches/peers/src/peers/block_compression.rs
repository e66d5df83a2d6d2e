//! block_compression, the wgpu peer, on blockfit's device.
//!
//! Its time spans what `Encoder::encode` does: upload, dispatch and read-back into a `Vec`. Its
//! texture and buffers are made beforehand, which can only favour it.

use std::{
    cell::{OnceCell, RefCell},
    sync::mpsc,
};

use anyhow::Result;
#[cfg(feature = "wgpu-bc7")]
use block_compression::BC7Settings;
use block_compression::{CompressionVariant, GpuBlockCompressor};
use blockfit::wgpu::{self, BufferUsages, TextureUsages};

use crate::{
    contender::{Contender, Path},
    corpus::Image,
    gpu::{Gpu, LazyGpu},
};

/// Built on first use and kept, since building them is slow.
pub type Pipelines = OnceCell<RefCell<GpuBlockCompressor>>;

/// One setting, in its forms for an image without alpha and with it.
struct Preset {
    name: &'static str,
    opaque: CompressionVariant,
    alpha: CompressionVariant,
}

fn presets(format: &str) -> Vec<Preset> {
    #[cfg(feature = "wgpu-bc15")]
    let only =
        |variant| vec![Preset { name: "block_compression", opaque: variant, alpha: variant }];
    match format {
        #[cfg(feature = "wgpu-bc15")]
        "bc1" => only(CompressionVariant::BC1),
        #[cfg(feature = "wgpu-bc15")]
        "bc3" => only(CompressionVariant::BC3),
        #[cfg(feature = "wgpu-bc15")]
        "bc4" => only(CompressionVariant::BC4),
        #[cfg(feature = "wgpu-bc15")]
        "bc5" => only(CompressionVariant::BC5),
        #[cfg(feature = "wgpu-bc7")]
        "bc7" => vec![
            Preset {
                name: "block_compression ultra_fast",
                opaque: CompressionVariant::BC7(BC7Settings::opaque_ultra_fast()),
                alpha: CompressionVariant::BC7(BC7Settings::alpha_ultrafast()),
            },
            Preset {
                name: "block_compression very_fast",
                opaque: CompressionVariant::BC7(BC7Settings::opaque_very_fast()),
                alpha: CompressionVariant::BC7(BC7Settings::alpha_very_fast()),
            },
            Preset {
                name: "block_compression basic",
                opaque: CompressionVariant::BC7(BC7Settings::opaque_basic()),
                alpha: CompressionVariant::BC7(BC7Settings::alpha_basic()),
            },
        ],
        _ => Vec::new(),
    }
}

pub fn contenders<'a>(
    format: &str,
    gpu: &'a LazyGpu,
    pipelines: &'a Pipelines,
) -> Vec<Contender<'a>> {
    let contender = |preset: Preset| {
        Contender::new(preset.name, Path::Gpu, move |image| {
            let gpu = gpu.get()?;
            let compressor = pipelines.get_or_init(|| {
                RefCell::new(GpuBlockCompressor::new(gpu.device.clone(), gpu.queue.clone()))
            });
            let variant = if image.has_alpha { preset.alpha } else { preset.opaque };
            let (task, rgba) = (Task::new(gpu, image, variant), image.rgba.clone());
            Ok(Box::new(move || {
                task.upload(&rgba);
                task.submit(&mut compressor.borrow_mut());
                task.read_back()
            }))
        })
    };
    presets(format).into_iter().map(contender).collect()
}

/// The resources for one image.
struct Task<'a> {
    gpu: &'a Gpu,
    variant: CompressionVariant,
    source: wgpu::Texture,
    view: wgpu::TextureView,
    blocks: wgpu::Buffer,
    staging: wgpu::Buffer,
}

impl<'a> Task<'a> {
    fn new(gpu: &'a Gpu, image: &Image, variant: CompressionVariant) -> Self {
        let (width, height) = (image.width, image.height);
        let source = gpu.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
            view_formats: &[],
        });
        let buffer = |usage| {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: None,
                size: variant.blocks_byte_size(width, height) as u64,
                usage,
                mapped_at_creation: false,
            })
        };
        Self {
            gpu,
            variant,
            view: source.create_view(&Default::default()),
            source,
            blocks: buffer(BufferUsages::STORAGE | BufferUsages::COPY_SRC),
            staging: buffer(BufferUsages::MAP_READ | BufferUsages::COPY_DST),
        }
    }

    fn upload(&self, rgba: &[u8]) {
        let bytes_per_row = Some(4 * self.source.width());
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
        self.gpu.queue.write_texture(self.source.as_image_copy(), rgba, layout, self.source.size());
    }

    fn submit(&self, compressor: &mut GpuBlockCompressor) {
        let Self { gpu, variant, source, view, blocks, staging } = self;
        let (width, height) = (source.width(), source.height());
        compressor.add_compression_task(*variant, view, width, height, blocks, None, None);
        let mut commands = gpu.device.create_command_encoder(&Default::default());
        compressor.compress(&mut commands.begin_compute_pass(&Default::default()));
        commands.copy_buffer_to_buffer(blocks, 0, staging, 0, blocks.size());
        gpu.queue.submit([commands.finish()]);
    }

    fn read_back(&self) -> Result<Vec<u8>> {
        let (sender, mapped) = mpsc::channel();
        self.staging.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
        self.gpu.device.poll(wgpu::PollType::wait_indefinitely())?;
        mapped.recv()??;
        let blocks = self.staging.get_mapped_range(..)?.to_vec();
        self.staging.unmap();
        Ok(blocks)
    }
}
