//! The values that a pair of endpoints decodes to, and the error of a block against them.

use super::{
    scales::QUANTIZER_BITS,
    values::{UNIT, Values, code_below, distance_to_end},
};
use crate::{
    codec::common::exact::{nearest_bits, reciprocal},
    simd::{Float, Int, Simd, select, selectable, simd},
};

/// Two codes, `low` below `high`, and the steps between them: 7, or 5 beside the scale's two ends.
#[derive(Clone, Copy)]
pub(super) struct Ramp<S: Simd> {
    pub low: Float<S>,
    pub high: Float<S>,
    pub steps: Float<S>,
}
selectable!(Ramp { low, high, steps });

/// An error is whole, and may need 31 bits.
#[derive(Clone, Copy)]
pub(super) struct Trial<S: Simd> {
    pub ramp: Ramp<S>,
    pub error: Int<S>,
}

/// Turns a value into a position, once that is rounded down.
#[derive(Clone, Copy)]
pub(super) struct Quantizer<S: Simd> {
    pub scale: Float<S>,
    pub bias: Float<S>,
}

/// What BC3's decoder adds before it rounds down. It carries a sixth seventh or a fourth fifth.
pub(super) const BYTE_ROUNDING: f32 = 7.0;

/// The ramp that is nearest to these codes.
#[inline(always)]
pub(super) fn legal_ramp<S: Simd>(
    values: &Values<S>,
    low: Float<S>,
    high: Float<S>,
    steps: Float<S>,
) -> Ramp<S> {
    let low = low.clamp(0.0, values.top_code - 1.0);
    Ramp { low, high: high.clamp(low + 1.0, values.top_code), steps }
}

/// A tie keeps `best`.
#[inline(always)]
pub(super) fn better_trial<S: Simd>(best: Trial<S>, other: Trial<S>) -> Trial<S> {
    let ramp = select(best.ramp, other.ramp, other.error.lt(best.error));
    Trial { ramp, error: best.error.min(other.error) }
}

/// The rise of one step. 12 − steps is 35 / steps.
#[inline(always)]
pub(super) fn step_height<S: Simd>(ramp: Ramp<S>) -> Float<S> {
    (ramp.high - ramp.low) * (-ramp.steps + 12.0)
}

/// It measures from position 3, where the scale's rounding matters least. A value and three and a half
/// steps are under 2^14 together, so with the scale's 10 bits every position is exact.
#[inline(always)]
pub(super) fn quantizer_of<S: Simd>(ramp: Ramp<S>) -> Quantizer<S> {
    let height = step_height(ramp);
    let scale = nearest_bits(reciprocal(height), QUANTIZER_BITS);
    Quantizer { scale, bias: ramp.low.mul_add(-UNIT, height * -3.0).mul_add(scale, 3.5) }
}

/// The nearest position, for a value that lies under half a step outside the ramp.
#[inline(always)]
pub(super) fn open_position<S: Simd>(quantizer: Quantizer<S>, value: Float<S>) -> Float<S> {
    value.mul_add(quantizer.scale, quantizer.bias).floor()
}

#[inline(always)]
pub(super) fn nearest_position<S: Simd>(
    quantizer: Quantizer<S>,
    value: Float<S>,
    steps: Float<S>,
) -> Float<S> {
    open_position(quantizer, value).clamp(0.0, steps)
}

/// The true squared error. With `in_bytes`, it is that of a decoder that gives whole codes.
///
/// A distance stops at 2^11, so that a row's sum is exact. That is over twice the most that the first
/// ramp leaves.
#[simd]
pub(super) fn measure_ramp<S: Simd>(values: &Values<S>, ramp: Ramp<S>, in_bytes: bool) -> Trial<S> {
    let quantizer = quantizer_of(ramp);
    let height = step_height(ramp);
    // With seven steps, the ends of the scale are out of reach.
    let end_penalty = ramp.steps.eq(7.0).then_float(values.top);
    let mut error = Int::splat(values.simd, 0);
    for row in values.texels.as_chunks::<4>().0 {
        let mut sum = Float::splat(values.simd, 0.0);
        for &value in row {
            let mut decoded =
                nearest_position(quantizer, value, ramp.steps).mul_add(height, ramp.low * UNIT);
            if in_bytes {
                decoded = code_below(decoded + BYTE_ROUNDING) * UNIT;
            }
            let distance = (value - decoded)
                .abs()
                .min(distance_to_end(values, value) + end_penalty)
                .min(2048.0);
            sum = distance.mul_add(distance, sum);
        }
        error += sum.to_int();
    }
    Trial { ramp, error }
}
