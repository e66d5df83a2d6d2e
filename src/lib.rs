//! Texture compression in wgpu compute shaders, with a CPU reference that gives the same bytes.
//!
//! blockfit encodes and decodes BC1 to BC7, BC6H and ASTC, in LDR and HDR, with mip chains, arrays,
//! cubes and volumes. The same texels and [`Settings`] give the same blocks on every GPU, driver and
//! CPU, so a machine with no GPU is only slower.
//!
//! ```
//! use blockfit::{Comparison, Device, Encoder, Format, Mips, Quality, Settings, Texture};
//!
//! let texture = Texture::from_rgba8(16, 16, [200, 120, 40, 255].repeat(16 * 16))?;
//! let encoder = Encoder::new(Device::Auto)?; // A hardware GPU, else the CPU. Keep it.
//! let settings = Settings::new(Format::Bc7).quality(Quality::Fast).mips(Mips::Full);
//!
//! let compressed = encoder.encode(&texture, &settings)?;
//! assert_eq!(compressed.levels().len(), 5);
//! assert!(Comparison::with_blocks(&texture, &compressed)?.score() > 45.0);
//! # Ok::<(), blockfit::Error>(())
//! ```
//!
//! # Where to start
//!
//! | To | Use |
//! |---|---|
//! | Compress texels in memory | [`Encoder`], from a [`Texture`] to a [`CompressedTexture`] |
//! | Compress a render target inside a frame | [`GpuEncoder`] makes a [`Job`], which records into your commands |
//! | Keep a window live, with progress and cancel | [`Encoder::spawn`] gives a [`Task`] |
//! | Preview and measure a result | [`CompressedTexture::decode`] and [`Comparison`] |
//! | Read images and containers | [`Texture::open`], or [`TextureFile`] for limits and labels |
//! | Write KTX2, DDS or `.astc` | [`CompressedTexture::save`] |
//! | Redo only what changed | [`Settings::cache_key`] |
//!
//! # Conventions
//!
//! - Any size from 1×1 works. Edge blocks repeat the last row and column, and the true size is kept.
//! - The top row comes first. [`Shape`] gives the order of levels, layers and faces.
//! - Stored values are compressed as they are: [`ColorSpace`] is a label and a rule for mip filtering.
//!   Only an [HDR format](Format::is_hdr) converts, by taking bytes from sRGB to linear light.
//! - A wrong argument or a damaged file is an [`Error`] whose message names the cause.
//!
//! # Features
//!
//! | Feature | Default | Gives |
//! |---|---|---|
//! | `gpu` | yes | The shaders, [`GpuEncoder`] and the re-export of [`wgpu`]. The host chooses wgpu's back ends |
//! | `backends` | yes | Vulkan, Metal, Direct3D 12 and OpenGL, for a program with no wgpu set-up of its own |
//! | `files` | through `cli` | Images and containers. It builds zstd, which needs a C compiler |
//! | `cli` | yes | The `blockfit` command |
//!
//! With none of them, the CPU path, the decoders and the metrics remain.

mod codec;
#[cfg(feature = "files")]
mod container;
mod cpu;
mod edit;
mod encoder;
mod error;
#[cfg(feature = "files")]
mod file;
mod format;
#[cfg(feature = "gpu")]
mod gpu;
#[doc(hidden)]
pub mod internals;
mod metrics;
mod mips;
mod runtime;
mod settings;
mod simd;
mod texture;

/// The version of wgpu that this crate takes devices from.
#[cfg(feature = "gpu")]
pub use wgpu;

#[cfg(feature = "files")]
pub use container::{FileKind, ReadLimits, SaveOptions};
pub use encoder::{Encoder, EncoderOptions, Task};
#[cfg(feature = "files")]
pub use error::FileError;
#[cfg(feature = "gpu")]
pub use error::JobError;
pub use error::{Error, GpuError};
#[cfg(feature = "files")]
pub use file::{ReadOptions, TextureFile};
pub use format::{Footprint, Format};
#[cfg(feature = "gpu")]
pub use gpu::engine::{GpuEncoder, Job, JobCursor, JobSource, JobTarget, SourceFormat};
pub use metrics::{Comparison, ErrorStats, HdrMetrics, Metrics};
pub use runtime::{Adapter, Progress};
pub use settings::{
    AlphaMode, ColorSpace, Device, Edges, Lanes, MipFilter, Mips, Quality, Settings, Swizzle,
    Weights,
};
pub use texture::{BlockPosition, CompressedTexture, RowOrder, Shape, TexelFormat, Texture};

/// Rises whenever the same texels and settings come to give other blocks. A new format does not
/// raise it. [`Settings::cache_key`] includes it.
pub const ENCODER_VERSION: u32 = 2;

/// The recipes of the manual, compiled as tests.
#[cfg(all(doctest, feature = "gpu"))]
#[doc = include_str!("../docs/engines.md")]
struct EngineRecipes;

#[cfg(all(doctest, feature = "gpu"))]
#[doc = include_str!("../docs/editors.md")]
struct EditorRecipes;

#[cfg(all(doctest, feature = "gpu", feature = "files"))]
#[doc = include_str!("../README.md")]
struct ReadmeRecipes;

#[cfg(all(doctest, feature = "files"))]
#[doc = include_str!("../docs/containers.md")]
struct FileRecipes;
