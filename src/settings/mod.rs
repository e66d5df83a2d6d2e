//! What the caller asks of an encode.

mod key;
mod mips;
mod swizzle;

use std::{fmt, str::FromStr};

pub use mips::{AlphaMode, Edges, MipFilter, Mips};
pub use swizzle::Swizzle;

use crate::{Error, Format};

/// Gives a field-less enum its list of values, and names that print and parse.
macro_rules! named_values {
    ($type:ident, $kind:literal, { $($variant:ident => $name:literal),+ $(,)? }) => {
        impl $type {
            /// Every value, in order.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $name),+ })
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                match name.to_ascii_lowercase().as_str() {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(Error::UnknownName {
                        kind: $kind,
                        name: name.to_owned(),
                        known: [$($name),+].join(", "),
                    }),
                }
            }
        }
    };
}
use named_values;

/// How hard the encoder searches. A preset is a fixed search, never a time limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Quality {
    /// One mode and no search, for every frame on a phone.
    // The other presets keep the numbers that a cast gives.
    Instant = -1,
    /// Light enough to run every frame.
    Realtime,
    /// For previews and loading screens.
    Fast,
    /// The quality of offline encoders.
    #[default]
    Balanced,
    /// The lowest error that blockfit can reach.
    Best,
}
named_values!(Quality, "quality", {
    Instant => "instant", Realtime => "realtime", Fast => "fast", Balanced => "balanced", Best => "best",
});

/// How a sampler reads the stored values. It is a label: no value is converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColorSpace {
    /// Colour channels are sRGB-encoded; alpha is linear.
    Srgb,
    /// Every channel is read as it is stored.
    Linear,
}
named_values!(ColorSpace, "colour space", { Srgb => "srgb", Linear => "linear" });

/// How many GPU threads share the search of one block. It changes the speed, never the bytes.
///
/// A shader that lacks the count takes the next one that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lanes {
    /// A thread per block.
    One,
    /// Four threads per block, which only the small ASTC footprints can use.
    Four,
    /// A thread per texel of a 4×4 block.
    Sixteen,
    /// A whole workgroup per block.
    SixtyFour,
}
named_values!(Lanes, "lane count", { One => "1", Four => "4", Sixteen => "16", SixtyFour => "64" });

impl Lanes {
    /// The number of threads.
    pub const fn count(self) -> u32 {
        match self {
            Self::One => 1,
            Self::Four => 4,
            Self::Sixteen => 16,
            Self::SixtyFour => 64,
        }
    }
}

/// Where an [`Encoder`](crate::Encoder) runs. The bytes are the same everywhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Device {
    /// A hardware GPU if there is one, else the CPU path, which beats a software driver.
    #[default]
    Auto,
    /// Any adapter, software included. It is an error if there is none.
    Gpu,
    /// The CPU path.
    Cpu,
}
named_values!(Device, "device", { Auto => "auto", Gpu => "gpu", Cpu => "cpu" });

/// How much the squared error of red, green, blue and alpha each counts.
///
/// Only the ratios matter. They are kept as whole 32nds of the largest weight, so that the error
/// is an integer on every device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Weights([u8; 4]);

impl Weights {
    /// The largest stored weight.
    pub(crate) const MAX: u8 = 32;

    /// Every channel counts the same, which gives the highest PSNR.
    pub const UNIFORM: Self = Self([1; 4]);

    /// Colours count by their share of Rec. 601 luma, and alpha as much as green.
    pub const PERCEPTUAL: Self = Self([16, 32, 6, 32]);

    /// Weights in any unit. A weight of 0 makes the search ignore that channel.
    ///
    /// # Errors
    /// If a weight is negative or not finite, or if red, green and blue are all 0.
    pub fn new(red: f32, green: f32, blue: f32, alpha: f32) -> Result<Self, Error> {
        let given = [red, green, blue, alpha];
        if given.iter().any(|w| !w.is_finite() || *w < 0.0) || red + green + blue == 0.0 {
            return Err(Error::BadWeights { given });
        }
        let largest = given.into_iter().fold(0.0, f32::max);
        let steps = |w: f32| (w / largest * f32::from(Self::MAX)).round() as u8;
        let whole = given.map(|w| steps(w).max(u8::from(w > 0.0)));
        Ok(if whole == [Self::MAX; 4] { Self::UNIFORM } else { Self(whole) })
    }

    /// The whole numbers that the search uses, for red, green, blue and alpha.
    pub(crate) const fn to_array(self) -> [u8; 4] {
        self.0
    }
}

impl Default for Weights {
    fn default() -> Self {
        Self::UNIFORM
    }
}

