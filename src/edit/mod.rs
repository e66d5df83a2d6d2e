//! What is done to a [`Texture`](crate::Texture) before it is encoded. It all runs on the CPU.

mod assemble;
mod color;
mod geometry;
mod resize;

#[cfg(feature = "files")]
pub(crate) use geometry::Turn;
