//! Times one preset at each lane count.
//!
//! The image starts as one tile and grows until a run is long enough to time, so that no submission
//! is long enough to lose the device.

use std::time::{Duration, Instant};

use blockfit::{Device, Encoder, Lanes, Quality, Settings, SourceFormat, internals};

use super::{
    report::{Figures, Row},
    rig::{Outcome, Rig, Time},
    tile::Tile,
};
use crate::exit::Failure;

const LONG_ENOUGH: Duration = Duration::from_millis(20);
const MOST_TEXELS: u32 = 4096 * 4096;

/// The median is taken of this many runs, or of as many as start within `PATIENCE`.
const RUNS: usize = 7;
const PATIENCE: Duration = Duration::from_secs(1);

/// A row for each shader that `wishes` lead to. Each is measured when it is asked for.
pub fn rows<'a>(
    rig: &'a Rig,
    tile: &'a Tile,
    quality: Quality,
    wishes: &[Lanes],
) -> Result<impl Iterator<Item = Row> + 'a, Failure> {
    let settings = Settings::new(tile.format).quality(quality);
    let expected = Encoder::new(Device::Cpu).and_then(|cpu| cpu.encode(&tile.texture, &settings));
    let expected = expected.map_err(Failure::new)?;
    let count = |settings: &Settings| internals::lane_count(settings, rig.adapter.software);
    let usual = count(&settings);
    let mut variants: Vec<_> = wishes.iter().map(|&wish| settings.clone().lanes(wish)).collect();
    variants.sort_by_key(count);
    variants.dedup_by_key(|settings| count(settings));
    Ok(variants.into_iter().map(move |settings| {
        let outcome = measure(rig, tile, &settings, &expected.levels()[0]);
        Row::new(&settings, count(&settings), count(&settings) == usual, outcome)
    }))
}

fn measure(rig: &Rig, tile: &Tile, settings: &Settings, expected: &[u8]) -> Outcome<Figures> {
    let [width, height, depth] = tile.size();
    let (source, longest) = match depth {
        1 => (SourceFormat::Texture(tile.stored_format), rig.limits.max_texture_dimension_2d),
        _ => (SourceFormat::Volume(tile.stored_format), rig.limits.max_texture_dimension_3d),
    };
    let texels = |repeats: u32| width * height * depth * repeats * repeats;

    // Some drivers finish compiling only at the first dispatch.
    let start = Instant::now();
    rig.encoder.prepare(source, settings)?;
    let (mut repeats, mut trial) = (1, rig.trial(tile, 1, settings)?);
    trial.run()?;
    let first_result_seconds = start.elapsed().as_secs_f64();

    while texels(2 * repeats) <= MOST_TEXELS
        && 2 * repeats * width <= longest
        && trial.run()?.clock < LONG_ENOUGH
    {
        repeats *= 2;
        trial = rig.trial(tile, repeats, settings)?;
    }
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < RUNS && start.elapsed() < PATIENCE {
        times.push(trial.run()?);
    }
    if let Some([x, y]) = tile.first_difference(expected, &trial.blocks()?, repeats) {
        return Err(format!("block ({x}, {y}) differs from the CPU's").into());
    }
    let (time, timer) = median(&times);
    Ok(Figures {
        mpx_per_second: f64::from(texels(repeats)) / 1e6 / time.as_secs_f64(),
        timer,
        texels: texels(repeats),
        first_result_seconds,
    })
}

/// By timestamps if every run has them, with the timer's name.
fn median(times: &[Time]) -> (Duration, &'static str) {
    let timestamps: Option<Vec<_>> = times.iter().map(|time| time.timestamps).collect();
    let (mut times, timer) = match timestamps {
        Some(passes) => (passes, "timestamps"),
        None => (times.iter().map(|time| time.clock).collect(), "clock"),
    };
    times.sort();
    (times[times.len() / 2], timer)
}
