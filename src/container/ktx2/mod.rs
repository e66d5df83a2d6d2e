//! KTX 2.0 files. The index lists the largest level first; the data holds the smallest first.
//!
//! The `ktx2` crate gives the header's layout and each format's data format descriptor. Its reader
//! is not used: it needs the whole file in memory, and panics on some descriptors.

mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

const KIND: crate::FileKind = crate::FileKind::Ktx2;
