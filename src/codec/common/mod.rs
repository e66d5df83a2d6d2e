//! Stages that several codecs share: the twins of `shaders/common`.

pub(crate) mod axis;
pub(crate) mod batch;
pub(crate) mod bits;
pub(crate) mod convert;
pub(crate) mod divide;
pub(crate) mod load;
pub(crate) mod math;
pub(crate) mod partitions;
pub(crate) mod ranking;
mod swizzle;
