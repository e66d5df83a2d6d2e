//! The fixed-point scales that only BC7 has. The rest are in `common::scales`.

use crate::codec::Constant;

/// An ideal endpoint has 4 fraction bits, so IDEAL_ONE, 16, is one step of a byte.
pub(super) const IDEAL_BITS: i32 = 4;
pub(super) const IDEAL_ONE: f32 = (1 << IDEAL_BITS) as f32;

/// Where channels count differently, their weights are in 32nds of the heaviest, and the roots of
/// those weights are in 256ths.
pub(super) const CHANNEL_WEIGHT_BITS: i32 = 5;
pub(super) const ROOT_BITS: i32 = 8;

/// How much of a texel's error counts is in 256ths.
const IMPORTANCE_BITS: i32 = 8;
pub(super) const FULL_IMPORTANCE: f32 = (1 << IMPORTANCE_BITS) as f32;

/// The share of an estimate that is trusted, and the temperature of annealing, are in 16ths.
pub(super) const TRUST_BITS: i32 = 4;
pub(super) const TEMPERATURE_BITS: i32 = 4;

/// A candidate is its mode above 6 bits of choice. A key is an estimated error above those 9 bits.
pub(super) const MODE_SHIFT: i32 = 6;
pub(super) const CHOICE_MASK: i32 = (1 << MODE_SHIFT) - 1;
pub(super) const CANDIDATE_BITS: i32 = MODE_SHIFT + 3;
pub(super) const CANDIDATE_MASK: i32 = (1 << CANDIDATE_BITS) - 1;

/// RESIDUAL_COSTS are in 2^14ths.
pub(super) const COST_BITS: i32 = 14;

pub(super) const CONSTANTS: [(&str, Constant); 8] = [
    ("COST_BITS", Constant::Unsigned(COST_BITS.cast_unsigned())),
    ("IDEAL_BITS", Constant::Unsigned(IDEAL_BITS.cast_unsigned())),
    ("CHANNEL_WEIGHT_BITS", Constant::Unsigned(CHANNEL_WEIGHT_BITS.cast_unsigned())),
    ("ROOT_BITS", Constant::Unsigned(ROOT_BITS.cast_unsigned())),
    ("IMPORTANCE_BITS", Constant::Unsigned(IMPORTANCE_BITS.cast_unsigned())),
    ("TRUST_BITS", Constant::Unsigned(TRUST_BITS.cast_unsigned())),
    ("TEMPERATURE_BITS", Constant::Unsigned(TEMPERATURE_BITS.cast_unsigned())),
    ("MODE_SHIFT", Constant::Unsigned(MODE_SHIFT.cast_unsigned())),
];
