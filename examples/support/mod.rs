//! What an engine has already: a device, textures, a way to draw, and a way to take a picture.

use std::error::Error;

use blockfit::{
    Texture,
    wgpu::{self, TextureFormat, TextureUsages},
};

/// A device that can sample BC textures. Prints what it is.
pub fn open() -> Result<(wgpu::Device, wgpu::Queue), Box<dyn Error>> {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let info = adapter.get_info();
    let kind = if info.device_type == wgpu::DeviceType::Cpu { "software driver" } else { "GPU" };
    println!("on the {kind} {}", info.name);
    let required_features = wgpu::Features::TEXTURE_COMPRESSION_BC;
    let descriptor = wgpu::DeviceDescriptor { required_features, ..Default::default() };
    Ok(pollster::block_on(adapter.request_device(&descriptor))?)
}

/// A square texture.
pub fn texture(
    device: &wgpu::Device,
    format: TextureFormat,
    usage: TextureUsages,
    [side, layers, levels]: [u32; 3],
) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: side, height: side, depth_or_array_layers: layers },
        mip_level_count: levels,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    })
}

/// A fragment shader that covers a target.
pub struct Draw {
    pipeline: wgpu::RenderPipeline,
    bindings: Option<wgpu::BindGroup>,
    target: wgpu::Texture,
}

impl Draw {
    pub fn new(
        device: &wgpu::Device,
        (module, fragment): (&wgpu::ShaderModule, &str),
        picture: Option<&wgpu::TextureView>,
        target: &wgpu::Texture,
    ) -> Self {
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(fragment),
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: Some("cover"),
                compilation_options: Default::default(),
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment),
                compilation_options: Default::default(),
                targets: &[Some(target.format().into())],
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        let bindings = picture.map(|picture| {
            let (filter, mipmap_filter) =
                (wgpu::FilterMode::Linear, wgpu::MipmapFilterMode::Nearest);
            let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
                mag_filter: filter,
                min_filter: filter,
                mipmap_filter,
                ..Default::default()
            });
            let entries = &[
                wgpu::BindGroupEntry {
                    binding: 0,
                    resource: wgpu::BindingResource::TextureView(picture),
                },
                wgpu::BindGroupEntry {
                    binding: 1,
                    resource: wgpu::BindingResource::Sampler(&sampler),
                },
            ];
            device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout: &pipeline.get_bind_group_layout(0),
                entries,
            })
        });
        Self { pipeline, bindings, target: target.clone() }
    }

    /// Draws one layer. The shader gets `number` as its instance.
    pub fn record(&self, commands: &mut wgpu::CommandEncoder, layer: u32, number: u32) {
        let view = self.target.create_view(&wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2),
            base_array_layer: layer,
            array_layer_count: Some(1),
            ..Default::default()
        });
        let target = wgpu::RenderPassColorAttachment {
            view: &view,
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        };
        let mut pass = commands.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(target)],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        if let Some(bindings) = &self.bindings {
            pass.set_bind_group(0, bindings, &[]);
        }
        pass.draw(0..3, number..number + 1);
    }
}

/// Only to save the pictures: the frames read nothing back.
pub fn read(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    texture: &wgpu::Texture,
) -> Result<Texture, Box<dyn Error>> {
    let side = texture.width();
    let buffer = &device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: u64::from(side * side * 4),
        usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    let layout =
        wgpu::TexelCopyBufferLayout { bytes_per_row: Some(side * 4), ..Default::default() };
    let mut commands = device.create_command_encoder(&Default::default());
    commands.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer, layout },
        texture.size(),
    );
    commands.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., drop);
    queue.submit([commands.finish()]);
    device.poll(wgpu::PollType::wait_indefinitely())?;
    Ok(Texture::from_rgba8(side, side, buffer.get_mapped_range(..)?.to_vec())?)
}
