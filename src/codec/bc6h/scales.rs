//! The fixed-point scales that only BC6H has. The rest are in `common::scales`.

use crate::codec::Constant;

/// How far one endpoint moves to make up for the other's rounding is in 16ths of that rounding.
pub(super) const COMPENSATION_ONE: f32 = (1 << COMPENSATION_BITS) as f32;
const COMPENSATION_BITS: i32 = 4;

/// Clamping a delta usually costs its square times 2 to this power.
pub(super) const USUAL_PENALTY: i32 = 2;

/// A key holds an error above the 5 bits of a partition's number.
pub(super) const PARTITION_BITS: i32 = 5;
pub(super) const PARTITION_MASK: i32 = (1 << PARTITION_BITS) - 1;

pub(super) const CONSTANTS: [(&str, Constant); 3] = [
    ("COMPENSATION_BITS", Constant::Unsigned(COMPENSATION_BITS.cast_unsigned())),
    ("USUAL_PENALTY", Constant::Unsigned(USUAL_PENALTY.cast_unsigned())),
    ("PARTITION_BITS", Constant::Unsigned(PARTITION_BITS.cast_unsigned())),
];
