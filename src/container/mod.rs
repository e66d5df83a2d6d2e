//! The containers of compressed blocks.
//!
//! A reader believes nothing in a header until the shape has passed the limits and the file is
//! known to be long enough for it. Blocks go straight between the file and the texture.

mod codes;
pub(crate) mod dds;
pub(crate) mod ktx2;
mod source;

use std::io::Write;

use crate::{CompressedTexture, Error, FileError, FileKind, Format, Shape};

pub(crate) fn write(
    texture: &CompressedTexture,
    kind: FileKind,
    out: &mut impl Write,
) -> Result<(), Error> {
    let written = match kind {
        FileKind::Dds => dds::write(texture, out),
        FileKind::Ktx2 => ktx2::write(texture, out),
        _ => {
            let what = format!("{} blocks", texture.format());
            Err(FileError::CannotHold { kind, what, instead: "use KTX2" })
        }
    };
    Ok(written?)
}

/// The bytes of all images of a level, for a shape that has been validated.
fn level_bytes(format: Format, shape: Shape, level: u32) -> u64 {
    format.bytes_for(shape.level_size(level)) * u64::from(shape.images())
}
