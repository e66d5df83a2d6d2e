//! Decodes BC4 and BC5 as the specification defines them, with a real-valued palette.

use super::values;
use crate::{ColorSpace, Format};

pub(super) const UNIT: i32 = values::UNIT as i32;

/// The values of one channel's 8 bytes, in 35ths of a code above the bottom of the scale.
pub(in crate::codec) fn decode_channel(block: &[u8], signed: bool) -> [i32; 16] {
    let code = |byte: u8| {
        if signed { i32::from(byte.cast_signed().max(-127)) + 127 } else { i32::from(byte) }
    };
    let (first, second) = (code(block[0]), code(block[1]));
    let steps = if first > second { 7 } else { 5 };
    let palette: [i32; 8] = std::array::from_fn(|index| match index as i32 {
        0 => first * UNIT,
        1 => second * UNIT,
        6 if steps == 5 => 0,
        7 if steps == 5 => top(signed),
        index => first * UNIT + (second - first) * (index - 1) * (UNIT / steps),
    });
    let indices = block[2..8].iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte));
    std::array::from_fn(|t| palette[(indices >> (3 * t) & 7) as usize])
}

fn top(signed: bool) -> i32 {
    (255 - i32::from(signed)) * UNIT
}

/// Fills each texel with `blank`, then sets the channels that the block stores.
fn decode_into<T: Copy>(
    block: &[u8],
    signed: bool,
    texels: &mut [[T; 4]],
    blank: [T; 4],
    convert: impl Fn(i32) -> T,
) {
    texels.fill(blank);
    for (channel, half) in block.chunks_exact(8).enumerate() {
        for (texel, value) in texels.iter_mut().zip(decode_channel(half, signed)) {
            texel[channel] = convert(value);
        }
    }
}

pub(super) fn decode(format: Format, _: ColorSpace, block: &[u8], texels: &mut [u8]) {
    let top = top(format.is_signed());
    let nearest_byte = |value| ((value * 255 + top / 2) / top) as u8;
    decode_into(block, format.is_signed(), texels.as_chunks_mut().0, [0, 0, 0, 255], nearest_byte);
}

pub(super) fn decode_floats(format: Format, block: &[u8], texels: &mut [[f32; 4]]) {
    let signed = format.is_signed();
    let zero = if signed { top(signed) / 2 } else { 0 };
    let real = |value| (value - zero) as f32 / (top(signed) - zero) as f32;
    decode_into(block, signed, texels, [0.0, 0.0, 0.0, 1.0], real);
}
