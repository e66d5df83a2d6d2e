//! One image or volume of a job's source that has passed its checks, or a level that the job makes.

use std::ops::Range;

use super::rows::Rows;
use crate::gpu::SourceKind;

#[derive(Clone)]
pub(super) struct Reader {
    pub kind: SourceKind,
    pub size: [u32; 3],
    pub texels: Texels,
    pub first_copy: Option<LayerCopy>,
}

#[derive(Clone)]
pub(super) enum Texels {
    Texture {
        view: wgpu::TextureView,
        origin: [u32; 3],
    },
    /// Slices lie one below the other.
    Buffer(Rows),
}

/// OpenGL cannot bind one layer as a 2D texture, so there a job first copies its rectangle out.
#[derive(Clone, Debug)]
pub(super) struct LayerCopy {
    pub from: wgpu::TexelCopyTextureInfoBase<wgpu::Texture>,
    pub to: wgpu::Texture,
}

impl Reader {
    pub(super) fn new(kind: SourceKind, size: [u32; 3], texels: Texels) -> Self {
        Self { kind, size, texels, first_copy: None }
    }

    /// Those of these slices that there are.
    pub(super) fn slices(&self, slices: Range<u32>) -> Self {
        let mut part = self.clone();
        part.size[2] = slices.end.min(self.size[2]) - slices.start;
        match &mut part.texels {
            Texels::Texture { origin, .. } => origin[2] += slices.start,
            Texels::Buffer(rows) => {
                rows.offset += u64::from(slices.start * self.size[1]) * u64::from(rows.pitch);
            }
        }
        part
    }

    /// The rows of a buffer from these of the first slice to the same of the last.
    pub(super) fn through_slices(&self, rows: Range<u32>) -> Range<u32> {
        rows.start..(self.size[2] - 1) * self.size[1] + rows.end
    }
}

impl LayerCopy {
    pub(super) fn record(&self, commands: &mut wgpu::CommandEncoder) {
        let wgpu::TexelCopyTextureInfoBase { ref texture, mip_level, origin, aspect } = self.from;
        let from = wgpu::TexelCopyTextureInfo { texture, mip_level, origin, aspect };
        commands.copy_texture_to_texture(from, self.to.as_image_copy(), self.to.size());
    }
}
