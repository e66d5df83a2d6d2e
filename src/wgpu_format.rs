//! Our formats as wgpu names them.

use wgpu::TextureFormat as Wgpu;

use crate::{ColorSpace, Format};

impl Format {
    /// The format of a wgpu texture that holds these blocks, or `None` if wgpu has none. A format
    /// with no sRGB form ignores `color_space`.
    pub fn to_wgpu(self, color_space: ColorSpace) -> Option<Wgpu> {
        let linear = match self {
            Self::Bc1 | Self::Bc1a => Wgpu::Bc1RgbaUnorm,
        };
        Some(if color_space == ColorSpace::Srgb { linear.add_srgb_suffix() } else { linear })
    }
}
