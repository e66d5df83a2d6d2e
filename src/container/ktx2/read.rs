//! Reads plain and zstd levels. The format comes from `vkFormat`; of the descriptor, only the
//! premultiplied flag counts.

use std::io::{self, Read, Seek};

use ktx2::{Header, LevelIndex, SupercompressionScheme as Scheme};

use super::KIND;
use crate::{
    Error, FileError, ReadLimits,
    container::{
        metadata::Metadata,
        source::Source,
        stored::{Description, Storage, Stored},
    },
};

/// The most that zstd can expand: a block of 4 bytes repeats one byte 128 Ki times.
const MAX_ZSTD_RATIO: u64 = 1 << 15;

/// Where the flags of the descriptor's basic block are, and the premultiplied one.
const FLAGS_AT: usize = 15;
const PREMULTIPLIED: u8 = 1;

pub(crate) fn read(input: impl Read + Seek, limits: &ReadLimits) -> Result<Stored, Error> {
    let mut source = Source::new(input, KIND)?;
    let header = Header::from_bytes(&source.array()?)
        .map_err(|error| FileError::damaged(KIND, error.to_string()))?;
    let mut description = describe(&header)?;
    description.check(limits)?;
    let zstd = header.supercompression_scheme.is_some();
    let index = read_index(&mut source, &description, zstd)?;

    source.seek(header.index.dfd_byte_offset.into(), header.index.dfd_byte_length.into())?;
    if header.index.dfd_byte_length as usize > FLAGS_AT {
        description.premultiplied =
            source.array::<{ FLAGS_AT + 1 }>()?[FLAGS_AT] & PREMULTIPLIED != 0;
    }
    source.seek(header.index.kvd_byte_offset.into(), header.index.kvd_byte_length.into())?;
    let metadata = source.vec(header.index.kvd_byte_length.into())?;
    Metadata::parse(&metadata, u32::from_le_bytes).apply(KIND, &mut description)?;

    let mut levels = description.allocate()?;
    for ((level, data), row) in (0..).zip(&mut levels).zip(index) {
        source.seek(row.byte_offset, row.byte_length)?;
        let stored = source.by_ref().take(row.byte_length);
        if zstd {
            inflate(stored, &description, level, data).map_err(|error| {
                FileError::damaged(KIND, format!("the zstd data of level {level} is bad: {error}"))
            })?;
        } else {
            let read = description.read(stored, level, data);
            read.map_err(|error| FileError::reading(KIND, error))?;
        }
    }
    description.finish(levels)
}

fn describe(header: &Header) -> Result<Description, FileError> {
    let unsupported = |feature: &str| Err(FileError::unsupported(KIND, feature));
    let vulkan = match (header.supercompression_scheme, header.format) {
        (Some(Scheme::BasisLZ), _) => return unsupported("BasisLZ supercompression"),
        (_, None) => return unsupported("a format with no Vulkan name, such as UASTC"),
        (None | Some(Scheme::Zstandard), Some(vulkan)) => vulkan,
        (Some(scheme), _) => return unsupported(&format!("{scheme:?} supercompression")),
    };
    let (storage, color_space) = Storage::from_vulkan(KIND, vulkan.value())?;
    let shape = crate::container::ktx_shape(
        KIND,
        [header.pixel_width, header.pixel_height, header.pixel_depth],
        [header.layer_count, header.face_count, header.level_count],
    )?;
    Ok(Description::new(storage, Some(color_space), shape))
}

/// The index, once each level is known to be in the file and to be the size that its shape says.
fn read_index(
    source: &mut Source<impl Read + Seek>,
    description: &Description,
    zstd: bool,
) -> Result<Vec<LevelIndex>, Error> {
    let levels = description.shape.levels;
    let end = (Header::LENGTH + LevelIndex::LENGTH * levels as usize) as u64;
    let mut index = Vec::new();
    for level in 0..levels {
        let row = LevelIndex::from_bytes(&source.array()?);
        let expected = description.stored_bytes(level);
        let given = if zstd { row.uncompressed_byte_length } else { row.byte_length };
        if given != expected {
            return Err(Error::DataLength { level, given, expected });
        }
        if row.byte_offset < end {
            return Err(FileError::damaged(KIND, format!("level {level} is in the header")).into());
        }
        source.require(row.byte_offset.saturating_add(row.byte_length))?;
        if expected > row.byte_length.saturating_mul(MAX_ZSTD_RATIO) {
            let reason = format!("level {level} has too little zstd data for {expected} bytes");
            return Err(FileError::damaged(KIND, reason).into());
        }
        index.push(row);
    }
    Ok(index)
}

fn inflate(
    stored: impl Read,
    description: &Description,
    level: u32,
    data: &mut [u8],
) -> io::Result<()> {
    let mut inflated = zstd::Decoder::new(stored)?;
    description.read(&mut inflated, level, data)?;
    // Reading to the end also tests the checksum.
    match inflated.read(&mut [0])? {
        0 => Ok(()),
        _ => Err(io::Error::other("it is longer than the level")),
    }
}
