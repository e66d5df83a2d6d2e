//! Our formats as wgpu names them.

use wgpu::TextureFormat as Wgpu;

use crate::{ColorSpace, Format};

impl Format {
    /// The format of a wgpu texture that holds these blocks, or `None` if wgpu has none. A format
    /// with no sRGB form ignores `color_space`.
    pub fn to_wgpu(self, color_space: ColorSpace) -> Option<Wgpu> {
        let linear = match self {
            Self::Bc1 | Self::Bc1a => Wgpu::Bc1RgbaUnorm,
            Self::Bc2 => Wgpu::Bc2RgbaUnorm,
            Self::Bc3 => Wgpu::Bc3RgbaUnorm,
            Self::Bc4 => Wgpu::Bc4RUnorm,
            Self::Bc4s => Wgpu::Bc4RSnorm,
            Self::Bc5 => Wgpu::Bc5RgUnorm,
            Self::Bc5s => Wgpu::Bc5RgSnorm,
            Self::Bc6h => Wgpu::Bc6hRgbUfloat,
            Self::Bc6hs => Wgpu::Bc6hRgbFloat,
            Self::Bc7 => Wgpu::Bc7RgbaUnorm,
        };
        Some(if color_space == ColorSpace::Srgb { linear.add_srgb_suffix() } else { linear })
    }
}
