//! The values that a pair of endpoints decodes to, and the error of a block against them.

use super::values::{UNIT, Values, clearance, code_below};
use crate::{
    codec::common::math::quotient,
    simd::{Int, Simd, select, selectable, simd},
};

/// Two codes, `low` below `high`, and the steps between them: 7, or 5 beside the scale's two ends.
#[derive(Clone, Copy)]
pub(super) struct Ramp<S: Simd> {
    pub low: Int<S>,
    pub high: Int<S>,
    pub steps: Int<S>,
}
selectable!(Ramp { low, high, steps });

#[derive(Clone, Copy)]
pub(super) struct Trial<S: Simd> {
    pub ramp: Ramp<S>,
    pub error: Int<S>,
}

/// Turns a value into a position, with 20 fraction bits.
#[derive(Clone, Copy)]
pub(super) struct Ruler<S: Simd> {
    pub scale: Int<S>,
    pub bias: Int<S>,
}

pub(super) const HALF_POSITION: i32 = 1 << 19;
/// What BC3's decoder adds before it rounds down. It carries a sixth seventh or a fourth fifth.
pub(super) const BYTE_ROUNDING: i32 = 7;

/// The ramp that is nearest to these codes.
#[inline(always)]
pub(super) fn legal_ramp<S: Simd>(
    values: &Values<S>,
    low: Int<S>,
    high: Int<S>,
    steps: Int<S>,
) -> Ramp<S> {
    let low = low.clamp(0, values.top_code - 1);
    Ramp { low, high: high.clamp(low + 1, values.top_code), steps }
}

/// A tie keeps `best`.
#[inline(always)]
pub(super) fn better_trial<S: Simd>(best: Trial<S>, other: Trial<S>) -> Trial<S> {
    let ramp = select(best.ramp, other.ramp, other.error.lt(best.error));
    Trial { ramp, error: best.error.min(other.error) }
}

/// The rise of one step. 12 − steps is 35 / steps.
#[inline(always)]
pub(super) fn step_height<S: Simd>(ramp: Ramp<S>) -> Int<S> {
    (ramp.high - ramp.low) * (-ramp.steps + 12)
}

#[inline(always)]
pub(super) fn ruler_of<S: Simd>(ramp: Ramp<S>) -> Ruler<S> {
    let scale = quotient(Int::splat(ramp.low.simd(), 1 << 20), step_height(ramp));
    Ruler { scale, bias: -(ramp.low * UNIT * scale) + HALF_POSITION }
}

#[inline(always)]
pub(super) fn position_on<S: Simd>(ruler: Ruler<S>, value: Int<S>, steps: Int<S>) -> Int<S> {
    ((value * ruler.scale + ruler.bias) >> 20).clamp(0, steps)
}

/// The true squared error. With `in_bytes`, it is that of a decoder that gives whole codes.
#[simd]
pub(super) fn measure_ramp<S: Simd>(values: &Values<S>, ramp: Ramp<S>, in_bytes: bool) -> Trial<S> {
    let ruler = ruler_of(ramp);
    let height = step_height(ramp);
    // With seven steps, the ends of the scale are out of reach.
    let barrier = ramp.steps.eq(7).then(values.top);
    let mut error = Int::splat(values.simd, 0);
    for &value in &values.texels {
        let mut decoded = ramp.low * UNIT + height * position_on(ruler, value, ramp.steps);
        if in_bytes {
            decoded = code_below(decoded + BYTE_ROUNDING) * UNIT;
        }
        let distance = (value - decoded).abs().min(clearance(values, value) + barrier);
        error += distance * distance;
    }
    Trial { ramp, error }
}
