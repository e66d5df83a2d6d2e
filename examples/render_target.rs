//! Compresses a render target inside each frame, and draws with the result.
//!
//! `cargo run --release --example render_target [FORMAT [QUALITY]]` needs no window. It saves the
//! last frame as `render_target.png` and, drawn from the compressed texture, `compressed.png`.

mod support;

use std::{error::Error, time::Instant};

use blockfit::{
    ColorSpace, Comparison, Format, GpuEncoder, Quality, Settings,
    wgpu::{self, TextureFormat, TextureUsages as Usage},
};

use support::{Draw, read, texture};

const SIDE: u32 = 512;
const FRAMES: u32 = 60;
const DRAWN: TextureFormat = TextureFormat::Rgba8UnormSrgb;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let format = arguments.next().map_or(Ok(Format::Bc1), |name| name.parse())?;
    let quality = arguments.next().map_or(Ok(Quality::Realtime), |name| name.parse())?;
    let settings = Settings::new(format).quality(quality).color_space(ColorSpace::Srgb);
    settings.validate()?;

    let (device, queue) = support::open()?;
    let texture = |format, usage| texture(&device, format, usage, [SIDE, 1, 1]);
    let target =
        texture(DRAWN, Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC);
    let screen = texture(DRAWN, Usage::RENDER_ATTACHMENT | Usage::COPY_SRC);

    // What compression adds, once.
    let blocks = format.to_wgpu(ColorSpace::Srgb).ok_or("wgpu has no such texture format")?;
    let compressed = texture(blocks, Usage::COPY_DST | Usage::TEXTURE_BINDING);
    let gpu = GpuEncoder::new(&device, &queue);
    gpu.check(DRAWN, &settings)?;
    let job = gpu.job(&target, &compressed, &settings)?;

    let module = &device.create_shader_module(wgpu::include_wgsl!("render_target.wgsl"));
    let scene = Draw::new(&device, (module, "scene"), None, &target);
    let view = compressed.create_view(&Default::default());
    let show = Draw::new(&device, (module, "show"), Some(&view), &screen);
    let (mut recordings, mut frames) = (Vec::new(), Vec::new());
    for frame in 0..FRAMES {
        let frame_start = Instant::now();
        let mut commands = device.create_command_encoder(&Default::default());
        scene.record(&mut commands, 0, frame);
        let start = Instant::now();
        job.record(&mut commands); // What compression adds to a frame.
        recordings.push(start.elapsed());
        show.record(&mut commands, 0, frame);
        queue.submit([commands.finish()]);
        device.poll(wgpu::PollType::wait_indefinitely())?;
        frames.push(frame_start.elapsed());
    }

    let (before, after) = (read(&device, &queue, &target)?, read(&device, &queue, &screen)?);
    before.save("render_target.png")?;
    after.save("compressed.png")?;
    let psnr = Comparison::new(&before, &after)?.measure().overall.psnr;
    println!("{SIDE}×{SIDE} to {format} {quality}: {psnr:.2} dB");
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
