//! Stages that several codecs share: the twins of `shaders/common`.

pub(crate) mod axis;
pub(crate) mod batch;
pub(crate) mod convert;
pub(crate) mod load;
pub(crate) mod math;
mod swizzle;
