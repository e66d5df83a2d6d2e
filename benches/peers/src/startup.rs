//! Time to the first result: this program runs itself, with Mesa's shader cache off, to open the
//! adapter, build the pipelines and encode 64×64 texels. The time is that process's whole life.

use std::{
    env,
    process::Command,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use blockfit::{Format, Quality, Shape, TexelFormat, Texture};

use crate::{
    args::Args,
    contender::Path,
    gpu::LazyGpu,
    measure::median,
    ours,
    targets::{self, Suite},
    verdict::{Outcome, Verdict},
};

const SIDE: u32 = 64;

pub fn measure(args: &Args, suites: &[Suite]) -> Result<Vec<Verdict>> {
    let mut formats: Vec<&str> = suites.iter().map(|suite| &*suite.format).collect();
    formats.dedup();
    let mut verdicts = Vec::new();
    for name in formats {
        let format: Format = name.parse()?;
        for &quality in args.qualities() {
            let target = targets::startup_seconds(name, quality);
            let times = (0..args.rounds).map(|_| time_process(args, format, quality));
            let time = median(times.collect::<Result<_>>()?).context("--startup needs a round")?;
            verdicts.push(Verdict {
                subject: format!("{format} {quality}"),
                measured: Some(time.as_secs_f64()),
                target,
                unit: "s",
                outcome: Outcome::of(time.as_secs_f64() <= target),
                note: String::new(),
            });
        }
    }
    Ok(verdicts)
}

fn time_process(args: &Args, format: Format, quality: Quality) -> Result<Duration> {
    let mut command = Command::new(env::current_exe()?);
    command
        .env("MESA_SHADER_CACHE_DISABLE", "true")
        .args([format!("--first-result={format}"), format!("--quality={quality}")])
        .args(args.lanes.map(|lanes| format!("--lanes={lanes}")));
    let start = Instant::now();
    let status = command.status()?;
    ensure!(status.success(), "the first {format} {quality} result failed with {status}");
    Ok(start.elapsed())
}

/// The work of the timed process. The texels are noise, so that no stage is left idle. A 3D
/// footprint gets a volume that is one block deep.
pub fn first_result(args: &Args, format: Format) -> Result<()> {
    let shape = Shape::new(SIDE, SIDE).depth(format.block_size()[2]);
    let noise = (0..SIDE * SIDE * shape.depth * 4)
        .map(|i| (i.wrapping_mul(i).wrapping_mul(0x9e37_79b9) >> 24) as u8);
    let texture = Texture::new(shape, TexelFormat::Rgba8, vec![noise.collect()])?;
    let encoder = ours::encoder(Path::GpuUpload, &LazyGpu::default())?;
    encoder.encode(&texture, &args.settings(format, args.qualities()[0]))?;
    Ok(())
}
