//! Draws quality against speed from the reports of `--json`, with a panel for each format and set.

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use plotters::{coord::Shift, prelude::*};
use serde::Deserialize;

const COLUMNS: usize = 3;
const PANEL: (u32, u32) = (340, 250);
const LEGEND: u32 = 50;

/// The start of an encoder's name, its path, and its label and colour.
const CURVES: &[(&str, &str, &str, RGBColor)] = &[
    ("blockfit", "cpu-1", "blockfit, one thread", RGBColor(0, 90, 200)),
    ("blockfit", "gpu", "blockfit, wgpu", RGBColor(0, 180, 220)),
    ("block_compression", "gpu", "block_compression, wgpu", RGBColor(230, 150, 0)),
    ("ispc", "cpu-1", "ISPC", RGBColor(210, 50, 30)),
    ("texpresso", "cpu-1", "texpresso", RGBColor(0, 140, 80)),
    ("compressonator", "cpu-1", "Compressonator", RGBColor(140, 90, 40)),
    ("bc7e", "cpu-1", "bc7e", RGBColor(150, 60, 180)),
    ("bc7f", "cpu-1", "bc7f", RGBColor(230, 110, 170)),
    ("astcenc", "cpu-1", "astcenc", RGBColor(70, 70, 70)),
];

#[derive(Deserialize)]
struct Report {
    adapter: Option<Adapter>,
    suites: Vec<Suite>,
}

#[derive(Deserialize)]
struct Adapter {
    name: String,
    software: bool,
}

#[derive(Deserialize)]
struct Suite {
    format: String,
    set: String,
    figures: Vec<Point>,
}

#[derive(Deserialize)]
struct Point {
    name: String,
    path: String,
    psnr: f64,
    mpx_per_second: f64,
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

pub fn draw(reports: &[PathBuf], output: &Path) -> Result<()> {
    let (mut suites, mut adapter) = (Vec::new(), None);
    for path in reports {
        let read = || Ok::<Report, anyhow::Error>(serde_json::from_slice(&fs::read(path)?)?);
        let report = read().with_context(|| format!("{} is no timed report", path.display()))?;
        suites.extend(report.suites.into_iter().filter(|suite| !suite.figures.is_empty()));
        adapter = adapter.or(report.adapter);
    }
    ensure!(!suites.is_empty(), "the reports hold no figures");
    let rows = suites.len().div_ceil(COLUMNS);
    let size = (PANEL.0 * COLUMNS as u32, PANEL.1 * rows as u32 + LEGEND);
    let page = SVGBackend::new(output, size).into_drawing_area();
    page.fill(&WHITE)?;
    let (top, panels) = page.split_vertically(LEGEND);
    draw_legend(&top, adapter)?;
    for (area, suite) in panels.split_evenly((rows, COLUMNS)).iter().zip(&suites) {
        draw_panel(area, suite)?;
    }
    Ok(page.present()?)
}

fn draw_legend(area: &Area, adapter: Option<Adapter>) -> Result<()> {
    let mut title =
        "dB against Mpx/s. Peers other than block_compression run on one thread.".to_owned();
    if let Some(Adapter { name, software }) = adapter {
        title += &format!(" wgpu is {name}{}.", if software { ", a software driver" } else { "" });
    }
    area.draw(&Text::new(title, (10, 6), ("sans-serif", 16)))?;
    let mut x = 15;
    for &(.., label, color) in CURVES {
        area.draw(&Circle::new((x, 36), 4, color.filled()))?;
        area.draw(&Text::new(label, (x + 9, 30), ("sans-serif", 15)))?;
        x += 30 + 7 * label.len() as i32;
    }
    Ok(())
}

fn draw_panel(area: &Area, suite: &Suite) -> Result<()> {
    let curves = CURVES.iter().map(|&(name, path, _, color)| {
        let own = suite.figures.iter().filter(|it| it.name.starts_with(name) && it.path == path);
        (own.map(|point| (point.mpx_per_second, point.psnr)).collect::<Vec<_>>(), color)
    });
    let span = |axis: fn(&(f64, f64)) -> f64| {
        let values = curves.clone().flat_map(|(points, _)| points).map(|point| axis(&point));
        values.fold((f64::MAX, f64::MIN), |(low, high), it| (low.min(it), high.max(it)))
    };
    let ((slowest, fastest), (worst, best)) = (span(|point| point.0), span(|point| point.1));
    let margin = 0.08 * (best - worst) + 0.01;
    let mut chart = ChartBuilder::on(area)
        .caption(format!("{} on {}", suite.format, suite.set), ("sans-serif", 17))
        .margin(8)
        .x_label_area_size(22)
        .y_label_area_size(40)
        .build_cartesian_2d(
            (slowest / 1.5..fastest * 1.5).log_scale(),
            worst - margin..best + margin,
        )?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .y_labels(6)
        .label_style(("sans-serif", 14))
        .x_label_formatter(&|speed| format!("{}", *speed as f32))
        .draw()?;
    for (points, color) in curves {
        chart.draw_series(LineSeries::new(points, color.filled()).point_size(3))?;
    }
    Ok(())
}
