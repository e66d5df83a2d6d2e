//! Least squares from a grid of starts.
//!
//! The error has many local minima, so descending from one start finds little. Each start here
//! places the lowest and the highest value somewhere among the positions, which gives every texel
//! a position. A linear regression then gives the endpoints, and its sums give their error.

use super::{
    presets::LADDER,
    ramp::{HALF_POSITION, Ruler, Trial, better_trial, legal_ramp, position_on, step_height},
    values::{Extent, UNIT, Values, clearance},
};
use crate::{
    codec::common::math::quotient,
    simd::{Int, Simd, select, simd},
};

/// A rise that every five-step start puts at position 0, and that no scale overflows.
pub(super) const NO_MEMBER: i32 = -8192;

/// The texels that a ramp is fitted to. The others go to the ends of the scale.
pub(super) struct Members<S: Simd> {
    /// Values above `least`. One that is no member is so low that it adds to no sum.
    rises: [Int<S>; 16],
    least: Int<S>,
    /// 2^24 over the extent.
    inverse_width: Int<S>,
    pub count: Int<S>,
    /// 2^12 over the count.
    inverse_count: Int<S>,
    sum: Int<S>,
    /// The mean value, in codes with 18 fraction bits.
    mean: Int<S>,
    /// The block's error if all members decoded to `least`.
    base_error: Int<S>,
}

/// The texels within `extent`, which is that of those with more clearance than `margin`.
#[simd]
pub(super) fn gather_members<S: Simd>(
    values: &Values<S>,
    extent: Extent<S>,
    margin: Int<S>,
) -> Members<S> {
    let zero = Int::splat(values.simd, 0);
    let mut rises = [zero + NO_MEMBER; 16];
    let (mut count, mut sum, mut base_error) = (zero, zero, zero);
    for t in 0..16 {
        let inner = clearance(values, values.texels[t]).gt(margin);
        let rise = values.texels[t] - extent.least;
        let distance = select(clearance(values, values.texels[t]), rise, inner);
        rises[t] = select(rises[t], rise, inner);
        count += inner.int();
        sum += inner.then(rise);
        base_error += distance * distance;
    }
    let divisor = count.max(1);
    Members {
        rises,
        least: extent.least,
        inverse_width: quotient(zero + (1 << 24), (extent.most - extent.least).max(UNIT)),
        count,
        inverse_count: quotient(zero + 4096, divisor),
        sum,
        mean: quotient((sum + extent.least * divisor) << 10, divisor * UNIT) << 8,
        base_error,
    }
}

/// The start has the lowest member `below` 16ths of a step above position 0, and the highest
/// `above` 16ths under the last.
#[inline(always)]
fn regress<S: Simd>(
    values: &Values<S>,
    members: &Members<S>,
    steps: i32,
    below: i32,
    above: i32,
) -> Trial<S> {
    let zero = Int::splat(values.simd, 0);
    let scale = (members.inverse_width * (16 * steps - below - above)) >> 8;
    let ruler = Ruler { scale, bias: zero + (below * 65536 + HALF_POSITION) };
    let (mut total, mut squares, mut products) = (zero, zero, zero);
    for &rise in &members.rises {
        let position = position_on(ruler, rise, zero + steps);
        total += position;
        squares += position * position;
        products += position * rise;
    }
    // The slope has 8 fraction bits and the mean position 10.
    let spread = (members.count * squares - total * total).max(1);
    let slope = quotient((members.count * products - total * members.sum) << 8, spread * UNIT);
    let low = members.mean + (1 << 17) - slope * ((total * members.inverse_count) >> 2);
    let ramp = legal_ramp(values, low >> 18, (low + slope * (steps << 10)) >> 18, zero + steps);

    let first = ramp.low * UNIT - members.least;
    let height = step_height(ramp);
    let level_error = members.base_error + first * (first * members.count - members.sum * 2);
    let error = level_error + height * (height * squares - (products - first * total) * 2);
    Trial { ramp, error }
}

/// The best of `best` and a grid of `side` × `side` starts.
#[simd]
pub(super) fn regress_grid<S: Simd>(
    values: &Values<S>,
    members: &Members<S>,
    steps: i32,
    side: i32,
    mut best: Trial<S>,
) -> Trial<S> {
    for &below in &LADDER[..side as usize] {
        for &above in &LADDER[..side as usize] {
            best = better_trial(best, regress(values, members, steps, below, above));
        }
    }
    best
}
