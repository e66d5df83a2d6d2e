//! `blockfit bench`: the speed of every shader on this machine's GPU, and whether its bytes are right.
//!
//! The GPU compresses a `tile` of made-up texels, repeated until the work is long enough to time.
//! The CPU compresses the tile once, which gives every block that the GPU should have made.

#[cfg(feature = "gpu")]
mod measure;
#[cfg(feature = "gpu")]
mod report;
#[cfg(feature = "gpu")]
mod rig;
#[cfg(feature = "gpu")]
mod tile;

use blockfit::{Format, Lanes, Quality};

use crate::exit::{Exit, Failure};

const USUAL_FORMATS: &str = "bc1,bc1a,bc2,bc3,bc4,bc4s,bc5,bc5s,bc6h,bc6hs,bc7,astc-4x4,astc-6x6,\
                             astc-8x8,astc-12x12,astc-4x4-hdr,astc-4x4x4";

#[derive(clap::Args)]
pub struct Args {
    /// Only these formats, or `all` [default: every BC format, and six of ASTC]
    #[arg(
        short,
        long,
        value_delimiter = ',',
        value_parser = formats,
        default_value = USUAL_FORMATS,
        hide_default_value = true
    )]
    format: Vec<&'static [Format]>,

    /// Only these presets [default: all]
    #[arg(short, long, value_delimiter = ',')]
    quality: Vec<Quality>,

    /// Only these numbers of GPU threads per block, or the nearest that a shader has [default: all]
    #[arg(long, value_name = "N", value_delimiter = ',')]
    lanes: Vec<Lanes>,

    /// Take the adapter whose name holds this text; see `blockfit devices`
    #[arg(long, value_name = "NAME")]
    adapter: Option<String>,

    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

fn formats(name: &str) -> Result<&'static [Format], blockfit::Error> {
    if name.eq_ignore_ascii_case("all") {
        return Ok(Format::ALL);
    }
    let format = name.parse()?;
    Ok(Format::ALL.chunks(1).find(|one| one[0] == format).unwrap_or_default())
}

#[cfg(not(feature = "gpu"))]
pub fn run(_: &Args) -> Result<Exit, Failure> {
    Err(Failure::new(blockfit::GpuError::NotBuilt))
}

#[cfg(feature = "gpu")]
pub fn run(args: &Args) -> Result<Exit, Failure> {
    let rig = rig::Rig::open(args.adapter.as_deref())?;
    let mut report = report::Report::start(&rig.adapter, args.json)?;
    let qualities = if args.quality.is_empty() { Quality::ALL } else { &args.quality };
    let lanes = if args.lanes.is_empty() { Lanes::ALL } else { &args.lanes };
    for &format in args.format.iter().copied().flatten() {
        let tile = tile::Tile::new(format);
        for &quality in qualities {
            for row in measure::rows(&rig, &tile, quality, lanes)? {
                report.add(row)?;
            }
        }
    }
    report.finish()
}
