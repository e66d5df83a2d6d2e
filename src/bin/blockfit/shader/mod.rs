//! `blockfit shader`: writes the shaders that a hardware adapter gets, and a manifest of them.

#[cfg(feature = "gpu")]
mod export;
#[cfg(feature = "gpu")]
mod translate;

use std::path::PathBuf;

use blockfit::{ColorSpace, Format, Lanes, MipFilter, Quality, Swizzle, Weights};

#[cfg(feature = "gpu")]
pub use export::run;

const VARIANTS: &str = "Variants, as for encode";

#[derive(clap::Args)]
pub struct Args {
    /// The format that the shaders write; see `blockfit encode --help`
    #[arg(short, long)]
    format: Format,

    /// instant, realtime, fast, balanced or best
    #[arg(short, long, default_value_t)]
    quality: Quality,

    /// Also write the shaders that make mip levels and compress them
    #[arg(long)]
    mips: bool,

    /// The shading language
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    language: Language,

    /// The folder to write into. It is made if it is missing
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    /// What the source stores [default: unorm, or float for an HDR format]
    #[arg(long, value_enum, ignore_case = true)]
    source: Option<Source>,

    /// Read a 3D texture, as ASTC's 3D footprints always do
    #[arg(long)]
    volume: bool,

    /// GPU threads per block: 1, 4, 16 or 64 [default: what suits hardware]
    #[arg(long, value_name = "N", help_heading = VARIANTS)]
    lanes: Option<Lanes>,

    /// srgb or linear, for the mip filter [default: srgb for colour formats]
    #[arg(long, value_name = "SPACE", help_heading = VARIANTS)]
    color_space: Option<ColorSpace>,

    /// box or lanczos
    #[arg(long, value_name = "FILTER", default_value_t, help_heading = VARIANTS)]
    mip_filter: MipFilter,

    /// Keep the share of texels that pass an alpha test at this cutoff, such as 0.5
    #[arg(long, value_name = "CUTOFF", value_parser = crate::encode::cutoff, help_heading = VARIANTS)]
    alpha_coverage: Option<u8>,

    /// The source holds tangent-space normals
    #[arg(long, help_heading = VARIANTS)]
    normal_map: bool,

    /// Where each channel comes from: up to four of r, g, b, a, 0 and 1
    #[arg(long, value_name = "RGBA", help_heading = VARIANTS)]
    swizzle: Option<Swizzle>,

    /// How much each channel's error counts: uniform, perceptual, R,G,B or R,G,B,A
    #[arg(long, help_heading = VARIANTS)]
    weights: Option<Weights>,

    /// For bc7, count a texel's colour error by its alpha
    #[arg(long, help_heading = VARIANTS)]
    alpha_weighted: bool,
}

#[derive(Clone, Copy, Default, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Language {
    #[default]
    Wgsl,
    Hlsl,
    Msl,
    Glsl,
    Spirv,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Source {
    /// A texture of 8-bit values
    Unorm,
    /// A texture of 10-bit values
    Unorm10,
    /// A texture with an sRGB format
    Srgb,
    /// A texture of floats
    Float,
    /// A storage buffer of RGBA8 rows
    Buffer,
}

#[cfg(not(feature = "gpu"))]
pub fn run(_: &Args) -> Result<crate::exit::Exit, crate::exit::Failure> {
    Err(crate::exit::Failure::new("this build has no shaders; enable blockfit's `gpu` feature"))
}
