//! The scales of the colour search, which keep its floats exact. A code is a step of a 5:6:5 endpoint.

use crate::codec::Constant;

/// The bytes in a code are in 2^16ths, so that a product under 256 has 24 bits.
pub(super) const BYTE_UNIT: f32 = 65_536.0;

/// The codes in a byte are in 2048ths, and have 8 significant bits.
pub(super) const CODE_UNIT: f32 = 2048.0;

/// A slope is in 512ths of a code, and a mean position in 64ths of a step. A mean colour is in 16ths of a
/// byte. An endpoint then has 15 fraction bits, and is under 2^9.
pub(super) const RISE_UNIT: f32 = 512.0;
pub(super) const STEP_UNIT: f32 = 64.0;
pub(super) const MEAN_UNIT: f32 = 16.0;

/// A score is a sum of squared differences of bytes that has dropped its 4 lowest bits, so that it
/// fits in an integer with channel weights.
pub(super) const SCORE_DROPPED_BITS: i32 = 4;

/// The range fit's cuts are in 64ths of the range.
pub(super) const CUT_UNIT: f32 = 64.0;

/// The bytes in one of the `steps` parts of a code, for each channel, in 2^16ths.
///
/// Rounded up, so that a value halfway between two bytes goes to the higher.
pub(super) const fn bytes_per_step(steps: u32) -> [i32; 3] {
    let five = (255 * BYTE_UNIT as u32).div_ceil(31 * steps) as i32;
    [five, (255 * BYTE_UNIT as u32).div_ceil(63 * steps) as i32, five]
}

/// Three whole numbers of parts, of which `unit` make 1.
pub(super) const fn fractions([red, green, blue]: [i32; 3], unit: f32) -> [f32; 3] {
    [red as f32 / unit, green as f32 / unit, blue as f32 / unit]
}

pub(super) const CONSTANTS: [(&str, Constant); 7] = [
    ("BYTE_UNIT", Constant::Int(BYTE_UNIT as i32)),
    ("CODE_UNIT", Constant::Int(CODE_UNIT as i32)),
    ("RISE_UNIT", Constant::Int(RISE_UNIT as i32)),
    ("STEP_UNIT", Constant::Int(STEP_UNIT as i32)),
    ("MEAN_UNIT", Constant::Int(MEAN_UNIT as i32)),
    ("SCORE_DROPPED_BITS", Constant::Unsigned(SCORE_DROPPED_BITS.cast_unsigned())),
    ("CUT_UNIT", Constant::Int(CUT_UNIT as i32)),
];
