//! Runs twins and decoders over whole images, on all cores. It knows no format.

mod decode;
mod encode;
mod mips;

pub(crate) use encode::Cpu;
