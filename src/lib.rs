//! Texture compression in wgpu compute shaders, with a CPU reference that gives the same bytes.

mod compressed;
mod error;
mod format;
mod settings;
mod shape;
mod texture;

pub use compressed::{BlockPosition, CompressedTexture};
pub use error::{Error, GpuError};
pub use format::Format;
pub use settings::{ColorSpace, Device, Lanes, Quality, Settings, Weights};
pub use shape::Shape;
pub use texture::{TexelFormat, Texture};
