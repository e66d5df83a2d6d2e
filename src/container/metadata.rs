//! The keys and values of both versions of KTX that say how to read the texels.

use super::stored::{Description, Storage};
use crate::{FileError, FileKind, RowOrder};

#[derive(Default)]
pub(super) struct Metadata<'a> {
    orientation: &'a [u8],
    swizzle: &'a [u8],
}

impl<'a> Metadata<'a> {
    /// Takes the entries up to the first that does not fit. `word` reads a length.
    pub(super) fn parse(mut bytes: &'a [u8], word: fn([u8; 4]) -> u32) -> Self {
        let mut metadata = Self::default();
        while let Some((&length, rest)) = bytes.split_first_chunk()
            && let Some(entry) = rest.get(..word(length) as usize)
        {
            let mut parts = entry.split(|&byte| byte == 0);
            match (parts.next(), parts.next()) {
                (Some(b"KTXorientation"), Some(value)) => metadata.orientation = value,
                (Some(b"KTXswizzle"), Some(value)) => metadata.swizzle = value,
                _ => {}
            }
            bytes = rest.get(entry.len().next_multiple_of(4)..).unwrap_or_default();
        }
        metadata
    }

    pub(super) fn apply(&self, kind: FileKind, to: &mut Description) -> Result<(), FileError> {
        // KTX2 says `ru` where KTX 1 says `S=r,T=u`.
        if self.orientation.contains(&b'l') {
            return Err(FileError::unsupported(kind, "rows that run from right to left"));
        }
        if self.orientation.contains(&b'u') {
            to.row_order = RowOrder::BottomFirst;
        }
        if let (Storage::Plain(layout), Ok(swizzle)) = (&mut to.storage, self.swizzle.try_into()) {
            *layout = layout.swizzled(swizzle);
        }
        if let Some(swizzle) = str::from_utf8(self.swizzle).ok().and_then(|text| text.parse().ok())
        {
            to.swizzle = swizzle;
        }
        Ok(())
    }
}
