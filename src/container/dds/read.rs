//! Reads both headers. Flags that writers often leave out, and the size field, are not relied on.

use std::io::{Read, Seek};

use super::{header::*, uses_transparent_index};
use crate::{
    ColorSpace, CompressedTexture, Error, FileError, FileKind, Format, ReadLimits, Shape,
    container::{codes, source::Source},
};

const KIND: FileKind = FileKind::Dds;

/// What the headers say about the blocks.
struct Description {
    format: Format,
    color_space: ColorSpace,
    shape: Shape,
    alpha_mode: u32,
}

pub(crate) fn read(
    input: impl Read + Seek,
    limits: &ReadLimits,
) -> Result<CompressedTexture, Error> {
    let mut source = Source::new(input, KIND)?;
    let Description { format, color_space, shape, alpha_mode } = describe(&mut source)?;
    let mut levels = source.allocate(format, shape, limits)?;
    let images = shape.images() as usize;
    for image in 0..images {
        for level in &mut levels {
            let bytes = level.len() / images;
            source.fill(&mut level[image * bytes..][..bytes])?;
        }
    }
    let punch_through = format == Format::Bc1
        && match alpha_mode {
            ALPHA_UNKNOWN => uses_transparent_index(&levels),
            mode => mode != ALPHA_OPAQUE,
        };
    let format = if punch_through { Format::Bc1a } else { format };
    CompressedTexture::new(format, color_space, shape, levels)
}

fn describe(source: &mut Source<impl Read + Seek>) -> Result<Description, FileError> {
    let header: Header = little_endian(bytemuck::cast(source.array::<{ size_of::<Header>() }>()?));
    if header.size != HEADER_SIZE {
        let reason = format!("its header size is {}, not {HEADER_SIZE}", header.size);
        return Err(FileError::damaged(KIND, reason));
    }
    if header.pixel_flags & PIXEL_FOUR_CC == 0 {
        let feature = format!("uncompressed {}-bit texels", header.bit_count);
        return Err(FileError::unsupported(KIND, feature));
    }
    if header.four_cc != DX10 {
        return describe_legacy(&header);
    }
    let extension = source.array::<{ size_of::<Extension>() }>()?;
    describe_dx10(&header, &little_endian(bytemuck::cast(extension)))
}

fn describe_legacy(header: &Header) -> Result<Description, FileError> {
    let four_cc = header.four_cc.to_le_bytes();
    let found = codes::find(|row| row.four_ccs.contains(&&four_cc).then_some(ColorSpace::Linear));
    let (format, color_space) = found.ok_or_else(|| {
        FileError::unsupported(KIND, format!("the format '{}'", four_cc.escape_ascii()))
    })?;
    let cube = header.caps2 & CAPS2_CUBE != 0;
    if cube && header.caps2 & CAPS2_ALL_FACES != CAPS2_ALL_FACES {
        return Err(FileError::unsupported(KIND, "a cube with missing faces"));
    }
    let volume = header.caps2 & CAPS2_VOLUME != 0 || (header.flags & FLAG_DEPTH != 0 && !cube);
    let shape = base_shape(header, volume).cube(cube);
    let has_alpha = header.pixel_flags & PIXEL_ALPHA != 0;
    let alpha_mode = if has_alpha { ALPHA_STRAIGHT } else { ALPHA_UNKNOWN };
    Ok(Description { format, color_space, shape, alpha_mode })
}

fn describe_dx10(header: &Header, extension: &Extension) -> Result<Description, FileError> {
    let code = extension.dxgi_format;
    let found = codes::find(|row| {
        let typeless = (row.dxgi_typeless == Some(code)).then_some(ColorSpace::Linear);
        row.dxgi?.color_space(code).or(typeless)
    });
    let (format, color_space) =
        found.ok_or_else(|| FileError::unsupported(KIND, format!("DXGI format {code}")))?;
    let volume = match extension.dimension {
        DIMENSION_1D | DIMENSION_2D => false,
        DIMENSION_3D => true,
        other => return Err(FileError::damaged(KIND, format!("its dimension code is {other}"))),
    };
    let mut shape = base_shape(header, volume).cube(extension.misc_flag & MISC_CUBE != 0);
    shape.layers = (extension.array_size > 1).then_some(extension.array_size);
    let alpha_mode = extension.misc_flags2 & ALPHA_MODE_MASK;
    Ok(Description { format, color_space, shape, alpha_mode })
}

fn base_shape(header: &Header, volume: bool) -> Shape {
    let depth = if volume { header.depth.max(1) } else { 1 };
    Shape::new(header.width, header.height).depth(depth).levels(header.levels.max(1))
}
