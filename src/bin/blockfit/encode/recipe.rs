//! The arguments that decide a texture's bytes, and the settings that follow from them.

use std::num::NonZeroU32;

use blockfit::{
    AlphaMode, ColorSpace, Edges, Footprint, Format, Lanes, MipFilter, Mips, Quality, SaveOptions,
    Settings, Swizzle, Weights,
};

use super::size::SizeArgs;
use crate::exit::Failure;

const MIPS: &str = "Mips";
const COLOR: &str = "Colour and alpha";
const FILE: &str = "Container";

// The record knows the settings by their `Debug` text.
#[derive(clap::Args, Debug)]
pub struct Recipe {
    #[arg(short, long, help = format_help(), long_help = long_format_help())]
    pub format: Format,

    /// instant, realtime, fast, balanced or best
    ///
    /// A preset is a fixed search, never a time limit, so it gives the same bytes on any machine.
    #[arg(short, long, default_value_t)]
    quality: Quality,

    /// Make mip levels down to 1×1. Levels that the input has are kept
    #[arg(long, help_heading = MIPS)]
    mips: bool,

    /// As --mips, but no more than this many levels in all
    #[arg(long, value_name = "N", help_heading = MIPS, hide_short_help = true)]
    max_levels: Option<NonZeroU32>,

    /// box or lanczos, for mips and resizing
    #[arg(long, value_name = "FILTER", default_value_t, help_heading = MIPS)]
    mip_filter: MipFilter,

    /// clamp, or wrap for a texture that tiles
    #[arg(long, value_name = "MODE", default_value_t, help_heading = MIPS)]
    edges: Edges,

    /// Keep the share of texels that pass an alpha test at this cutoff, such as 0.5
    #[arg(long, value_name = "CUTOFF", value_parser = cutoff, help_heading = MIPS)]
    alpha_coverage: Option<u8>,

    /// srgb or linear [default: srgb for colour formats]
    ///
    /// This labels the file, and sRGB mips are filtered in linear light. No value is converted. A
    /// container keeps the label that it has, and a float image is linear.
    #[arg(long, value_name = "SPACE", help_heading = COLOR)]
    color_space: Option<ColorSpace>,

    /// Tangent-space normals: linear, unit length on every level, and Z rebuilt where it is absent
    ///
    /// ASTC stores X as luminance and Y as alpha, and KTX2 records the swizzle ra01.
    #[arg(long, help_heading = COLOR)]
    pub normal_map: bool,

    /// Invert green, between OpenGL's and Direct3D's normal maps
    #[arg(long, help_heading = COLOR)]
    pub flip_green: bool,

    /// Where each channel comes from: up to four of r, g, b, a, 0 and 1
    #[arg(long, value_name = "RGBA", help_heading = COLOR)]
    pub swizzle: Option<Swizzle>,

    /// Multiply colour by alpha, and record that in the file
    #[arg(long, help_heading = COLOR, conflicts_with = "alpha_mode")]
    pub premultiply: bool,

    /// What the input's alpha is: straight, premultiplied or data [default: straight]
    ///
    /// In mips, colour counts by straight alpha. Use data for a mask that is packed into alpha. A
    /// file that records premultiplied alpha needs no flag.
    #[arg(long, value_name = "MODE", help_heading = COLOR, hide_short_help = true)]
    alpha_mode: Option<AlphaMode>,

    /// For bc1a, a texel with less alpha than this is transparent [default: 128, or the cutoff of
    /// --alpha-coverage]
    #[arg(long, value_name = "0-255", help_heading = COLOR, hide_short_help = true)]
    alpha_threshold: Option<u8>,

    /// How much each channel's error counts: uniform, perceptual, R,G,B or R,G,B,A [default: uniform]
    #[arg(long, help_heading = COLOR, hide_short_help = true)]
    weights: Option<Weights>,

    /// For bc7, count a texel's colour error by its alpha. Hidden colours are then not kept
    #[arg(long, help_heading = COLOR, hide_short_help = true)]
    alpha_weighted: bool,

    /// For bc7, the steps of simulated annealing, up to 1024 [default: by preset]
    #[arg(long, value_name = "N", hide_short_help = true)]
    anneal: Option<u32>,

    /// Supercompress a KTX2 file with zstd, at a level from 1 to 22, or 9 if none is given
    #[arg(long, value_name = "LEVEL", help_heading = FILE)]
    #[arg(num_args = 0..=1, default_missing_value = "9")]
    zstd: Option<u32>,

