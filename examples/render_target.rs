//! Compresses a render target inside each frame, and draws with the result.
//!
//! `cargo run --release --example render_target [FORMAT [QUALITY]]` needs no window. It saves the
//! last frame as `render_target.png` and, drawn from the compressed texture, `compressed.png`.

use std::{error::Error, time::Instant};

use blockfit::{
    ColorSpace, Comparison, Format, GpuEncoder, Quality, Settings, Texture,
    wgpu::{self, TextureFormat, TextureUsages as Usage},
};

const SIDE: u32 = 512;
const FRAMES: u32 = 60;
const DRAWN: TextureFormat = TextureFormat::Rgba8UnormSrgb;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let format = arguments.next().map_or(Ok(Format::Bc1), |name| name.parse())?;
    let quality = arguments.next().map_or(Ok(Quality::Realtime), |name| name.parse())?;
    let settings = Settings::new(format).quality(quality).color_space(ColorSpace::Srgb);
    settings.validate()?;

    // What an engine has already.
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let required_features = wgpu::Features::TEXTURE_COMPRESSION_BC;
    let descriptor = wgpu::DeviceDescriptor { required_features, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;
    let target = texture(
        &device,
        DRAWN,
        Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC,
    );
    let screen = texture(&device, DRAWN, Usage::RENDER_ATTACHMENT | Usage::COPY_SRC);

    // What compression adds, once.
    let blocks = format.to_wgpu(ColorSpace::Srgb).ok_or("wgpu has no such texture format")?;
    let compressed = texture(&device, blocks, Usage::COPY_DST | Usage::TEXTURE_BINDING);
    let gpu = GpuEncoder::new(&device, &queue);
    gpu.check(DRAWN, &settings)?;
    let job = gpu.job(&target, &compressed, &settings)?;

    let scene = Draw::new(&device, "scene", None, &target);
    let show = Draw::new(&device, "show", Some(&compressed), &screen);
    let (mut recordings, mut frames) = (Vec::new(), Vec::new());
    for frame in 0..FRAMES {
        let frame_start = Instant::now();
        let mut commands = device.create_command_encoder(&Default::default());
        scene.record(&mut commands, frame);
        let start = Instant::now();
        job.record(&mut commands); // What compression adds to a frame.
        recordings.push(start.elapsed());
        show.record(&mut commands, frame);
        queue.submit([commands.finish()]);
        device.poll(wgpu::PollType::wait_indefinitely())?;
        frames.push(frame_start.elapsed());
    }

    let (before, after) = (read(&device, &queue, &target)?, read(&device, &queue, &screen)?);
    before.save("render_target.png")?;
    after.save("compressed.png")?;
    let info = adapter.get_info();
    let kind = if info.device_type == wgpu::DeviceType::Cpu { "software driver" } else { "GPU" };
    let psnr = Comparison::new(&before, &after)?.measure().overall.psnr;
    println!("{SIDE}×{SIDE} to {format} {quality} on the {kind} {}: {psnr:.2} dB", info.name);
    frames.sort();
    recordings.sort();
    let middle = FRAMES as usize / 2;
    println!(
        "median frame {:.2?}, of which recording the job {:.2?}",
        frames[middle], recordings[middle]
    );
    println!("saved render_target.png and compressed.png");
    Ok(())
}

fn texture(device: &wgpu::Device, format: TextureFormat, usage: Usage) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    })
}

/// A fragment shader that covers a target.
struct Draw {
    pipeline: wgpu::RenderPipeline,
    bindings: Option<wgpu::BindGroup>,
    target: wgpu::TextureView,
}

impl Draw {
    fn new(
        device: &wgpu::Device,
        fragment: &str,
        picture: Option<&wgpu::Texture>,
        target: &wgpu::Texture,
    ) -> Self {
        let module = &device.create_shader_module(wgpu::include_wgsl!("render_target.wgsl"));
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
                targets: &[Some(DRAWN.into())],
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        let bindings = picture.map(|picture| {
            let (view, sampler) = (
                picture.create_view(&Default::default()),
                device.create_sampler(&Default::default()),
            );
            let entries = &[
                wgpu::BindGroupEntry {
                    binding: 0,
                    resource: wgpu::BindingResource::TextureView(&view),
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
        Self { pipeline, bindings, target: target.create_view(&Default::default()) }
    }

    fn record(&self, commands: &mut wgpu::CommandEncoder, frame: u32) {
        let target = wgpu::RenderPassColorAttachment {
            view: &self.target,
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
        pass.draw(0..3, frame..frame + 1);
    }
}

/// Only to save the pictures: the frames read nothing back.
fn read(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    texture: &wgpu::Texture,
) -> Result<Texture, Box<dyn Error>> {
    let buffer = &device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: u64::from(SIDE * SIDE * 4),
        usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    let layout =
        wgpu::TexelCopyBufferLayout { bytes_per_row: Some(SIDE * 4), ..Default::default() };
    let mut commands = device.create_command_encoder(&Default::default());
    commands.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer, layout },
        texture.size(),
    );
    commands.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., drop);
    queue.submit([commands.finish()]);
    device.poll(wgpu::PollType::wait_indefinitely())?;
    Ok(Texture::from_rgba8(SIDE, SIDE, buffer.get_mapped_range(..)?.to_vec())?)
}
