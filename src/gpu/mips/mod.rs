//! Runs the shaders that make mip levels.

mod kernel;
mod shader;
mod transfer;

pub(super) use kernel::{GROUP_SIZE, MipKernel, Params, tables};
pub(crate) use shader::{MipRecipe, Task};
