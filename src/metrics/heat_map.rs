//! Errors as colours.

use crate::{Shape, TexelFormat, Texture};

/// The colour at each of these errors. Between them it is blended.
const SCALE: [(u8, [u8; 3]); 5] = [
    (0, [0, 0, 0]),
    (4, [0, 0, 255]),
    (16, [255, 0, 0]),
    (32, [255, 255, 0]),
    (64, [255, 255, 255]),
];

/// Draws one error per texel of `shape`, which has one level.
pub(super) fn draw(shape: Shape, errors: impl Iterator<Item = u8>) -> Texture {
    let colors: [[u8; 4]; 256] = std::array::from_fn(|error| color(error as u8));
    let texels = errors.flat_map(|error| colors[usize::from(error)]).collect();
    Texture::new(shape, TexelFormat::Rgba8, vec![texels]).expect("there is an error per texel")
}

fn color(error: u8) -> [u8; 4] {
    let Some(above) = SCALE.iter().position(|&(at, _)| error < at) else {
        return [255; 4];
    };
    let [(from, low), (to, high)] = [SCALE[above - 1], SCALE[above]];
    let blend = |c: usize| {
        let sum = u32::from(low[c]) * u32::from(to - error)
            + u32::from(high[c]) * u32::from(error - from);
        (sum / u32::from(to - from)) as u8
    };
    [blend(0), blend(1), blend(2), 255]
}
