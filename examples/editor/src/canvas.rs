//! Draws a preview with `canvas.wgsl`, inside egui's render pass.

use eframe::{egui, egui_wgpu};

/// What the shader shows. `canvas.wgsl` describes the fields.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Look {
    pub origin: [f32; 2],
    pub size: [f32; 2],
    pub samples: [u32; 2],
    pub zoom: f32,
    pub divider: f32,
    pub gain: f32,
    pub channel: u32,
    pub stored_channels: u32,
    pub shows_error: u32,
    pub is_hdr: u32,
    pub is_signed: u32,
    pub source_is_bytes: u32,
    pub screen_is_srgb: u32,
}

#[derive(Clone)]
pub struct Canvas {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub screen: wgpu::TextureFormat,
    pub is_software: bool,
    layout: wgpu::BindGroupLayout,
    pipeline: wgpu::RenderPipeline,
    look: wgpu::Buffer,
}

impl Canvas {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, screen: wgpu::TextureFormat) -> Self {
        let layout = layout(device);
        let look = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("look"),
            size: size_of::<Look>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let pipeline = pipeline(device, &layout, screen);
        let is_software = device.adapter_info().device_type == wgpu::DeviceType::Cpu;
        Self {
            device: device.clone(),
            queue: queue.clone(),
            screen,
            is_software,
            layout,
            pipeline,
            look,
        }
    }

    pub fn bind(&self, [source, result]: [&wgpu::TextureView; 2]) -> wgpu::BindGroup {
        let entry = |binding, resource| wgpu::BindGroupEntry { binding, resource };
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("preview"),
            layout: &self.layout,
            entries: &[
                entry(0, self.look.as_entire_binding()),
                entry(1, wgpu::BindingResource::TextureView(source)),
                entry(2, wgpu::BindingResource::TextureView(result)),
            ],
        })
    }

    /// The shape that fills `rect`. There can be one in a frame.
    pub fn shape(&self, rect: egui::Rect, textures: &wgpu::BindGroup, look: Look) -> egui::Shape {
        self.queue.write_buffer(&self.look, 0, bytemuck::bytes_of(&look));
        let draw = Draw { pipeline: self.pipeline.clone(), textures: textures.clone() };
        egui_wgpu::Callback::new_paint_callback(rect, draw).into()
    }
}

struct Draw {
    pipeline: wgpu::RenderPipeline,
    textures: wgpu::BindGroup,
}

impl egui_wgpu::CallbackTrait for Draw {
    fn paint(
        &self,
        _: egui::PaintCallbackInfo,
        pass: &mut wgpu::RenderPass<'static>,
        _: &egui_wgpu::CallbackResources,
    ) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.textures, &[]);
        pass.draw(0..3, 0..1);
    }
}

fn layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let visibility = wgpu::ShaderStages::FRAGMENT;
    let entry = |binding, ty| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
    let look = wgpu::BindingType::Buffer {
        ty: wgpu::BufferBindingType::Uniform,
        has_dynamic_offset: false,
        min_binding_size: wgpu::BufferSize::new(size_of::<Look>() as u64),
    };
    let texture = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Float { filterable: false },
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some("preview"),
        entries: &[entry(0, look), entry(1, texture), entry(2, texture)],
    })
}

fn pipeline(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    screen: wgpu::TextureFormat,
) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::include_wgsl!("canvas.wgsl"));
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        bind_group_layouts: &[Some(layout)],
        ..Default::default()
    });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("preview"),
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(screen.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}
