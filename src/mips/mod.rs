//! Makes each mip level from the one above it: the twins of `shaders/mips`, and their tables.
//!
//! A level is RGBA8, as the codecs read it. In between, a channel is an integer *value* from 0 to
//! [`tables::FULL`], in linear light where the texture is sRGB. Only `values` knows that texels
//! are bytes; the taps and the order of the sums suit any texel.

// A twin indexes its arrays as its shader does, so that the two read alike.
#![allow(clippy::needless_range_loop)]

pub(crate) mod coverage;
pub(crate) mod filter;
pub(crate) mod light;
pub(crate) mod tables;
pub(crate) mod taps;
pub(crate) mod values;
mod window;

use std::ops::Range;

use crate::{AlphaMode, ColorSpace, Edges, MipFilter, Settings, Swizzle};

/// How to filter, and what the channels mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rules {
    pub filter: MipFilter,
    pub edges: Edges,
    /// How many channels are filtered, counted from red. The rest become 0, or 255 for alpha.
    pub channels: usize,
    /// Whether a software driver may have shaders of its own. A fixed lane count turns that off.
    #[cfg_attr(not(feature = "gpu"), allow(dead_code))]
    pub adapts: bool,
    /// Whether texels are half floats, and whether those can be negative.
    pub hdr: bool,
    pub signed: bool,
    pub srgb: bool,
    /// Whether colour counts by its alpha.
    pub by_alpha: bool,
    pub normals: bool,
    /// Applies to the level that is read.
    pub swizzle: Swizzle,
}

impl Rules {
    /// A size with its width in words, which is how the filters count.
    pub(crate) fn in_words(self, [width, height, depth]: [u32; 3]) -> [u32; 3] {
        [width << u32::from(self.hdr), height, depth]
    }

    pub(crate) fn of(settings: &Settings) -> Self {
        let has_opacity = settings.format.channels() == 4 && !settings.normal_map;
        Self {
            filter: settings.mip_filter,
            edges: settings.edges,
            channels: settings.format.channels().max(if settings.normal_map { 3 } else { 1 }),
            adapts: settings.lanes.is_none(),
            hdr: settings.format.is_hdr(),
            signed: settings.format.is_hdr() && settings.format.is_signed(),
            srgb: settings.color_space == ColorSpace::Srgb,
            by_alpha: has_opacity && settings.alpha_mode == AlphaMode::Straight,
            normals: settings.normal_map,
            swizzle: settings.swizzle,
        }
    }
}

/// One layer or face of a level, with all of its slices. Positions past an edge wrap round.
#[derive(Clone, Copy)]
pub(crate) struct Image<'a> {
    pub texels: &'a [[u8; 4]],
    pub size: [u32; 3],
}

impl<'a> Image<'a> {
    /// The images of one level of a texture.
    pub(crate) fn all(level: &'a [u8], size: [u32; 3]) -> impl Iterator<Item = Self> {
        level.as_chunks().0.chunks_exact(texel_count(size)).map(move |texels| Self { texels, size })
    }

    #[inline(always)]
    pub(crate) fn row(&self, y: i32, z: i32) -> &'a [[u8; 4]] {
        let [width, height, depth] = self.size;
        let row = wrap(z, depth) * height as usize + wrap(y, height);
        &self.texels[row * width as usize..][..width as usize]
    }

    /// Some columns of a row: those before its start, those in it, and those past its end.
    #[inline(always)]
    pub(crate) fn run(&self, columns: &Range<i32>, y: i32, z: i32) -> [&'a [[u8; 4]]; 3] {
        let (row, width) = (self.row(y, z), self.size[0] as i32);
        [width, 0, -width].map(|shift| {
            let place = |column: i32| (column + shift).clamp(0, width) as usize;
            &row[place(columns.start)..place(columns.end)]
        })
    }
}

pub(crate) fn texel_count(size: [u32; 3]) -> usize {
    size.iter().map(|&side| side as usize).product()
}

/// For a position that is at most one `size` outside the image.
#[inline(always)]
fn wrap(position: i32, size: u32) -> usize {
    let size = size as i32;
    (position + size * (i32::from(position < 0) - i32::from(position >= size))) as usize
}