/// A name, or the whole numbers that the search uses. [`FromStr`] reads it back.
impl fmt::Display for Weights {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::UNIFORM => f.pad("uniform"),
            Self::PERCEPTUAL => f.pad("perceptual"),
            Self([red, green, blue, alpha]) => f.pad(&format!("{red},{green},{blue},{alpha}")),
        }
    }
}

/// Reads `uniform`, `perceptual`, `R,G,B` or `R,G,B,A`. Alpha defaults to the largest weight.
impl FromStr for Weights {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers: Result<Vec<f32>, _> = text.split(',').map(|n| n.trim().parse()).collect();
        match (text.to_ascii_lowercase().as_str(), numbers.as_deref()) {
            ("uniform", _) => Ok(Self::UNIFORM),
            ("perceptual", _) => Ok(Self::PERCEPTUAL),
            (_, Ok(&[r, g, b])) => Self::new(r, g, b, r.max(g).max(b)),
            (_, Ok(&[r, g, b, a])) => Self::new(r, g, b, a),
            _ => Err(Error::UnknownName {
                kind: "weights",
                name: text.to_owned(),
                known: "uniform, perceptual, or three or four numbers such as 3,6,1".to_owned(),
            }),
        }
    }
}

/// The format to write and how to search for it. Each field has a method that sets it.
///
/// ```
/// use blockfit::{ColorSpace, Format, Mips, Quality, Settings};
///
/// let leaves = Settings::new(Format::Bc3).quality(Quality::Fast).mips(Mips::Full).alpha_coverage(128);
/// assert_eq!(leaves.color_space, ColorSpace::Srgb);
/// leaves.validate()?;
///
/// let wrong = Settings::new(Format::Bc5).color_space(ColorSpace::Srgb);
/// assert!(wrong.validate().is_err());
/// # Ok::<(), blockfit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Settings {
    /// The format to write.
    pub format: Format,
    /// The preset. The default is [`Quality::Balanced`].
    pub quality: Quality,
    /// The label of the result. The default is [`Format::default_color_space`].
    pub color_space: ColorSpace,
    /// How much each channel's error counts. The default is [`Weights::UNIFORM`].
    pub weights: Weights,
    /// For [`Format::Bc1a`], a texel with less alpha than this is transparent. The default is 128.
    pub alpha_threshold: u8,
    /// For [`Format::Bc7`], whether a texel's colour error counts by its alpha, as it does once it
    /// is blended. The colour under transparent texels is then not kept. The default is `false`.
    pub alpha_weighted: bool,
    /// For [`Format::Bc7`], the steps of simulated annealing for each line of a block's best modes,
    /// up to [`Settings::MAX_ANNEAL`]. By default the preset decides.
    pub anneal: Option<u32>,
    /// Which source channel feeds each channel. The default is [`Swizzle::IDENTITY`].
    pub swizzle: Swizzle,
    /// Which mip levels the result has. The default is [`Mips::Keep`].
    pub mips: Mips,
    /// How mip levels are made. The default is [`MipFilter::Lanczos`].
    pub mip_filter: MipFilter,
    /// What the filter finds past an edge. The default, and the rule for cubes, is [`Edges::Clamp`].
    pub edges: Edges,
    /// What alpha means. The default is [`AlphaMode::Straight`].
    pub alpha_mode: AlphaMode,
    /// The least alpha that passes the renderer's alpha test, from 1. If it is set, the levels that
    /// are made have the same share of passing texels as level 0.
    pub alpha_coverage: Option<u8>,
    /// Whether red, green and blue are a tangent-space normal. The levels that are made then have
    /// unit length, as [`Texture::normalize`](crate::Texture::normalize) gives to level 0.
    pub normal_map: bool,
    /// GPU threads per block. By default the preset and the kind of adapter decide.
    pub lanes: Option<Lanes>,
}

impl Settings {
    /// The most steps of annealing. More would make single submissions too long for slow GPUs.
    pub const MAX_ANNEAL: u32 = 1024;

