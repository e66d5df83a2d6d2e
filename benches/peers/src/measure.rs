//! The measuring loop.
//!
//! Image by image, every contender first encodes once, untimed: that warms it up and gives the
//! blocks to score. Then they take turns, round after round, so that a drift in the machine's speed
//! reaches them all. A contender's time for the set is the sum of its median for each image.

use std::{
    collections::{BTreeMap, HashMap},
    hint::black_box,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use blockfit::Quality;
use serde::Serialize;

use crate::{
    contender::{Contender, Path, Run},
    corpus::{Image, Set},
    score,
};

/// What one contender reached on one set.
#[derive(Serialize)]
pub struct Figures {
    pub name: String,
    pub path: Path,
    #[serde(skip)]
    pub quality: Option<Quality>,
    pub psnr: f64,
    /// Absent when no round was timed.
    pub mpx_per_second: Option<f64>,
    pub psnr_by_image: BTreeMap<String, f64>,
}

/// What one contender reached on one image.
struct Sample {
    psnr: f64,
    time: Option<Duration>,
}

pub fn run(format: &str, set: &Set, all: &[Contender], rounds: usize) -> Result<Vec<Figures>> {
    let by_image = set.images.iter().map(|image| {
        run_image(format, image, all, rounds).with_context(|| format!("{format}, {}", image.name))
    });
    let by_image: Vec<Vec<Sample>> = by_image.collect::<Result<_>>()?;
    let figures = all.iter().enumerate().map(|(i, contender)| {
        let samples: Vec<&Sample> = by_image.iter().map(|samples| &samples[i]).collect();
        summarise(contender, set, &samples)
    });
    Ok(figures.collect())
}

fn run_image(format: &str, image: &Image, all: &[Contender], rounds: usize) -> Result<Vec<Sample>> {
    let mut runs: Vec<Run> = all.iter().map(|c| (c.prepare)(image)).collect::<Result<_>>()?;
    let outputs: Vec<Vec<u8>> = runs.iter_mut().map(|run| run()).collect::<Result<_>>()?;
    check_paths_agree(all, &outputs)?;

    let mut times = vec![Vec::new(); all.len()];
    for _ in 0..rounds {
        for (i, run) in runs.iter_mut().enumerate() {
            let start = Instant::now();
            let blocks = black_box(run()?);
            times[i].push(start.elapsed());
            ensure!(blocks == outputs[i], "{} changed its bytes between rounds", all[i].name);
        }
    }
    let samples = outputs.iter().zip(times).map(|(blocks, times)| {
        Ok(Sample { psnr: score::psnr(format, image, blocks)?, time: median(times) })
    });
    samples.collect()
}

/// A preset has one PSNR because it has one output, which is checked here.
fn check_paths_agree(all: &[Contender], outputs: &[Vec<u8>]) -> Result<()> {
    let mut first = HashMap::new();
    for (ours, blocks) in all.iter().zip(outputs).filter(|(c, _)| c.quality.is_some()) {
        let (path, expected) = *first.entry(ours.quality).or_insert((ours.path, blocks));
        ensure!(blocks == expected, "{} differs between {path} and {}", ours.name, ours.path);
    }
    Ok(())
}

fn summarise(contender: &Contender, set: &Set, samples: &[&Sample]) -> Figures {
    let texels: usize = set.images.iter().map(Image::texels).sum();
    let time: Option<Duration> = samples.iter().map(|sample| sample.time).sum();
    let names = set.images.iter().map(|image| image.name.clone());
    Figures {
        name: contender.name.clone(),
        path: contender.path,
        quality: contender.quality,
        psnr: samples.iter().map(|sample| sample.psnr).sum::<f64>() / samples.len() as f64,
        mpx_per_second: time.map(|time| texels as f64 / 1e6 / time.as_secs_f64()),
        psnr_by_image: names.zip(samples.iter().map(|sample| sample.psnr)).collect(),
    }
}

pub fn median(mut times: Vec<Duration>) -> Option<Duration> {
    times.sort();
    let last = times.len().checked_sub(1)?;
    Some((times[last / 2] + times[times.len() / 2]) / 2)
}
