//! Whole textures: mip chains, edits, and the images that they are read from.

#[path = "../common/mod.rs"]
mod common;

mod edits;
#[cfg(feature = "files")]
mod images;
mod interface;
mod metrics;
mod mips;