    /// The defaults for `format`.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            quality: Quality::default(),
            color_space: format.default_color_space(),
            weights: Weights::UNIFORM,
            alpha_threshold: 128,
            alpha_weighted: false,
            anneal: None,
            swizzle: Swizzle::IDENTITY,
            mips: Mips::Keep,
            mip_filter: MipFilter::default(),
            edges: Edges::default(),
            alpha_mode: AlphaMode::default(),
            alpha_coverage: None,
            normal_map: false,
            lanes: None,
        }
    }

    /// Sets the preset.
    #[must_use]
    pub fn quality(self, quality: Quality) -> Self {
        Self { quality, ..self }
    }

    /// Sets the label of the result.
    #[must_use]
    pub fn color_space(self, color_space: ColorSpace) -> Self {
        Self { color_space, ..self }
    }

    /// Sets how much each channel's error counts.
    #[must_use]
    pub fn weights(self, weights: Weights) -> Self {
        Self { weights, ..self }
    }

    /// Sets the least alpha that [`Format::Bc1a`] keeps opaque.
    #[must_use]
    pub fn alpha_threshold(self, alpha_threshold: u8) -> Self {
        Self { alpha_threshold, ..self }
    }

    /// Sets whether a texel's colour error counts by its alpha.
    #[must_use]
    pub fn alpha_weighted(self, alpha_weighted: bool) -> Self {
        Self { alpha_weighted, ..self }
    }

    /// Sets the steps of simulated annealing.
    #[must_use]
    pub fn anneal(self, steps: u32) -> Self {
        Self { anneal: Some(steps), ..self }
    }

    /// Sets which source channel feeds each channel.
    #[must_use]
    pub fn swizzle(self, swizzle: Swizzle) -> Self {
        Self { swizzle, ..self }
    }

    /// Sets which mip levels the result has.
    #[must_use]
    pub fn mips(self, mips: Mips) -> Self {
        Self { mips, ..self }
    }

    /// Sets how mip levels are made.
    #[must_use]
    pub fn mip_filter(self, mip_filter: MipFilter) -> Self {
        Self { mip_filter, ..self }
    }

    /// Sets what the filter finds past an edge.
    #[must_use]
    pub fn edges(self, edges: Edges) -> Self {
        Self { edges, ..self }
    }

    /// Sets what alpha means.
    #[must_use]
    pub fn alpha_mode(self, alpha_mode: AlphaMode) -> Self {
        Self { alpha_mode, ..self }
    }

    /// Keeps the share of texels with at least this alpha the same on every level that is made.
    #[must_use]
    pub fn alpha_coverage(self, cutoff: u8) -> Self {
        Self { alpha_coverage: Some(cutoff), ..self }
    }

    /// Sets whether the texture is a normal map. If so, the colour space becomes linear.
    #[must_use]
    pub fn normal_map(self, normal_map: bool) -> Self {
        let color_space = if normal_map { ColorSpace::Linear } else { self.color_space };
        Self { normal_map, color_space, ..self }
    }

    /// Sets the GPU threads per block.
    #[must_use]
    pub fn lanes(self, lanes: Lanes) -> Self {
        Self { lanes: Some(lanes), ..self }
    }

    /// Checks that the settings fit together. Every encode does this first.
    ///
    /// # Errors
    /// If the format lacks an sRGB form or an option that the settings ask for, a value is out of
    /// range, or two settings exclude each other.
    pub fn validate(&self) -> Result<(), Error> {
        self.color_space.check(self.format)?;
        let (bc7, hdr) = (self.format == Format::Bc7, self.format.is_hdr());
        let premultiplied = self.alpha_mode == AlphaMode::Premultiplied;
        let lacking = [
            ("annealing", self.anneal.is_some() && !bc7),
            ("alpha-weighted colour", self.alpha_weighted && !bc7),
            ("swizzle", self.swizzle != Swizzle::IDENTITY && hdr),
            ("normal maps", self.normal_map && hdr),
            ("alpha", premultiplied && hdr && self.format.channels() < 4),
            ("alpha coverage", self.alpha_coverage.is_some() && hdr),
        ];
        if let Some((option, _)) = lacking.into_iter().find(|&(_, asked)| asked) {
            return Err(Error::NoSuchOption { format: self.format, option });
        }
        Error::check_range(
            "number of annealing steps",
            self.anneal.unwrap_or(0),
            0,
            Self::MAX_ANNEAL,
        )?;
        Error::check_range("alpha cutoff", self.alpha_coverage.unwrap_or(1).into(), 1, 255)?;
        if let Mips::AtMost(levels) = self.mips {
            Error::check_range("level count", levels, 1, u32::MAX)?;
        }
        let (first, second) = if self.normal_map && self.color_space == ColorSpace::Srgb {
            ("a normal map", "the sRGB colour space")
        } else if self.normal_map && premultiplied {
            ("a normal map", "premultiplied alpha")
        } else if self.alpha_coverage.is_some() && premultiplied {
            ("alpha coverage", "premultiplied alpha")
        } else {
            return Ok(());
        };
        Err(Error::Conflict { first, second })
    }
}

impl ColorSpace {
    pub(crate) fn check(self, format: Format) -> Result<(), Error> {
        if self == Self::Srgb && !format.has_srgb() {
            return Err(Error::NoSrgb { format });
        }
        Ok(())
    }
}
