//! Texture compression in wgpu compute shaders, with a CPU reference that gives the same bytes.

mod adapter;
mod codec;
mod compressed;
mod cpu;
mod encoder;
mod error;
mod format;
#[cfg(feature = "gpu")]
mod gpu;
#[doc(hidden)]
pub mod internals;
mod progress;
mod settings;
mod shape;
mod simd;
mod texture;

/// The version of wgpu that this crate takes devices from.
#[cfg(feature = "gpu")]
pub use wgpu;

pub use adapter::Adapter;
pub use compressed::{BlockPosition, CompressedTexture};
pub use encoder::{Encoder, EncoderOptions};
pub use error::{Error, GpuError};
pub use format::Format;
pub use progress::Progress;
pub use settings::{ColorSpace, Device, Lanes, Quality, Settings, Weights};
pub use shape::Shape;
pub use texture::{TexelFormat, Texture};
