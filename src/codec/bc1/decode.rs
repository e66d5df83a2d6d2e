//! Decodes BC1 as the specification defines it: a real-valued palette, here rounded to 8 bits.

use super::has_three_colors;
use crate::{ColorSpace, Format};

/// The value at `position` of `steps` from code `from` to code `to`.
pub(super) fn mix(from: u32, to: u32, position: u32, steps: u32, max_code: u32) -> u8 {
    let mixed = from * (steps - position) + to * position;
    ((mixed * 510 + steps * max_code) / (2 * steps * max_code)) as u8
}

pub(super) fn decode(format: Format, _: ColorSpace, block: &[u8], texels: &mut [u8]) {
    let first = u32::from(u16::from_le_bytes([block[0], block[1]]));
    let second = u32::from(u16::from_le_bytes([block[2], block[3]]));
    let color = |position, steps| {
        let channel = |shift: u32, max| {
            mix(first >> shift & max, second >> shift & max, position, steps, max)
        };
        [channel(11, 31), channel(5, 63), channel(0, 31), 255]
    };
    let palette = if first > second || !has_three_colors(format) {
        [color(0, 3), color(3, 3), color(1, 3), color(2, 3)]
    } else {
        let black = [0, 0, 0, if format == Format::Bc1a { 0 } else { 255 }];
        [color(0, 2), color(2, 2), color(1, 2), black]
    };
    let indices = u32::from_le_bytes([block[4], block[5], block[6], block[7]]);
    for (t, texel) in texels.chunks_exact_mut(4).enumerate() {
        texel.copy_from_slice(&palette[(indices >> (2 * t) & 3) as usize]);
    }
}
