//! Renders an HDR cube probe, makes its mips, compresses it to BC6H and samples it, all in one
//! submission.
//!
//! `cargo run --release --example probe` needs no window. It saves `probe.png`: four balls that mirror
//! levels 0, 2, 4 and 6 of the compressed probe.

mod support;

use std::{error::Error, time::Instant};

use blockfit::{
    Format, GpuEncoder, JobSource, Mips, Quality, Settings,
    wgpu::{self, TextureFormat, TextureUsages as Usage},
};
use support::{Draw, read, texture};

const SIDE: u32 = 256;

fn main() -> Result<(), Box<dyn Error>> {
    let (device, queue) = support::open()?;
    let faces = texture(
        &device,
        TextureFormat::Rgba16Float,
        Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING,
        [SIDE, 6, 1],
    );
    let screen = texture(
        &device,
        TextureFormat::Rgba8UnormSrgb,
        Usage::RENDER_ATTACHMENT | Usage::COPY_SRC,
        [512, 1, 1],
    );

    // What compression adds, once.
    let probe = texture(
        &device,
        TextureFormat::Bc6hRgbUfloat,
        Usage::COPY_DST | Usage::TEXTURE_BINDING,
        [SIDE, 6, SIDE.ilog2() + 1],
    );
    let settings = Settings::new(Format::Bc6h).quality(Quality::Realtime).mips(Mips::Full);
    let job = GpuEncoder::new(&device, &queue).job(
        JobSource::texture(&faces).cube(),
        &probe,
        &settings,
    )?;

    let module = &device.create_shader_module(wgpu::include_wgsl!("probe.wgsl"));
    let cube = probe.create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(wgpu::TextureViewDimension::Cube),
        ..Default::default()
    });
    let sky = Draw::new(&device, (module, "sky"), None, &faces);
    let balls = Draw::new(&device, (module, "balls"), Some(&cube), &screen);
    // A driver may finish compiling during the first frame.
    for frame in ["first", "second"] {
        let start = Instant::now();
        let mut commands = device.create_command_encoder(&Default::default());
        (0..6).for_each(|face| sky.record(&mut commands, face, face));
        job.record(&mut commands);
        balls.record(&mut commands, 0, 0);
        queue.submit([commands.finish()]);
        device.poll(wgpu::PollType::wait_indefinitely())?;
        println!("{frame} frame: {:.2?}", start.elapsed());
    }
    read(&device, &queue, &screen)?.save("probe.png")?;
    println!("saved probe.png");
    Ok(())
}
