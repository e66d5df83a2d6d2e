//! Least squares from a grid of starts.
//!
//! The error has many local minima, so descending from one start finds little. Each start here
//! places the lowest and the highest value somewhere among the positions, which gives every texel
//! a position. A linear regression then gives the endpoints, and its sums give their error.
//!
//! In: the values, and the best ramp so far. Out: a ramp that is at least as good.

use super::{
    presets::START_INSETS,
    ramp::{Quantizer, Trial, better_trial, legal_ramp, open_position, step_height},
    scales::{INSET_UNIT, MEAN_POSITION_UNIT, POSITION_UNIT, SLOPE_UNIT},
    values::{Extent, UNIT, Values, distance_to_end},
};
use crate::{
    codec::common::exact::{floor_quotient, nearest_bits, reciprocal},
    simd::{Float, Int, Simd, select},
};

/// An offset that every five-step start puts at position 0. As a power of two it scales exactly.
pub(super) const NO_MEMBER: f32 = -8192.0;

/// The texels that a ramp is fitted to. The others go to the ends of the scale.
pub(super) struct Members<S: Simd> {
    /// Values above `least`. One that is no member is so low that it adds to no sum.
    offsets: [Float<S>; 16],
    least: Float<S>,
    /// The reciprocals of the extent and of the count.
    inverse_width: Float<S>,
    inverse_count: Float<S>,
    pub count: Float<S>,
    sum: Float<S>,
    /// The mean value in codes, and a half that rounds the endpoints.
    mean: Float<S>,
    /// The block's error if all members decoded to `least`.
    base_error: Int<S>,
}

/// The texels that are more than `margin` from both ends of the scale. `extent` is theirs. A negative
/// margin takes them all.
#[inline(always)]
pub(super) fn gather_members<S: Simd>(
    values: &Values<S>,
    extent: Extent<S>,
    margin: Float<S>,
) -> Members<S> {
    let zero = Float::splat(values.simd, 0.0);
    let mut offsets = [Float::splat(values.simd, NO_MEMBER); 16];
    let (mut count, mut sum) = (zero, zero);
    // A square needs up to 27 bits, so a distance's 128s and its rest are multiplied apart.
    let mut squares = [zero; 2];
    for t in 0..16 {
        let inner = margin.lt(0.0) | distance_to_end(values, values.texels[t]).gt(margin);
        let offset = values.texels[t] - extent.least;
        let distance = select(distance_to_end(values, values.texels[t]), offset, inner);
        let upper = distance.mul_add(1.0 / 128.0, 0.5).floor();
        offsets[t] = select(offsets[t], offset, inner);
        count += inner.then_float(1.0);
        sum += inner.then_float(offset);
        squares[0] = upper.mul_add(distance, squares[0]);
        squares[1] = upper.mul_add(-128.0, distance).mul_add(distance, squares[1]);
    }
    let divisor = count.max(1.0);
    let total = extent.least.mul_add(divisor, sum);
    let whole = floor_quotient(total, divisor * UNIT);
    let fraction = floor_quotient((total - whole * divisor * UNIT) * SLOPE_UNIT, divisor * UNIT);
    Members {
        offsets,
        least: extent.least,
        inverse_width: reciprocal((extent.most - extent.least).max(UNIT)),
        inverse_count: reciprocal(divisor),
        count,
        sum,
        mean: fraction.mul_add(1.0 / SLOPE_UNIT, whole + 0.5),
        base_error: (squares[0].to_int() << 7) + squares[1].to_int(),
    }
}

/// The start has the lowest member `below` 16ths of a step above position 0, and the highest
/// `above` 16ths under the last.
#[inline(always)]
fn regress<S: Simd>(
    values: &Values<S>,
    members: &Members<S>,
    steps: f32,
    below: f32,
    above: f32,
) -> Trial<S> {
    let five = steps == 5.0;
    let covered = steps * INSET_UNIT - below - above;
    let scale = (members.inverse_width * (covered * (POSITION_UNIT / INSET_UNIT))).floor()
        * (1.0 / POSITION_UNIT);
    let quantizer = Quantizer { scale, bias: Float::splat(values.simd, below / INSET_UNIT + 0.5) };
    let (zero, steps) = (Float::splat(values.simd, 0.0), Float::splat(values.simd, steps));
    let (mut total, mut squares, mut products) = (zero, zero, zero);
    for &offset in &members.offsets {
        // No start puts a member half a step outside, and with seven steps every texel is one.
        let open = open_position(quantizer, offset);
        let position = if five { open.max(0.0) } else { open };
        total += position;
        squares = position.mul_add(position, squares);
        products = position.mul_add(offset, products);
    }
    let spread = members.count.mul_add(squares, -(total * total)).max(1.0);
    // Each product is at most 16 · 16 · 7 · TOP, just under 2^24.
    let moment = members.count.mul_add(products, -(total * members.sum));
    let slope = (nearest_bits(moment, 13) * reciprocal(spread * UNIT) * SLOPE_UNIT).floor()
        * (1.0 / SLOPE_UNIT);
    let mean_position = total.mul_add(members.inverse_count * MEAN_POSITION_UNIT, 0.5).floor()
        * (1.0 / MEAN_POSITION_UNIT);
    let low = slope.mul_add(-mean_position, members.mean);
    let ramp = legal_ramp(values, low.floor(), slope.mul_add(steps, low).floor(), steps);

    // Each factor is under 2^23, and only their products need integers.
    let first = ramp.low.mul_add(UNIT, -members.least);
    let height = step_height(ramp);
    let level_error = first.to_int() * first.mul_add(members.count, members.sum * -2.0).to_int();
    let slope_error =
        height.to_int() * height.mul_add(squares, first.mul_add(total, -products) * 2.0).to_int();
    Trial { ramp, error: members.base_error + level_error + slope_error }
}

/// The best of `best` and a grid of `side` × `side` starts.
#[inline(always)]
pub(super) fn regress_grid<S: Simd>(
    values: &Values<S>,
    members: &Members<S>,
    steps: f32,
    side: i32,
    mut best: Trial<S>,
) -> Trial<S> {
    for &below in &START_INSETS[..side as usize] {
        for &above in &START_INSETS[..side as usize] {
            best = better_trial(best, regress(values, members, steps, below as f32, above as f32));
        }
    }
    best
}
