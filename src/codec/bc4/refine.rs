//! Moves each endpoint by up to one code, where that lowers the true error.
//!
//! A regression rounds each endpoint on its own and holds the positions still. This does neither.

use super::{
    ramp::{Ramp, Trial, better_trial, legal_ramp, measure_ramp},
    values::Values,
};
use crate::{
    codec::common::math::WORST,
    simd::{Int, Simd, simd},
};

/// Staying put comes first, so it wins a tie.
#[simd]
pub(super) fn refine<S: Simd>(values: &Values<S>, ramp: Ramp<S>, in_bytes: bool) -> Ramp<S> {
    let mut best = Trial { ramp, error: Int::splat(values.simd, WORST) };
    for low in 0..3 {
        for high in 0..3 {
            let (low, high) = (ramp.low + move_of(low), ramp.high + move_of(high));
            let moved = legal_ramp(values, low, high, ramp.steps);
            best = better_trial(best, measure_ramp(values, moved, in_bytes));
        }
    }
    best.ramp
}

/// 0, 1 and −1.
#[inline(always)]
fn move_of(number: i32) -> f32 {
    ((number & 1) - (number >> 1)) as f32
}
