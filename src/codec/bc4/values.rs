//! One channel of a block, in 35ths of a code, where sevenths and fifths are both whole.
//!
//! Signed codes −127…127 count here as 0…254, and a source's 0…255 is spread over them.

use super::scales::SIGNED_SCALE_UNIT;
use crate::{
    codec::common::exact::floor_quotient,
    simd::{Float, Floats, Int, Simd, carries_simd, selectable},
};

pub(super) const UNIT: f32 = 35.0;
/// The value of a signed format's byte 1, in 1024ths.
pub(super) const SIGNED_SCALE: f32 = (254.0 * UNIT * SIGNED_SCALE_UNIT / 255.0) as i32 as f32;

/// The lowest and the highest of some values.
#[derive(Clone, Copy)]
pub(super) struct Extent<S: Simd> {
    pub least: Float<S>,
    pub most: Float<S>,
}
selectable!(Extent { least, most });

pub(super) struct Values<S: Simd> {
    pub simd: S,
    pub texels: [Float<S>; 16],
    pub signed: bool,
    pub top_code: f32,
    pub top: f32,
}
carries_simd!(Values);

/// The signed scale has 16 bits, so its product with a byte is exact.
#[inline(always)]
fn value_of<S: Simd>(byte: Float<S>, signed: bool) -> Float<S> {
    if signed { byte.mul_add(SIGNED_SCALE / SIGNED_SCALE_UNIT, 0.5).floor() } else { byte * UNIT }
}

/// Also returns their extent.
#[inline(always)]
pub(super) fn gather_values<S: Simd>(
    simd: S,
    texels: &[Int<S>; 16],
    channel: i32,
    signed: bool,
) -> (Values<S>, Extent<S>) {
    let top_code = if signed { 254.0 } else { 255.0 };
    let mut values = [Float::splat(simd, 0.0); 16];
    for t in 0..16 {
        values[t] = value_of(((texels[t] >> (8 * channel)) & 255).to_float(), signed);
    }
    let (least, most) = Floats(values).extremes();
    (
        Values { simd, texels: values, signed, top_code, top: top_code * UNIT },
        Extent { least, most },
    )
}

/// The code at or below a whole `value`.
#[inline(always)]
pub(super) fn code_below<S: Simd>(value: Float<S>) -> Float<S> {
    floor_quotient(value, Float::splat(value.simd(), UNIT))
}

/// How far a value is from the nearer end of the scale.
#[inline(always)]
pub(super) fn distance_to_end<S: Simd>(values: &Values<S>, value: Float<S>) -> Float<S> {
    value.min(Float::splat(values.simd, values.top) - value)
}

/// The extent of the values that are more than `margin` from both ends of the scale, or 0 to 0 if
/// there are none.
#[inline(always)]
pub(super) fn inner_extent<S: Simd>(values: &Values<S>, margin: Float<S>) -> Extent<S> {
    // The least distance inside each bound. None is 0, and a negative one has the highest bits.
    let bounds = Extent { least: margin + 0.5, most: -margin + (values.top - 0.5) };
    let mut gaps = [Float::splat(values.simd, values.top).to_bits(); 2];
    for &value in &values.texels {
        gaps[0] = gaps[0].min_unsigned((value - bounds.least).to_bits());
        gaps[1] = gaps[1].min_unsigned((bounds.most - value).to_bits());
    }
    let least = bounds.least + Float::from_bits(gaps[0]);
    let most = bounds.most - Float::from_bits(gaps[1]);
    let any_inner = least.le(most);
    Extent { least: any_inner.then_float(least), most: any_inner.then_float(most) }
}
