//! Texture compression in wgpu compute shaders, with a CPU reference that gives the same bytes.

mod adapter;
mod codec;
mod compressed;
#[cfg(feature = "files")]
mod container;
mod cpu;
mod edit;
mod encoder;
mod error;
#[cfg(feature = "files")]
mod file;
mod footprint;
mod format;
#[cfg(feature = "gpu")]
mod gpu;
mod halves;
#[doc(hidden)]
pub mod internals;
mod metrics;
mod mips;
mod progress;
mod settings;
mod shape;
mod simd;
mod source;
mod swizzle;
mod texture;
#[cfg(feature = "gpu")]
mod wgpu_format;

/// The version of wgpu that this crate takes devices from.
#[cfg(feature = "gpu")]
pub use wgpu;

pub use adapter::Adapter;
pub use compressed::{BlockPosition, CompressedTexture, RowOrder};
pub use encoder::{Encoder, EncoderOptions, Task};
#[cfg(feature = "files")]
pub use error::FileError;
#[cfg(feature = "gpu")]
pub use error::JobError;
pub use error::{Error, GpuError};
#[cfg(feature = "files")]
pub use file::{FileKind, ReadLimits, SaveOptions, TextureFile};
pub use footprint::Footprint;
pub use format::Format;
#[cfg(feature = "gpu")]
pub use gpu::engine::{GpuEncoder, Job, JobCursor, JobSource, JobTarget, SourceFormat};
pub use metrics::{Comparison, ErrorStats, HdrMetrics, Metrics};
pub use progress::Progress;
pub use settings::{
    AlphaMode, ColorSpace, Device, Edges, Lanes, MipFilter, Mips, Quality, Settings, Weights,
};
pub use shape::Shape;
pub use swizzle::Swizzle;
pub use texture::{TexelFormat, Texture};

/// Rises whenever the same texels and settings come to give other blocks. Put it in the key of a
/// cache of encoded textures. A new format does not raise it.
pub const ENCODER_VERSION: u32 = 1;

/// The recipes of the manual, compiled as tests.
#[cfg(all(doctest, feature = "gpu"))]
#[doc = include_str!("../docs/engines.md")]
struct EngineRecipes;
