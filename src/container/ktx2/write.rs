//! Writes the header, the index, a full descriptor and the metadata, then the levels.

use std::{
    borrow::Cow,
    io::{self, Write},
};

use ktx2::{Header, Index, LevelIndex, SupercompressionScheme, dfd};
use rayon::prelude::*;

use super::KIND;
use crate::{
    CompressedTexture, FileError, RowOrder, SaveOptions, Swizzle, container::codes::codes,
};

pub(crate) fn write(
    texture: &CompressedTexture,
    options: &SaveOptions,
    out: &mut impl Write,
) -> Result<(), FileError> {
    let format = texture.format();
    let vulkan = ktx2::Format::new(codes(format).vulkan.code(texture.color_space()));
    let descriptor = vulkan.and_then(|vulkan| descriptor(vulkan, texture.is_premultiplied()));
    let descriptor = descriptor.ok_or_else(|| FileError::CannotHold {
        kind: KIND,
        what: format.to_string(),
        instead: "use another container",
    })?;
    let metadata = metadata(texture);
    let stored = stored_levels(texture, options.zstd).map_err(FileError::Write)?;

    let descriptor_offset = Header::LENGTH + LevelIndex::LENGTH * stored.len();
    let metadata_offset = descriptor_offset + descriptor.len();
    let index = Index {
        dfd_byte_offset: descriptor_offset as u32,
        dfd_byte_length: descriptor.len() as u32,
        kvd_byte_offset: metadata_offset as u32,
        kvd_byte_length: metadata.len() as u32,
        sgd_byte_offset: 0,
        sgd_byte_length: 0,
    };
    // Plain levels are whole blocks, so once the first is aligned to a block they all are.
    let alignment = if options.zstd.is_some() { 1 } else { format.block_bytes() };
    let data_offset = (metadata_offset + metadata.len()).next_multiple_of(alignment);
    let scheme = options.zstd.map(|_| SupercompressionScheme::Zstandard);

    let mut front = header(texture, vulkan, scheme, index).as_bytes().to_vec();
    front.extend(level_index(texture.levels(), &stored, data_offset as u64));
    front.extend(descriptor);
    front.extend(metadata);
    front.resize(data_offset, 0);
    let mut parts = [&front[..]].into_iter().chain(stored.iter().rev().map(|level| &level[..]));
    parts.try_for_each(|part| out.write_all(part)).map_err(FileError::Write)
}

fn stored_levels(texture: &CompressedTexture, zstd: Option<u32>) -> io::Result<Vec<Cow<'_, [u8]>>> {
    let levels = texture.levels().par_iter().map(|level| match zstd {
        Some(effort) => zstd::bulk::compress(level, effort as i32).map(Cow::Owned),
        None => Ok(Cow::Borrowed(&level[..])),
    });
    levels.collect()
}

fn is_volume(texture: &CompressedTexture) -> bool {
    texture.shape().depth > 1 || texture.format().block_size()[2] > 1
}

fn header(
    texture: &CompressedTexture,
    format: Option<ktx2::Format>,
    supercompression_scheme: Option<SupercompressionScheme>,
    index: Index,
) -> Header {
    let shape = texture.shape();
    Header {
        format,
        type_size: 1,
        pixel_width: shape.width,
        pixel_height: shape.height,
        pixel_depth: if is_volume(texture) { shape.depth } else { 0 },
        layer_count: shape.layers.unwrap_or(0),
        face_count: if shape.cube { 6 } else { 1 },
        level_count: shape.levels,
        supercompression_scheme,
        index,
    }
}

fn level_index(levels: &[Vec<u8>], stored: &[Cow<[u8]>], data_offset: u64) -> Vec<u8> {
    let mut byte_offset = data_offset + stored.iter().map(|level| level.len() as u64).sum::<u64>();
    let rows = levels.iter().zip(stored).flat_map(|(level, stored)| {
        let (byte_length, uncompressed_byte_length) = (stored.len() as u64, level.len() as u64);
        byte_offset -= byte_length;
        LevelIndex { byte_offset, byte_length, uncompressed_byte_length }.as_bytes()
    });
    rows.collect()
}

/// The data format descriptor: its total size, then one basic block.
fn descriptor(format: ktx2::Format, premultiplied: bool) -> Option<Vec<u8>> {
    let (mut basic, _type_size) = dfd::Basic::from_format(format).ok()?;
    basic.flags.set(dfd::DataFormatFlags::ALPHA_PREMULTIPLIED, premultiplied);
    let block = dfd::Block::Basic(basic).to_vec();
    Some([&(block.len() as u32 + 4).to_le_bytes(), block.as_slice()].concat())
}

/// Sorted by key. The writer has no version, so that a file changes only when its blocks do.
fn metadata(texture: &CompressedTexture) -> Vec<u8> {
    let orientation = ("KTXorientation", if is_volume(texture) { "rui" } else { "ru" });
    let orientation = (texture.row_order() == RowOrder::BottomFirst).then_some(orientation);
    let letters = texture.swizzle().to_string();
    let swizzle = (texture.swizzle() != Swizzle::IDENTITY).then_some(("KTXswizzle", &*letters));
    let mut bytes = Vec::new();
    for (key, value) in
        [orientation, swizzle, Some(("KTXwriter", "blockfit"))].into_iter().flatten()
    {
        let entry = format!("{key}\0{value}\0");
        bytes.extend((entry.len() as u32).to_le_bytes());
        bytes.extend(entry.as_bytes());
        bytes.resize(bytes.len().next_multiple_of(4), 0);
    }
    bytes
}
