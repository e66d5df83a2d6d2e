//! Compiles blockfit's shaders for an AMD card, and reports what each would occupy and execute.
//!
//! A software driver rewards things that a GPU punishes, such as large private arrays. Mesa's RADV
//! can compile for a card that is not there, so its figures show these costs on any Linux machine.

mod executed;
mod isa;
mod limits;
mod scalars;
mod spirv;
mod usage;
#[expect(unsafe_code, reason = "wgpu exposes neither the null device nor compiler statistics")]
mod vulkan;

use std::{
    collections::HashSet,
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, Result, ensure};
use blockfit::{Format, Lanes, Mips, Quality, Settings};
use clap::Parser;

use crate::{
    limits::Limits,
    usage::Usage,
    vulkan::{Architecture, Radv},
};

/// Compiles blockfit's shaders for an AMD card. Exits with 1 if one breaks a limit.
#[derive(Parser)]
struct Args {
    /// The card to compile for
    #[arg(short, long, value_enum, default_value = "rdna2")]
    architecture: Architecture,
    /// Only these formats
    #[arg(short, long, value_delimiter = ',')]
    format: Vec<Format>,
    /// Only these presets
    #[arg(short, long, value_delimiter = ',')]
    quality: Vec<Quality>,
    /// Only the pipelines whose name contains this
    #[arg(short, long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    name: String,
    /// Every kind of source for every ASTC footprint, not only for 4x4, 12x12 and 6x6x6
    #[arg(long)]
    all_sources: bool,
    /// GPU threads per block: 1, 4, 16 or 64 [default: what a hardware adapter gets]
    #[arg(long)]
    lanes: Option<Lanes>,
    /// Compile this file's `main` instead, under the limits of the first --quality
    #[arg(long, value_name = "FILE", conflicts_with_all = ["format", "name", "lanes"])]
    wgsl: Option<PathBuf>,
    /// Write each pipeline's machine code and WGSL into this folder
    #[arg(long, value_name = "DIR")]
    isa: Option<PathBuf>,
    /// Print JSON, with every statistic that the driver gives
    #[arg(long)]
    json: bool,
}

/// The threads in a workgroup of an encoding shader.
const GROUP_THREADS: u32 = 64;

struct Pipeline {
    name: String,
    limits: Limits,
    /// The threads that share a block, or `None` for a shader that encodes no block.
    lanes: Option<u32>,
    wgsl: String,
}

fn main() -> ExitCode {
    execute(&Args::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}

fn execute(args: &Args) -> Result<ExitCode> {
    let radv = Radv::open(args.architecture)?;
    let pipelines = pipelines(args)?;
    ensure!(!pipelines.is_empty(), "no pipeline's name contains `{}`", args.name);

    let report = |(index, pipeline): (usize, &Pipeline)| {
        eprintln!("{} of {}: {}", index + 1, pipelines.len(), pipeline.name);
        compile(&radv, pipeline, args.isa.as_deref()).with_context(|| pipeline.name.clone())
    };
    let usages: Vec<Usage> = pipelines.iter().enumerate().map(report).collect::<Result<_>>()?;
    if args.json {
        println!("{}", serde_json::to_string_pretty(&usages)?);
    } else {
        println!("Compiled, not run, for {}.\n", args.architecture.family());
        usage::print_table(&usages);
    }
    let all_fit = usages.iter().all(|usage| usage.broken_limits.is_empty());
    Ok(if all_fit { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn pipelines(args: &Args) -> Result<Vec<Pipeline>> {
    if let Some(path) = &args.wgsl {
        let name = path.display().to_string();
        let wgsl = fs::read_to_string(path).with_context(|| format!("cannot read {name}"))?;
        let quality = args.quality.first().copied().unwrap_or_default();
        return Ok(vec![Pipeline {
            name,
            limits: Limits::of(quality).on(args.architecture),
            lanes: Some(1),
            wgsl,
        }]);
    }
    let is_rdna2 = matches!(args.architecture, Architecture::Rdna2);
    let mut pipelines = Vec::new();
    for &format in or_all(&args.format, Format::ALL) {
        for &quality in or_all(&args.quality, Quality::ALL) {
            let mut settings = Settings::new(format).quality(quality).mips(Mips::Full);
            settings.alpha_coverage = (!format.is_hdr()).then_some(128);
            settings.lanes = args.lanes;
            let shaders = blockfit::internals::shaders(&settings).into_iter();
            let shaders =
                shaders.filter(|shader| args.all_sources || is_typical(format, &shader.name));
            pipelines.extend(shaders.map(|shader| {
                let limits = if shader.task == "encode" {
                    Limits::of_encoder(format, quality, &shader.name, is_rdna2)
                } else {
                    Limits::of(quality)
                };
                Pipeline {
                    limits: limits.on(args.architecture),
                    name: shader.name,
                    lanes: (shader.task == "encode")
                        .then(|| GROUP_THREADS / shader.group_extent.iter().product::<u32>()),
                    wgsl: shader.wgsl,
                }
            }));
        }
    }
    // Formats share the mip shaders. Each is judged once, under the lightest preset that has it.
    let mut seen = HashSet::new();
    pipelines.retain(|pipeline| {
        pipeline.name.contains(&args.name) && seen.insert(pipeline.name.clone())
    });
    Ok(pipelines)
}

/// Every kind of source with every footprint would be thousands of pipelines. So the smallest and
/// largest footprints are compiled for each kind, and the rest for texels from memory.
fn is_typical(format: Format, name: &str) -> bool {
    let from_memory = if format.is_hdr() { "from Halves" } else { "from Buffer" };
    name.ends_with(from_memory)
        || matches!(format.block_size(), [4, 4, 1] | [12, 12, 1] | [6, 6, 6])
}

fn or_all<'a, T>(chosen: &'a [T], all: &'a [T]) -> &'a [T] {
    if chosen.is_empty() { all } else { chosen }
}

fn compile(radv: &Radv, pipeline: &Pipeline, isa_folder: Option<&Path>) -> Result<Usage> {
    let compiled = radv.compile(&spirv::translate(&pipeline.wgsl)?)?;
    if let Some(folder) = isa_folder {
        let words = pipeline.name.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty());
        let stem = folder.join(words.collect::<Vec<_>>().join("-"));
        fs::create_dir_all(folder)
            .and_then(|()| fs::write(stem.with_extension("s"), &compiled.isa))
            .and_then(|()| fs::write(stem.with_extension("wgsl"), &pipeline.wgsl))
            .with_context(|| format!("cannot write into {}", folder.display()))?;
    }
    Usage::new(&pipeline.name, pipeline.limits, pipeline.lanes, compiled)
}
