//! The scales that BC6H and BC7 share.

use crate::codec::Constant;

/// An index stands for an interpolation weight, which runs from 0 to 64, as in the specification.
pub(crate) const FULL_WEIGHT: f32 = (1 << INDEX_WEIGHT_BITS) as f32;
pub(crate) const INDEX_WEIGHT_BITS: i32 = 6;

/// An estimated error is a sum of squared differences of bytes, in quarters.
pub(crate) const ESTIMATE_BITS: i32 = 2;

/// The share of the scatter along a line that its indices leave as error is in 1024ths.
pub(crate) const INDEX_SHARE_UNIT: f32 = 1.0 / (1 << INDEX_SHARE_BITS) as f32;
const INDEX_SHARE_BITS: i32 = 10;

pub(crate) const CONSTANTS: [(&str, Constant); 3] = [
    ("INDEX_WEIGHT_BITS", Constant::Unsigned(INDEX_WEIGHT_BITS.cast_unsigned())),
    ("ESTIMATE_BITS", Constant::Unsigned(ESTIMATE_BITS.cast_unsigned())),
    ("INDEX_SHARE_BITS", Constant::Unsigned(INDEX_SHARE_BITS.cast_unsigned())),
];