    /// Give a DDS file no DX10 header, for old programs. It then has no sRGB label
    #[arg(long, help_heading = FILE, conflicts_with = "zstd")]
    dds_legacy: bool,

    #[command(flatten)]
    pub size: SizeArgs,
}

/// What an input says about its texels.
#[derive(Clone, Copy, Default)]
pub struct Labels {
    pub color_space: Option<ColorSpace>,
    pub premultiplied: bool,
}

impl Recipe {
    /// The colour space that the flag, or else the input, says that its values are in.
    pub fn label(&self, labels: &Labels) -> Option<ColorSpace> {
        self.color_space.or(labels.color_space)
    }

    /// The settings for one input, once it has been swizzled and premultiplied.
    pub fn settings(
        &self,
        labels: Labels,
        lanes: Option<Lanes>,
    ) -> Result<Settings, blockfit::Error> {
        let mut settings = Settings::new(self.format).quality(self.quality);
        let recorded = labels.color_space.filter(|_| self.format.has_srgb());
        settings.color_space = recorded.unwrap_or(settings.color_space);
        settings =
            settings.normal_map(self.normal_map).mip_filter(self.mip_filter).edges(self.edges);
        settings.color_space = self.color_space.unwrap_or(settings.color_space);
        settings.weights = self.weights.unwrap_or(settings.weights);
        settings.alpha_weighted = self.alpha_weighted;
        settings.anneal = self.anneal;
        settings.alpha_coverage = self.alpha_coverage;
        let threshold = self.alpha_threshold.or(self.alpha_coverage);
        settings.alpha_threshold = threshold.unwrap_or(settings.alpha_threshold);
        // BC6H drops alpha, and takes no label about it.
        let drops_alpha = self.format.is_hdr() && self.format.channels() < 4;
        let premultiplied = (self.premultiply || (labels.premultiplied && !drops_alpha))
            .then_some(AlphaMode::Premultiplied);
        settings.alpha_mode = self.alpha_mode.or(premultiplied).unwrap_or_default();
        settings.mips = self.mips();
        settings.lanes = lanes;
        if self.format.is_hdr() && (self.swizzle.is_some() || self.flip_green) {
            // Both are done to bytes before the encode. Any swizzle gets the format's refusal.
            settings.swizzle = "0".parse()?;
        }
        settings.validate().map(|()| settings)
    }

    pub fn mips(&self) -> Mips {
        match self.max_levels {
            Some(levels) => Mips::AtMost(levels.get()),
            None if self.mips => Mips::Full,
            None => Mips::Keep,
        }
    }

    /// Checks what does not depend on an input.
    pub fn check(&self) -> Result<(), Failure> {
        if self.premultiply && self.format.is_hdr() {
            return Err(Failure::usage(format!(
                "--premultiply works on bytes, so it cannot be used with {}; premultiply the source, \
                 and give --alpha-mode premultiplied",
                self.format
            )));
        }
        self.settings(Labels::default(), None).map(drop).map_err(Failure::usage)
    }

    pub fn save_options(&self) -> SaveOptions {
        let mut options = SaveOptions::default().dds_legacy(self.dds_legacy);
        options.zstd = self.zstd;
        options
    }
}

fn format_help() -> String {
    let names: Vec<String> = Format::BC.iter().map(Format::to_string).collect();
    format!(
        "The format to write: {}, or ASTC as in astc-6x6, astc-6x6-hdr, astc-4x4x4",
        names.join(", ")
    )
}

fn long_format_help() -> String {
    let [flat, deep] = [false, true].map(|is_3d| {
        let footprints = Footprint::ALL.iter().filter(|footprint| footprint.is_3d() == is_3d);
        footprints.map(Footprint::to_string).collect::<Vec<_>>().join(", ")
    });
    format!(
        "{}\n\nAn ASTC block is 128 bits, so a larger footprint makes a smaller file. The 2D \
         footprints are {flat}; on a volume they encode each slice by itself. The 3D footprints, \
         which few GPUs sample, are {deep}. Each also has an -hdr form.",
        format_help()
    )
}

/// The least byte that passes a cutoff from 0 to 1.
pub fn cutoff(text: &str) -> Result<u8, &'static str> {
    let cutoff = text.parse::<f64>().ok().filter(|&cutoff| cutoff > 0.0 && cutoff <= 1.0);
    cutoff.map(|cutoff| (cutoff * 255.0).ceil() as u8).ok_or("use a number above 0 and up to 1")
}
