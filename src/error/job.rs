//! Why a job cannot be made.

use crate::Format;

/// What is wrong with a job's source or target. Sizes, levels and layers that are out of range are
/// [`Error::OutOfRange`](crate::Error::OutOfRange).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum JobError {
    /// A resource that was made without a usage that the job needs.
    #[error("the {resource} lacks a usage; create it with {needed}")]
    #[non_exhaustive]
    MissingUsage {
        /// Which one, such as "source texture".
        resource: &'static str,
        /// The flag to add.
        needed: &'static str,
    },

    /// A source texture of a format that the shaders cannot read.
    #[error("the source texture is {given:?}; use one of {supported:?}")]
    #[non_exhaustive]
    SourceFormat {
        /// The texture's format.
        given: wgpu::TextureFormat,
        /// The formats that can be read.
        supported: &'static [wgpu::TextureFormat],
    },

    /// A source texture with more than one sample for each texel.
    #[error("the source texture has {samples} samples per texel; pass its resolve target instead")]
    #[non_exhaustive]
    Multisampled {
        /// The texture's sample count.
        samples: u32,
    },

    /// A source texture that is 1D.
    #[error(
        "the source texture is {given:?}; use a D2 texture, which may have layers, or a D3 one"
    )]
    #[non_exhaustive]
    SourceDimension {
        /// The texture's dimension.
        given: wgpu::TextureDimension,
    },

    /// A format whose blocks span slices, with a source that has none.
    #[error(
        "{format} has 3D blocks, so its source must be a 3D texture (SourceFormat::Volume); for a \
         single image or layers, use a 2D footprint"
    )]
    #[non_exhaustive]
    NeedsVolume {
        /// The format of the settings.
        format: Format,
    },

    /// A cube as the source, on the one back end where wgpu can neither bind nor copy a face.
    #[error(
        "wgpu's OpenGL back end cannot read one face of a cube; draw each face to a 2D texture"
    )]
    CubeOnOpenGl,

    /// A target texture on the one back end where wgpu drops a copy of blocks whose rows are padded.
    #[error(
        "wgpu's OpenGL back end fills a compressed texture only in widths that are multiples of \
         {multiple} texels, and this image is {width} wide; use a buffer as the target"
    )]
    #[non_exhaustive]
    WidthOnOpenGl {
        /// The width of the source, or of one of its mip levels.
        width: u32,
        /// The texels in 256 bytes of blocks.
        multiple: u32,
    },

    /// A target texture that holds other blocks than the settings make.
    #[error("the target texture is {given:?}, but the settings make {format}; {}", match needed {
        Some(needed) => format!("create it as {needed:?}, or use a buffer if the device lacks that"),
        None => "wgpu has no such format, so use a buffer".to_owned(),
    })]
    #[non_exhaustive]
    TargetFormat {
        /// The texture's format.
        given: wgpu::TextureFormat,
        /// The format of the settings.
        format: Format,
        /// The texture format that would do.
        needed: Option<wgpu::TextureFormat>,
    },

    /// A source and a target texture of different sizes, with no place given in the target.
    #[error(
        "the source is {}×{} but the target level is {}×{}; match them, or give the target an origin",
        from[0], from[1], to[0], to[1]
    )]
    #[non_exhaustive]
    SizeMismatch {
        /// The width and height of the source.
        from: [u32; 2],
        /// The width and height of the target's level.
        to: [u32; 2],
    },

    /// A target texture whose mip levels are not the sizes of the source's.
    #[error(
        "the source is {}×{} but the target level is {}×{}; a job with mips needs them equal",
        from[0], from[1], to[0], to[1]
    )]
    #[non_exhaustive]
    ChainSize {
        /// The width and height of the source.
        from: [u32; 2],
        /// The width and height of the target's first level.
        to: [u32; 2],
    },

    /// A target texture whose mip levels do not have the slices of a volume's.
    #[error(
        "the mips of a volume halve in depth too; write all of a D3 texture with {slices} slices, \
         or a buffer"
    )]
    #[non_exhaustive]
    ChainDepth {
        /// The slices of the source.
        slices: u32,
    },

    /// A target's origin or row pitch, where the job has several images to lay out.
    #[error(
        "a job with mips, or with layers or slices for a buffer, takes no target origin or row pitch"
    )]
    Placed,

    /// A rectangle that is empty or does not lie inside its texture.
    #[error(
        "the {resource} rectangle of {}×{} at ({}, {}) is empty or not inside the level's {}×{}",
        size[0], size[1], origin[0], origin[1], level_size[0], level_size[1]
    )]
    #[non_exhaustive]
    Rectangle {
        /// "source" or "target".
        resource: &'static str,
        /// The left and top of the rectangle.
        origin: [u32; 2],
        /// Its width and height.
        size: [u32; 2],
        /// The width and height of the level.
        level_size: [u32; 2],
    },

    /// An origin, offset or pitch that is not a multiple of what it must be.
    #[error("the {what} is {value}, but must be a multiple of {multiple}")]
    #[non_exhaustive]
    Misaligned {
        /// What the value is, such as "target's x".
        what: &'static str,
        /// The value that was given.
        value: u64,
        /// What it must be a multiple of.
        multiple: u32,
    },

    /// A buffer that ends before its rows do.
    #[error("the {resource} has {size} bytes, but its rows need {needed}")]
    #[non_exhaustive]
    BufferTooSmall {
        /// "source buffer" or "target buffer".
        resource: &'static str,
        /// The buffer's size.
        size: u64,
        /// The offset of the end of the last row.
        needed: u64,
    },

    /// One buffer as both source and target.
    #[error("the source and the target are the same buffer; use two")]
    SameBuffer,
}
