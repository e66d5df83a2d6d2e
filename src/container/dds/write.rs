//! Writes the legacy header wherever it says everything, since more programs read it.

use std::io::Write;

use bytemuck::bytes_of;

use super::{KIND, PREMULTIPLIED_NAMES, header::*, uses_transparent_index};
use crate::{
    ColorSpace, CompressedTexture, FileError, Format, SaveOptions, container::codes::codes,
};

pub(crate) fn write(
    texture: &CompressedTexture,
    options: &SaveOptions,
    out: &mut impl Write,
) -> Result<(), FileError> {
    let mut put = |bytes: &[u8]| out.write_all(bytes).map_err(FileError::Write);
    let legacy = match legacy_name(texture) {
        name if options.dds_legacy => Some(name?),
        name => name.ok().filter(|_| !needs_dx10_labels(texture)),
    };
    if let Some(four_cc) = legacy {
        put(bytes_of(&little_endian(header(texture, four_cc))))?;
    } else {
        put(bytes_of(&little_endian(header(texture, DX10))))?;
        put(bytes_of(&little_endian(extension(texture))))?;
    }
    let images = texture.shape().images() as usize;
    for image in 0..images {
        for level in texture.levels() {
            let bytes = level.len() / images;
            put(&level[image * bytes..][..bytes])?;
        }
    }
    Ok(())
}

/// The format's name in the legacy header, if that header can hold the blocks.
fn legacy_name(texture: &CompressedTexture) -> Result<u32, FileError> {
    let refuse = |what: &str| FileError::CannotHold {
        kind: KIND,
        what: format!("{what} with only the legacy header"),
        instead: "allow the DX10 header, or use KTX2",
    };
    let format = texture.format();
    let name = *codes(format).four_ccs.first().ok_or_else(|| refuse(&format.to_string()))?;
    if texture.shape().layers.is_some() {
        return Err(refuse("an array"));
    }
    let other =
        PREMULTIPLIED_NAMES.iter().find(|names| names.0 == name && texture.is_premultiplied());
    Ok(u32::from_le_bytes(*other.map_or(name, |names| names.1)))
}

/// Whether the DX10 header has something to say about how to read the blocks.
fn needs_dx10_labels(texture: &CompressedTexture) -> bool {
    texture.color_space() == ColorSpace::Srgb
        || texture.is_premultiplied()
        // Readers built on the `ddsfile` crate do not know `BC4S` and `BC5S`.
        || texture.format().is_signed()
        || (texture.format() == Format::Bc1 && uses_transparent_index(texture.levels()))
}

fn header(texture: &CompressedTexture, four_cc: u32) -> Header {
    let (shape, format) = (texture.shape(), texture.format());
    let when = |condition: bool, value: u32| if condition { value } else { 0 };
    let (mips, volume) = (shape.levels > 1, shape.depth > 1);
    Header {
        magic: MAGIC,
        size: HEADER_SIZE,
        flags: FLAGS_REQUIRED
            | FLAG_LINEAR_SIZE
            | when(mips, FLAG_LEVELS)
            | when(volume, FLAG_DEPTH),
        height: shape.height,
        width: shape.width,
        // One slice, which is at most 2^30 bytes.
        linear_size: format.bytes_for([shape.width, shape.height, 1]) as u32,
        depth: when(volume, shape.depth),
        levels: shape.levels,
        pixel_size: PIXEL_SIZE,
        pixel_flags: PIXEL_FOUR_CC | when(format == Format::Bc1a && four_cc != DX10, PIXEL_ALPHA),
        four_cc,
        caps: CAPS_TEXTURE
            | when(mips, CAPS_MIPMAP)
            | when(mips || volume || shape.images() > 1, CAPS_COMPLEX),
        caps2: when(shape.cube, CAPS2_CUBE | CAPS2_ALL_FACES) | when(volume, CAPS2_VOLUME),
        ..Header::default()
    }
}

fn extension(texture: &CompressedTexture) -> Extension {
    let (shape, format) = (texture.shape(), texture.format());
    let dxgi = codes(format).dxgi.expect("DDS was checked to hold the format");
    Extension {
        dxgi_format: dxgi.code(texture.color_space()),
        dimension: if shape.depth > 1 { DIMENSION_3D } else { DIMENSION_2D },
        misc_flag: if shape.cube { MISC_CUBE } else { 0 },
        array_size: shape.layers.unwrap_or(1),
        // D3DX refuses a file with an alpha mode, so there is one only where it is needed.
        misc_flags2: match format {
            _ if texture.is_premultiplied() => ALPHA_PREMULTIPLIED,
            Format::Bc1a => ALPHA_STRAIGHT,
            _ if format == Format::Bc1 && uses_transparent_index(texture.levels()) => ALPHA_OPAQUE,
            _ => ALPHA_UNKNOWN,
        },
    }
}
