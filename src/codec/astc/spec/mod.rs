//! The format as the Khronos specification defines it, in plain scalar code. The decoder is made of
//! these parts, and so are the encoder's tables.

pub(crate) mod infill;
pub(crate) mod mode;
pub(crate) mod partition;
pub(crate) mod range;
pub(crate) mod sequence;
