//! Stages that several codecs share: the twins of `shaders/common`.

pub(crate) mod axis;
pub(crate) mod batch;
pub(crate) mod bits;
pub(crate) mod convert;
pub(crate) mod divide;
pub(crate) mod exact;
pub(crate) mod indices;
pub(crate) mod load;
pub(crate) mod load_halves;
pub(crate) mod math;
pub(crate) mod moments;
pub(crate) mod partitions;
pub(crate) mod random;
pub(crate) mod ranking;
pub(crate) mod scales;
mod swizzle;
