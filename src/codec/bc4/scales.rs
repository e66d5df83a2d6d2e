//! The scales of the search for a ramp, which keep its floats exact. Values themselves are whole 35ths
//! of a code, under 2^14: see `values`.

use crate::codec::Constant;

/// The positions in one unit of a value have 10 significant bits for a ramp. For the start of a
/// regression they are in 2^20ths.
pub(super) const QUANTIZER_BITS: i32 = 10;
pub(super) const POSITION_UNIT: f32 = 1_048_576.0;

/// The insets at which a regression starts are in 16ths of a step.
pub(super) const INSET_UNIT: f32 = 16.0;

/// A regression's slope and mean are in 128ths of a code, and its mean position in 64ths of a step. An
/// endpoint then has 13 fraction bits, and is under 2^11.
pub(super) const SLOPE_UNIT: f32 = 128.0;
pub(super) const MEAN_POSITION_UNIT: f32 = 64.0;

/// The factors that give the first ramp are in 2^15ths, and a margin in 64ths.
pub(super) const COVERED_UNIT: f32 = 32_768.0;
pub(super) const MARGIN_UNIT: f32 = 64.0;

/// The signed values in a byte are in 1024ths.
pub(super) const SIGNED_SCALE_UNIT: f32 = 1024.0;

pub(super) const CONSTANTS: [(&str, Constant); 8] = [
    ("QUANTIZER_BITS", Constant::Unsigned(QUANTIZER_BITS.cast_unsigned())),
    ("POSITION_UNIT", Constant::Int(POSITION_UNIT as i32)),
    ("INSET_UNIT", Constant::Int(INSET_UNIT as i32)),
    ("SLOPE_UNIT", Constant::Int(SLOPE_UNIT as i32)),
    ("MEAN_POSITION_UNIT", Constant::Int(MEAN_POSITION_UNIT as i32)),
    ("COVERED_UNIT", Constant::Int(COVERED_UNIT as i32)),
    ("MARGIN_UNIT", Constant::Int(MARGIN_UNIT as i32)),
    ("SIGNED_SCALE_UNIT", Constant::Int(SIGNED_SCALE_UNIT as i32)),
];
