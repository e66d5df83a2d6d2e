//! What the two headers call their formats.

use ktx2::Format as Vk;

use super::{KIND, PREMULTIPLIED_NAMES, header::*};
use crate::{
    ColorSpace, FileError,
    container::{
        codes,
        plain::{Layout, Values},
        stored::Storage,
    },
};

/// The storage that a legacy header describes, and whether its name says premultiplied.
pub(super) fn legacy(header: &Header) -> Result<(Storage, bool), FileError> {
    if header.pixel_flags & PIXEL_FOUR_CC == 0 {
        return Ok((Storage::Plain(masked(header)?), false));
    }
    let given = header.four_cc.to_le_bytes();
    let straight = PREMULTIPLIED_NAMES.iter().find(|names| *names.1 == given).map(|names| names.0);
    let name = straight.unwrap_or(&given);
    let blocks = codes::find(|row| row.four_ccs.contains(&name).then_some(ColorSpace::Linear));
    // In place of a name there can be a number of `D3DFORMAT`.
    let storage = match (blocks, header.four_cc) {
        (Some((format, _)), _) => Storage::Blocks(format),
        (_, 36) => Storage::Plain(Layout::new(Values::Shorts(4))),
        (_, code @ 111..=113) => Storage::Plain(Layout::new(Values::Halves(1 << (code - 111)))),
        (_, code @ 114..=116) => Storage::Plain(Layout::new(Values::Floats(1 << (code - 114)))),
        _ => {
            let feature = format!("the format '{}'", given.escape_ascii());
            return Err(FileError::unsupported(KIND, feature));
        }
    };
    Ok((storage, straight.is_some()))
}

fn masked(header: &Header) -> Result<Layout, FileError> {
    let Header { pixel_flags: flags, bit_count, mut masks, .. } = *header;
    if flags & (PIXEL_RGB | PIXEL_LUMINANCE | PIXEL_ALPHA_ONLY) == 0 {
        return Err(FileError::unsupported(KIND, "YUV, palette or signed texels"));
    }
    if ![8, 16, 24, 32].contains(&bit_count) {
        return Err(FileError::damaged(KIND, format!("its texels have {bit_count} bits")));
    }
    let all = u32::MAX >> (32 - bit_count);
    if flags & (PIXEL_ALPHA | PIXEL_ALPHA_ONLY) == 0 {
        masks[3] = 0;
    }
    let mut masks = masks.map(|mask| mask & all);
    if flags & PIXEL_LUMINANCE != 0 {
        // Some writers put the mask outside the texel.
        let grey = if masks[0] == 0 { all & !masks[3] } else { masks[0] };
        masks[..3].fill(grey);
    }
    Ok(Layout::new(Values::Fields { bytes: bit_count as usize / 8, masks }))
}

/// The storage that a `DXGI_FORMAT` names. A typeless format has no colour space.
pub(super) fn dxgi(code: u32) -> Result<(Storage, Option<ColorSpace>), FileError> {
    if let Some((format, color_space)) = codes::find(|row| row.dxgi?.color_space(code)) {
        return Ok((Storage::Blocks(format), Some(color_space)));
    }
    let typeless =
        |row: codes::Codes| (row.dxgi_typeless == Some(code)).then_some(ColorSpace::Linear);
    if let Some((format, _)) = codes::find(typeless) {
        return Ok((Storage::Blocks(format), None));
    }
    let (layout, color_space) =
        plain(code).ok_or_else(|| FileError::unsupported(KIND, format!("DXGI format {code}")))?;
    Ok((Storage::Plain(layout), Some(color_space)))
}

/// Goes by way of the Vulkan format with the same bits.
fn plain(code: u32) -> Option<(Layout, ColorSpace)> {
    let (vulkan, letters) = match code {
        2 => (Vk::R32G32B32A32_SFLOAT, b"rgba"),
        6 => (Vk::R32G32B32_SFLOAT, b"rgba"),
        10 => (Vk::R16G16B16A16_SFLOAT, b"rgba"),
        11 => (Vk::R16G16B16A16_UNORM, b"rgba"),
        16 => (Vk::R32G32_SFLOAT, b"rgba"),
        24 => (Vk::A2B10G10R10_UNORM_PACK32, b"rgba"),
        26 => (Vk::B10G11R11_UFLOAT_PACK32, b"rgba"),
        27 | 28 => (Vk::R8G8B8A8_UNORM, b"rgba"),
        29 => (Vk::R8G8B8A8_SRGB, b"rgba"),
        34 => (Vk::R16G16_SFLOAT, b"rgba"),
        35 => (Vk::R16G16_UNORM, b"rgba"),
        41 => (Vk::R32_SFLOAT, b"rgba"),
        49 => (Vk::R8G8_UNORM, b"rgba"),
        54 => (Vk::R16_SFLOAT, b"rgba"),
        56 => (Vk::R16_UNORM, b"rgba"),
        61 => (Vk::R8_UNORM, b"rgba"),
        65 => (Vk::R8_UNORM, b"000r"),
        67 => (Vk::E5B9G9R9_UFLOAT_PACK32, b"rgba"),
        85 => (Vk::R5G6B5_UNORM_PACK16, b"rgba"),
        86 => (Vk::A1R5G5B5_UNORM_PACK16, b"rgba"),
        87 | 90 => (Vk::B8G8R8A8_UNORM, b"rgba"),
        88 | 92 => (Vk::B8G8R8A8_UNORM, b"rgb1"),
        91 => (Vk::B8G8R8A8_SRGB, b"rgba"),
        93 => (Vk::B8G8R8A8_SRGB, b"rgb1"),
        115 => (Vk::R4G4B4A4_UNORM_PACK16, b"gbar"),
        _ => return None,
    };
    let (layout, color_space) = Layout::from_vulkan(vulkan.value())?;
    Some((layout.swizzled(letters), color_space))
}
