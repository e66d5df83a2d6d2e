//! Which formats and shapes each container can hold.

use super::codes::codes;
use crate::{Error, FileError, FileKind, Footprint, Format, Shape};

impl FileKind {
    /// Checks that this kind of file can hold blocks of a format in a shape. Every save does this
    /// first; asking before the encode saves the wait.
    ///
    /// # Errors
    /// If it cannot. The error says what to use instead.
    pub fn check_holds(self, format: Format, shape: Shape) -> Result<(), Error> {
        let (what, instead) = match self {
            _ if !self.saves_blocks() => (format!("{format} blocks"), "use KTX2"),
            Self::Dds if codes(format).dxgi.is_none() => (format.to_string(), "use KTX2 or .astc"),
            Self::Dds if shape.depth > 1 && shape.images() > 1 => {
                ("an array of volumes".into(), "use KTX2")
            }
            Self::Astc if format.footprint().is_none() => (format.to_string(), "use KTX2 or DDS"),
            Self::Astc if shape.cube => ("a cube".into(), "use KTX2"),
            Self::Astc if shape.images() > 1 => ("an array".into(), "use KTX2"),
            Self::Astc if shape.levels > 1 => ("mip levels".into(), "use KTX2"),
            _ if shape.cube && format.footprint().is_some_and(Footprint::is_3d) => {
                (format!("a cube of {format}"), "use a 2D footprint")
            }
            _ => return Ok(()),
        };
        Err(FileError::CannotHold { kind: self, what, instead }.into())
    }
}
