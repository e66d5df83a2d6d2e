//! The uncompressed texels of containers, and how they become RGBA.
//!
//! Normalised integers are rounded to the nearest byte, and floats stay floats.

use half::f16;

use crate::{ColorSpace, TexelFormat};

/// The little-endian values of one texel.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Values {
    Bytes(usize),
    Shorts(usize),
    Halves(usize),
    Floats(usize),
    /// Fields of a word of up to four bytes. A field with no bits is absent.
    Fields {
        bytes: usize,
        masks: [u32; 4],
    },
    Rg11b10,
    Rgb9e5,
}

#[derive(Clone, Copy)]
pub(super) struct Layout {
    values: Values,
    /// Where each channel comes from: one of the four values, or 4 for 0 and 5 for 1.
    origins: [usize; 4],
}

impl Layout {
    /// Values in the order red, green, blue, alpha. Absent colours are 0 and absent alpha is 1.
    pub(super) fn new(values: Values) -> Self {
        Self { values, origins: [0, 1, 2, 3] }
    }

    /// Rearranges the channels by four of `rgba01`. Any other letter leaves its channel alone.
    pub(super) fn swizzled(self, letters: &[u8; 4]) -> Self {
        let origins = std::array::from_fn(|channel| {
            let from = b"rgba01".iter().position(|&letter| letter == letters[channel]);
            let from = from.unwrap_or(channel);
            self.origins.get(from).copied().unwrap_or(from)
        });
        Self { origins, ..self }
    }

    pub(super) fn from_vulkan(code: u32) -> Option<(Self, ColorSpace)> {
        use Values::*;
        use ktx2::Format as Vk;
        let fields = |bytes, masks| Self::new(Fields { bytes, masks });
        let layout = match Vk::new(code)? {
            Vk::R8_UNORM | Vk::R8_SRGB => Self::new(Bytes(1)),
            Vk::R8G8_UNORM | Vk::R8G8_SRGB => Self::new(Bytes(2)),
            Vk::R8G8B8_UNORM | Vk::R8G8B8_SRGB => Self::new(Bytes(3)),
            Vk::B8G8R8_UNORM | Vk::B8G8R8_SRGB => Self::new(Bytes(3)).swizzled(b"bgra"),
            Vk::R8G8B8A8_UNORM | Vk::R8G8B8A8_SRGB => Self::new(Bytes(4)),
            Vk::B8G8R8A8_UNORM | Vk::B8G8R8A8_SRGB => Self::new(Bytes(4)).swizzled(b"bgra"),
            Vk::R16_UNORM => Self::new(Shorts(1)),
            Vk::R16G16_UNORM => Self::new(Shorts(2)),
            Vk::R16G16B16_UNORM => Self::new(Shorts(3)),
            Vk::R16G16B16A16_UNORM => Self::new(Shorts(4)),
            Vk::R16_SFLOAT => Self::new(Halves(1)),
            Vk::R16G16_SFLOAT => Self::new(Halves(2)),
            Vk::R16G16B16_SFLOAT => Self::new(Halves(3)),
            Vk::R16G16B16A16_SFLOAT => Self::new(Halves(4)),
            Vk::R32_SFLOAT => Self::new(Floats(1)),
            Vk::R32G32_SFLOAT => Self::new(Floats(2)),
            Vk::R32G32B32_SFLOAT => Self::new(Floats(3)),
            Vk::R32G32B32A32_SFLOAT => Self::new(Floats(4)),
            Vk::B10G11R11_UFLOAT_PACK32 => Self::new(Rg11b10),
            Vk::E5B9G9R9_UFLOAT_PACK32 => Self::new(Rgb9e5),
            Vk::R4G4B4A4_UNORM_PACK16 => fields(2, [0xf000, 0xf00, 0xf0, 0xf]),
            Vk::R5G6B5_UNORM_PACK16 => fields(2, [0xf800, 0x7e0, 0x1f, 0]),
            Vk::R5G5B5A1_UNORM_PACK16 => fields(2, [0xf800, 0x7c0, 0x3e, 1]),
            Vk::A1R5G5B5_UNORM_PACK16 => fields(2, [0x7c00, 0x3e0, 0x1f, 0x8000]),
            Vk::A2B10G10R10_UNORM_PACK32 => fields(4, [0x3ff, 0x3ff << 10, 0x3ff << 20, 3 << 30]),
            Vk::A2R10G10B10_UNORM_PACK32 => fields(4, [0x3ff << 20, 0x3ff << 10, 0x3ff, 3 << 30]),
            _ => return None,
        };
        let srgb = [
            Vk::R8_SRGB,
            Vk::R8G8_SRGB,
            Vk::R8G8B8_SRGB,
            Vk::B8G8R8_SRGB,
            Vk::R8G8B8A8_SRGB,
            Vk::B8G8R8A8_SRGB,
        ];
        let srgb = srgb.iter().any(|format| format.value() == code);
        Some((layout, if srgb { ColorSpace::Srgb } else { ColorSpace::Linear }))
    }

