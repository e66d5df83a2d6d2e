//! The choices about mip levels.

use std::{fmt, str::FromStr};

use super::named_values;
use crate::{Error, Shape};

/// Which mip levels the result has. Levels that the source has are always taken as they are, and
/// the missing ones are made from the last of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mips {
    /// Those of the source, and no more.
    #[default]
    Keep,
    /// All of them, down to 1×1.
    Full,
    /// As [`Full`](Self::Full), but no more than this many, level 0 included.
    AtMost(u32),
}

impl Mips {
    /// The levels of the result, for a source of this shape.
    pub fn levels(self, source: Shape) -> u32 {
        match self {
            Self::Keep => source.levels,
            Self::Full => source.full_levels(),
            Self::AtMost(levels) => source.full_levels().min(levels),
        }
    }
}

/// How a mip level is made from the one above it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MipFilter {
    /// The mean of the area that a texel covers. It is the fastest, and never overshoots.
    Box,
    /// A sinc in a Lanczos window of two lobes. It is sharper, and aliases less.
    #[default]
    Lanczos,
}
named_values!(MipFilter, "filter", { Box => "box", Lanczos => "lanczos" });

/// What the mip filter finds past the edge of an image.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edges {
    /// The last texel again.
    #[default]
    Clamp,
    /// The other side, for a texture that tiles.
    Wrap,
}
named_values!(Edges, "edge mode", { Clamp => "clamp", Wrap => "wrap" });

/// What alpha means. It is a label and a rule for making mip levels: no value is converted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AlphaMode {
    /// Opacity. In mip levels a colour counts by its alpha, if the format stores alpha and is not
    /// an HDR format.
    #[default]
    Straight,
    /// Opacity that the colours have been multiplied by. The file records it.
    Premultiplied,
    /// Data, such as roughness, that has nothing to do with the colours.
    Data,
}
named_values!(AlphaMode, "alpha mode", {
    Straight => "straight", Premultiplied => "premultiplied", Data => "data",
});
