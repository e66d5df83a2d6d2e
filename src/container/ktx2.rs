//! KTX 2.0 files. The index lists the largest level first; the data holds the smallest first.
//!
//! The `ktx2` crate gives the header's layout and each format's data format descriptor. Its reader
//! is not used: it needs the whole file in memory, and panics on some descriptors.

use std::io::{Read, Seek, Write};

use ktx2::{Header, Index, LevelIndex, SupercompressionScheme, dfd};

use super::{
    codes::{self, codes},
    source::Source,
};
use crate::{ColorSpace, CompressedTexture, Error, FileError, FileKind, Format, ReadLimits, Shape};

const KIND: FileKind = FileKind::Ktx2;

/// The metadata, sorted by key. The writer has no version, so that a file changes only when its
/// blocks do.
const METADATA: [(&str, &str); 1] = [("KTXwriter", "blockfit")];

pub(crate) fn write(texture: &CompressedTexture, out: &mut impl Write) -> Result<(), FileError> {
    let format = texture.format();
    let vulkan = ktx2::Format::new(codes(format).vulkan.code(texture.color_space()));
    let descriptor = vulkan.and_then(descriptor).ok_or_else(|| FileError::CannotHold {
        kind: KIND,
        what: format.to_string(),
        instead: "use another container",
    })?;
    let metadata = metadata();

    let descriptor_offset = Header::LENGTH + LevelIndex::LENGTH * texture.levels().len();
    let metadata_offset = descriptor_offset + descriptor.len();
    let index = Index {
        dfd_byte_offset: descriptor_offset as u32,
        dfd_byte_length: descriptor.len() as u32,
        kvd_byte_offset: metadata_offset as u32,
        kvd_byte_length: metadata.len() as u32,
        sgd_byte_offset: 0,
        sgd_byte_length: 0,
    };
    // Levels are whole blocks, so once the first is aligned to a block they all are.
    let data_offset = (metadata_offset + metadata.len()).next_multiple_of(format.block_bytes());

    let mut front = header(texture, vulkan, index).as_bytes().to_vec();
    front.extend(level_index(texture.levels(), data_offset as u64));
    front.extend(descriptor);
    front.extend(metadata);
    front.resize(data_offset, 0);
    let mut parts = [&front].into_iter().chain(texture.levels().iter().rev());
    parts.try_for_each(|part| out.write_all(part)).map_err(FileError::Write)
}

fn header(texture: &CompressedTexture, format: Option<ktx2::Format>, index: Index) -> Header {
    let shape = texture.shape();
    let volume = shape.depth > 1 || texture.format().block_size()[2] > 1;
    Header {
        format,
        type_size: 1,
        pixel_width: shape.width,
        pixel_height: shape.height,
        pixel_depth: if volume { shape.depth } else { 0 },
        layer_count: shape.layers.unwrap_or(0),
        face_count: if shape.cube { 6 } else { 1 },
        level_count: shape.levels,
        supercompression_scheme: None,
        index,
    }
}

fn level_index(levels: &[Vec<u8>], data_offset: u64) -> impl Iterator<Item = u8> {
    let mut byte_offset = data_offset + levels.iter().map(|level| level.len() as u64).sum::<u64>();
    levels.iter().flat_map(move |level| {
        let byte_length = level.len() as u64;
        byte_offset -= byte_length;
        LevelIndex { byte_offset, byte_length, uncompressed_byte_length: byte_length }.as_bytes()
    })
}

/// The data format descriptor: its total size, then one basic block.
fn descriptor(format: ktx2::Format) -> Option<Vec<u8>> {
    let (basic, _type_size) = dfd::Basic::from_format(format).ok()?;
    let block = dfd::Block::Basic(basic).to_vec();
    Some([&(block.len() as u32 + 4).to_le_bytes(), block.as_slice()].concat())
}

fn metadata() -> Vec<u8> {
    let mut bytes = Vec::new();
    for (key, value) in METADATA {
        let entry = format!("{key}\0{value}\0");
        bytes.extend((entry.len() as u32).to_le_bytes());
        bytes.extend(entry.as_bytes());
        bytes.resize(bytes.len().next_multiple_of(4), 0);
    }
    bytes
}

pub(crate) fn read(
    input: impl Read + Seek,
    limits: &ReadLimits,
) -> Result<CompressedTexture, Error> {
    let mut source = Source::new(input, KIND)?;
    let header = Header::from_bytes(&source.array()?)
        .map_err(|error| FileError::damaged(KIND, error.to_string()))?;
    let (format, color_space) = format_of(&header)?;
    let shape = shape_of(&header)?;
    let mut levels = source.allocate(format, shape, limits)?;

    let index = (0..shape.levels).map(|_| source.array().map(|row| LevelIndex::from_bytes(&row)));
    let index: Vec<LevelIndex> = index.collect::<Result<_, _>>()?;
    let index_end = (Header::LENGTH + LevelIndex::LENGTH * index.len()) as u64;
    for ((level, data), row) in (0..).zip(&mut levels).zip(index) {
        let expected = data.len() as u64;
        if row.byte_length != expected {
            return Err(Error::DataLength { level, given: row.byte_length, expected });
        }
        if row.byte_offset < index_end {
            return Err(FileError::damaged(KIND, format!("level {level} is in the header")).into());
        }
        source.seek(row.byte_offset, expected)?;
        source.fill(data)?;
    }
    CompressedTexture::new(format, color_space, shape, levels)
}

fn format_of(header: &Header) -> Result<(Format, ColorSpace), FileError> {
    let feature = match (header.supercompression_scheme, header.format) {
        (Some(SupercompressionScheme::BasisLZ), _) => "BasisLZ supercompression".to_owned(),
        (_, None) => "a format with no Vulkan name, such as UASTC".to_owned(),
        (Some(scheme), _) => format!("{scheme:?} supercompression"),
        (None, Some(vulkan)) => match codes::find(|row| row.vulkan.color_space(vulkan.value())) {
            Some(found) => return Ok(found),
            None => format!("the format {vulkan:?}"),
        },
    };
    Err(FileError::unsupported(KIND, feature))
}

fn shape_of(header: &Header) -> Result<Shape, FileError> {
    if ![1, 6].contains(&header.face_count) {
        let reason = format!("it has {} faces, not 1 or 6", header.face_count);
        return Err(FileError::damaged(KIND, reason));
    }
    let mut shape = Shape::new(header.pixel_width, header.pixel_height.max(1))
        .depth(header.pixel_depth.max(1))
        .cube(header.face_count == 6)
        .levels(header.level_count.max(1));
    shape.layers = (header.layer_count > 0).then_some(header.layer_count);
    Ok(shape)
}
