//! An engine's side of things: a device, textures, and ways to look at results.

use std::sync::LazyLock;

use blockfit::{
    ColorSpace, Format, GpuEncoder, Job, JobSource, Quality, Settings, Texture,
    wgpu::{self, BufferUsages, TextureFormat, TextureUsages, util::DeviceExt},
};

use crate::common::{cpu, open_device};

pub struct Rig {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub gpu: GpuEncoder,
}

pub static RIG: LazyLock<Rig> = LazyLock::new(|| {
    let compressed = wgpu::Features::TEXTURE_COMPRESSION_BC
        | wgpu::Features::TEXTURE_COMPRESSION_BC_SLICED_3D
        | wgpu::Features::TEXTURE_COMPRESSION_ASTC
        | wgpu::Features::TEXTURE_COMPRESSION_ASTC_HDR;
    Rig::new(wgpu::Limits::default(), compressed)
});

pub fn realtime() -> Settings {
    Settings::new(Format::Bc1a).quality(Quality::Realtime)
}

pub fn from_memory(image: &Texture, settings: &Settings) -> Vec<u8> {
    cpu().encode(image, settings).unwrap().into_levels().remove(0)
}

pub fn descriptor(
    format: TextureFormat,
    size: [u32; 3],
    levels: u32,
    usage: TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: size[0], height: size[1], depth_or_array_layers: size[2] },
        mip_level_count: levels,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    }
}

impl Rig {
    pub fn new(limits: wgpu::Limits, features: wgpu::Features) -> Self {
        let (device, queue) = open_device(limits, features);
        Self { gpu: GpuEncoder::new(&device, &queue), device, queue }
    }

    pub fn is_gl(&self) -> bool {
        self.device.adapter_info().backend == wgpu::Backend::Gl
    }

    /// A texture holding `bytes`, layer after layer, each with all its levels.
    pub fn source(
        &self,
        format: TextureFormat,
        size: [u32; 3],
        levels: u32,
        bytes: &[u8],
    ) -> wgpu::Texture {
        let extra = if self.is_gl() { TextureUsages::COPY_SRC } else { TextureUsages::empty() };
        let descriptor = descriptor(format, size, levels, TextureUsages::TEXTURE_BINDING | extra);
        self.device.create_texture_with_data(
            &self.queue,
            &descriptor,
            wgpu::util::TextureDataOrder::LayerMajor,
            bytes,
        )
    }

    /// A 3D texture with all the levels of `volume`.
    pub fn volume(&self, format: TextureFormat, volume: &Texture) -> wgpu::Texture {
        let (shape, usage) = (volume.shape(), TextureUsages::TEXTURE_BINDING);
        let descriptor = wgpu::TextureDescriptor {
            dimension: wgpu::TextureDimension::D3,
            ..descriptor(format, shape.level_size(0), shape.levels, usage)
        };
        let (order, bytes) = (wgpu::util::TextureDataOrder::MipMajor, volume.levels().concat());
        self.device.create_texture_with_data(&self.queue, &descriptor, order, &bytes)
    }

    pub fn upload(&self, image: &Texture) -> wgpu::Texture {
        self.source(
            TextureFormat::Rgba8Unorm,
            [image.shape().width, image.shape().height, 1],
            1,
            &image.levels()[0],
        )
    }

    pub fn target(&self, format: Format, size: [u32; 3], levels: u32) -> wgpu::Texture {
        let usage =
            TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST | TextureUsages::COPY_SRC;
        self.device.create_texture(&descriptor(
            format.to_wgpu(ColorSpace::Linear).unwrap(),
            size,
            levels,
            usage,
        ))
    }

    pub fn buffer(&self, contents: &[u8], usage: BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents,
            usage,
        })
    }

    pub fn readable(&self, bytes: usize) -> wgpu::Buffer {
        self.buffer(&vec![0; bytes], BufferUsages::MAP_READ | BufferUsages::COPY_DST)
    }

    pub fn submit<T>(&self, record: impl FnOnce(&mut wgpu::CommandEncoder) -> T) -> T {
        let mut commands = self.device.create_command_encoder(&Default::default());
        let result = record(&mut commands);
        self.queue.submit([commands.finish()]);
        result
    }

    pub fn run(&self, job: &Job) {
        self.submit(|commands| job.record(commands));
    }

    pub fn read(&self, buffer: &wgpu::Buffer) -> Vec<u8> {
        if !buffer.usage().contains(BufferUsages::MAP_READ) {
            let copy = self.readable(buffer.size() as usize);
            self.submit(|commands| commands.copy_buffer_to_buffer(buffer, 0, &copy, 0, None));
            return self.read(&copy);
        }
        let (sender, mapped) = std::sync::mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| sender.send(result).unwrap());
        self.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
        mapped.recv().unwrap().unwrap();
        let bytes = buffer.get_mapped_range(..).unwrap().to_vec();
        buffer.unmap();
        bytes
    }

    /// The blocks of one level and layer of a compressed texture.
    pub fn read_blocks(&self, texture: &wgpu::Texture, mip_level: u32, layer: u32) -> Vec<u8> {
        let format = texture.format();
        let size =
            texture.size().mip_level_size(mip_level, texture.dimension()).physical_size(format);
        let (block_width, block_height) = format.block_dimensions();
        let row = size.width / block_width * format.block_copy_size(None).unwrap();
        let pitch = row.next_multiple_of(256);
        let buffer = self.readable((pitch * size.height / block_height) as usize);
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(pitch), ..Default::default() };
        let from = wgpu::TexelCopyTextureInfo {
            mip_level,
            origin: wgpu::Origin3d { x: 0, y: 0, z: layer },
            ..texture.as_image_copy()
        };
        let size = wgpu::Extent3d { depth_or_array_layers: 1, ..size };
        self.submit(|commands| {
            commands.copy_texture_to_buffer(
                from,
                wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
                size,
            )
        });
        self.read(&buffer)
            .chunks(pitch as usize)
            .flat_map(|padded| &padded[..row as usize])
            .copied()
            .collect()
    }

    /// Asserts that a job from `source` gives the bytes that `image` gives from memory, on every
    /// level.
    pub fn assert_as_from_memory<'a>(
        &self,
        source: impl Into<JobSource<'a>>,
        image: &Texture,
        settings: &Settings,
        what: &str,
    ) {
        let expected = cpu().encode(image, settings).unwrap().levels().concat();
        let target = self.readable(expected.len());
        self.run(&self.gpu.job(source.into(), &target, settings).unwrap());
        assert!(self.read(&target) == expected, "{what}, {settings:?}");
    }
}
