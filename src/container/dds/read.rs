//! Reads both headers. Flags that writers often leave out, and the size field, are not relied on.

use std::io::{Read, Seek};

use super::{KIND, formats, header::*, uses_transparent_index};
use crate::{
    Error, FileError, Format, ReadLimits, Shape,
    container::{
        source::Source,
        stored::{Description, Storage, Stored},
    },
};

pub(crate) fn read(input: impl Read + Seek, limits: &ReadLimits) -> Result<Stored, Error> {
    let mut source = Source::new(input, KIND)?;
    let (mut description, alpha_mode) = describe(&mut source)?;
    description.check(limits)?;
    source.require(description.all_stored_bytes())?;
    let mut levels = description.allocate()?;
    let images = description.shape.images() as usize;
    for image in 0..images {
        for (level, data) in (0..).zip(&mut levels) {
            let bytes = data.len() / images;
            let read = description.read(&mut source, level, &mut data[image * bytes..][..bytes]);
            read.map_err(|error| FileError::reading(KIND, error))?;
        }
    }
    description.premultiplied = alpha_mode == ALPHA_PREMULTIPLIED;
    if let Storage::Blocks(format @ Format::Bc1) = &mut description.storage
        && alpha_mode != ALPHA_OPAQUE
        && (alpha_mode != ALPHA_UNKNOWN || uses_transparent_index(&levels))
    {
        *format = Format::Bc1a;
    }
    description.finish(levels)
}

/// What the headers say, with their alpha mode.
fn describe(source: &mut Source<impl Read + Seek>) -> Result<(Description, u32), FileError> {
    let header: Header = little_endian(bytemuck::cast(source.array::<{ size_of::<Header>() }>()?));
    if header.size != HEADER_SIZE {
        let reason = format!("its header size is {}, not {HEADER_SIZE}", header.size);
        return Err(FileError::damaged(KIND, reason));
    }
    if header.pixel_flags & PIXEL_FOUR_CC == 0 || header.four_cc != DX10 {
        return describe_legacy(&header);
    }
    let extension = source.array::<{ size_of::<Extension>() }>()?;
    describe_dx10(&header, &little_endian(bytemuck::cast(extension)))
}

fn describe_legacy(header: &Header) -> Result<(Description, u32), FileError> {
    let (storage, premultiplied) = formats::legacy(header)?;
    let cube = header.caps2 & CAPS2_CUBE != 0;
    if cube && header.caps2 & CAPS2_ALL_FACES != CAPS2_ALL_FACES {
        return Err(FileError::unsupported(KIND, "a cube with missing faces"));
    }
    let volume = header.caps2 & CAPS2_VOLUME != 0 || (header.flags & FLAG_DEPTH != 0 && !cube);
    let alpha_mode = match header.pixel_flags & PIXEL_ALPHA {
        _ if premultiplied => ALPHA_PREMULTIPLIED,
        0 => ALPHA_UNKNOWN,
        _ => ALPHA_STRAIGHT,
    };
    Ok((Description::new(storage, None, base_shape(header, volume).cube(cube)), alpha_mode))
}

fn describe_dx10(header: &Header, extension: &Extension) -> Result<(Description, u32), FileError> {
    let (storage, color_space) = formats::dxgi(extension.dxgi_format)?;
    let volume = match extension.dimension {
        DIMENSION_1D | DIMENSION_2D => false,
        DIMENSION_3D => true,
        other => return Err(FileError::damaged(KIND, format!("its dimension code is {other}"))),
    };
    let mut shape = base_shape(header, volume).cube(extension.misc_flag & MISC_CUBE != 0);
    shape.layers = (extension.array_size > 1).then_some(extension.array_size);
    Ok((Description::new(storage, color_space, shape), extension.misc_flags2 & ALPHA_MODE_MASK))
}

fn base_shape(header: &Header, volume: bool) -> Shape {
    let depth = if volume { header.depth.max(1) } else { 1 };
    Shape::new(header.width, header.height).depth(depth).levels(header.levels.max(1))
}