    /// The size of a stored texel.
    pub(super) fn bytes(self) -> usize {
        match self.values {
            Values::Bytes(count) | Values::Fields { bytes: count, .. } => count,
            Values::Shorts(count) | Values::Halves(count) => 2 * count,
            Values::Floats(count) => 4 * count,
            Values::Rg11b10 | Values::Rgb9e5 => 4,
        }
    }

    pub(super) fn texel_format(self) -> TexelFormat {
        match self.values {
            Values::Bytes(_) | Values::Shorts(_) | Values::Fields { .. } => TexelFormat::Rgba8,
            _ => TexelFormat::Rgba32Float,
        }
    }

    /// Fills a row of the texture from a stored row.
    pub(super) fn convert(self, stored: &[u8], row: &mut [u8]) {
        if self.values == Values::Bytes(4) && self.origins == [0, 1, 2, 3] {
            return row.copy_from_slice(&stored[..row.len()]);
        }
        let format = self.texel_format();
        let texels = stored.chunks_exact(self.bytes()).zip(row.chunks_exact_mut(format.bytes()));
        for (stored, texel) in texels {
            if format == TexelFormat::Rgba8 {
                let values = self.values.to_bytes(stored);
                texel.copy_from_slice(&self.origins.map(|from| values[from]));
            } else {
                let values = self.values.to_floats(stored);
                texel.copy_from_slice(bytemuck::bytes_of(&self.origins.map(|from| values[from])));
            }
        }
    }
}

impl Values {
    /// The four values, then 0 and 1.
    fn to_bytes(self, stored: &[u8]) -> [u8; 6] {
        let mut values = [0, 0, 0, 255, 0, 255];
        match self {
            Self::Fields { masks, .. } => {
                for (value, mask) in values.iter_mut().zip(masks).filter(|&(_, mask)| mask != 0) {
                    *value = nearest_byte(word(stored) & mask, mask);
                }
            }
            Self::Shorts(_) => {
                for (value, short) in values.iter_mut().zip(stored.chunks_exact(2)) {
                    *value = nearest_byte(word(short), 0xffff);
                }
            }
            _ => values[..stored.len()].copy_from_slice(stored),
        }
        values
    }

    /// The four values, then 0 and 1.
    fn to_floats(self, stored: &[u8]) -> [f32; 6] {
        let half = |bits: u32| f16::from_bits(bits as u16).to_f32();
        let mut values = [0.0, 0.0, 0.0, 1.0, 0.0, 1.0];
        match self {
            // These are halves with no sign and a shorter fraction.
            Self::Rg11b10 => {
                let bits = word(stored);
                let halves = [bits << 4 & 0x7ff0, bits >> 7 & 0x7ff0, bits >> 17 & 0x7fe0];
                values[..3].copy_from_slice(&halves.map(half));
            }
            Self::Rgb9e5 => {
                let bits = word(stored);
                let scale = f32::from_bits(((bits >> 27) + 127 - 15 - 9) << 23);
                values[..3]
                    .copy_from_slice(&[0, 9, 18].map(|at| (bits >> at & 511) as f32 * scale));
            }
            Self::Halves(_) => {
                values.iter_mut().zip(stored.chunks_exact(2)).for_each(|(v, s)| *v = half(word(s)));
            }
            _ => {
                let floats = stored.chunks_exact(4).map(|float| f32::from_bits(word(float)));
                values.iter_mut().zip(floats).for_each(|(value, float)| *value = float);
            }
        }
        values
    }
}

fn word(bytes: &[u8]) -> u32 {
    bytes.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte))
}

fn nearest_byte(value: u32, max: u32) -> u8 {
    ((u64::from(value) * 510 + u64::from(max)) / (u64::from(max) * 2)) as u8
}
