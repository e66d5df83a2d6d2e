//! The kinds of file, told apart by their first bytes.

use std::{fmt, path::Path};

/// A kind of image file or texture container.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileKind {
    /// A PNG image.
    Png,
    /// A JPEG image. It is read, never written.
    Jpeg,
    /// A DirectDraw Surface container.
    Dds,
    /// A KTX 2.0 container.
    Ktx2,
}

/// One row of the table of kinds.
struct Facts {
    name: &'static str,
    extensions: &'static [&'static str],
    magic: &'static [u8],
}

impl FileKind {
    const ALL: &'static [Self] = &[Self::Png, Self::Jpeg, Self::Dds, Self::Ktx2];

    /// How many of a file's first bytes decide its kind.
    pub(crate) const MAGIC_BYTES: u64 = 12;

    const fn facts(self) -> Facts {
        match self {
            Self::Png => Facts { name: "PNG", extensions: &["png"], magic: b"\x89PNG\r\n\x1a\n" },
            Self::Jpeg => {
                Facts { name: "JPEG", extensions: &["jpg", "jpeg"], magic: b"\xff\xd8\xff" }
            }
            Self::Dds => Facts { name: "DDS", extensions: &["dds"], magic: b"DDS " },
            Self::Ktx2 => Facts { name: "KTX2", extensions: &["ktx2"], magic: &ktx2::MAGIC },
        }
    }

    /// The kind that the extension of `path` names, in any letter case. It decides what is
    /// written; what is read is decided by the content alone.
    pub fn from_extension(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?.to_str()?.to_ascii_lowercase();
        Self::ALL.iter().copied().find(|kind| kind.facts().extensions.contains(&extension.as_str()))
    }

    /// The usual extension, without the dot.
    pub const fn extension(self) -> &'static str {
        self.facts().extensions[0]
    }

    /// Whether this kind holds compressed blocks.
    pub const fn is_container(self) -> bool {
        matches!(self, Self::Dds | Self::Ktx2)
    }

    pub(crate) fn from_magic(start: &[u8]) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| start.starts_with(kind.facts().magic))
    }

    pub(crate) fn list() -> String {
        Self::ALL.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for FileKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.facts().name)
    }
}
