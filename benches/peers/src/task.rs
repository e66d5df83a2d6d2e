//! One image on the device, the same for blockfit and for the wgpu peer. Uploading it is not timed.

use std::sync::mpsc;

use anyhow::Result;
use blockfit::wgpu::{self, BufferUsages, TextureDimension, TextureFormat, util::DeviceExt};

use crate::{corpus::Image, gpu::Gpu};

pub struct Task<'a> {
    gpu: &'a Gpu,
    pub source: wgpu::Texture,
    pub blocks: wgpu::Buffer,
    staging: wgpu::Buffer,
}

impl<'a> Task<'a> {
    /// `size` is the bytes of the blocks.
    pub fn new(gpu: &'a Gpu, image: &Image, size: u64) -> Self {
        let descriptor = wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d {
                width: image.width,
                height: image.height,
                depth_or_array_layers: image.depth,
            },
            mip_level_count: 1,
            sample_count: 1,
            dimension: if image.depth > 1 { TextureDimension::D3 } else { TextureDimension::D2 },
            format: if image.hdr { TextureFormat::Rgba16Float } else { TextureFormat::Rgba8Unorm },
            usage: wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        };
        let buffer = |usage| {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: None,
                size,
                usage,
                mapped_at_creation: false,
            })
        };
        Self {
            gpu,
            source: gpu.device.create_texture_with_data(
                &gpu.queue,
                &descriptor,
                Default::default(),
                &image.rgba,
            ),
            blocks: buffer(BufferUsages::STORAGE | BufferUsages::COPY_SRC),
            staging: buffer(BufferUsages::MAP_READ | BufferUsages::COPY_DST),
        }
    }

    /// Records the encode, submits it, and reads its blocks back.
    pub fn run(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) -> Result<Vec<u8>> {
        let mut commands = self.gpu.device.create_command_encoder(&Default::default());
        record(&mut commands);
        commands.copy_buffer_to_buffer(&self.blocks, 0, &self.staging, 0, None);
        self.gpu.queue.submit([commands.finish()]);
        let (sender, mapped) = mpsc::channel();
        self.staging.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
        self.gpu.device.poll(wgpu::PollType::wait_indefinitely())?;
        mapped.recv()??;
        let blocks = self.staging.get_mapped_range(..)?.to_vec();
        self.staging.unmap();
        Ok(blocks)
    }
}
