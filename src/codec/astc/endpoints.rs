//! The endpoints that suit a partition's weights best, by least squares, and the cost of missing them.
//!
//! With the weights fixed, the error is a quadratic in the two endpoints. So the mean and the variance
//! of the weights tell what any other pair adds to it, without visiting the texels again.
//!
//! In: the texels, and their weights after infill. Out: the ideal endpoints, the weights' moments, and
//! how far each endpoint makes up for the other. `ldr_endpoints` and `hdr_endpoints` quantise them.

use super::{
    arithmetic::{by_plane, total, weigh},
    memory::{Color, Twin, Work},
    scales::{
        COLOR_BITS, COLOR_ONE, FINE_BITS, FINE_MAX, FINE_PER_WEIGHT, FULL_COMPENSATION,
        WEIGHT_BITS, WEIGHT_MAX,
    },
};
use crate::{
    codec::common::{
        divide::divide,
        exact::leading_bits,
        math::{WORST, bytes_of, quotient},
    },
    simd::{Int, Mask, Simd, select, selectable, simd},
};

/// What least squares finds for a partition, in each channel.
pub(super) struct Ideal<S: Simd> {
    /// The endpoints, which may lie beyond what a byte holds.
    pub low: Color<S>,
    pub high: Color<S>,
    /// The mean and the variance of the weights, with the whole line as `FINE_MAX`.
    pub mean: Color<S>,
    pub variance: Color<S>,
    /// How far the high endpoint should move against the low one's rounding, and the reverse.
    pub compensation: [Color<S>; 2],
}

/// Endpoints as a block stores them, and as they decode.
#[derive(Clone, Copy)]
pub(super) struct Endpoints<S: Simd> {
    /// The even and the odd values, a byte each.
    pub values: [Int<S>; 2],
    pub cem: Int<S>,
    pub low: Color<S>,
    pub high: Color<S>,
    /// `WORST` if there are none.
    pub added_error: Int<S>,
}
selectable!(Endpoints { values, cem, low, high, added_error });

impl<S: Simd> Endpoints<S> {
    #[inline(always)]
    pub(super) fn none(simd: S) -> Self {
        let zero = Color::zero(simd);
        Self {
            values: [zero[0]; 2],
            cem: zero[0],
            low: zero,
            high: zero,
            added_error: zero[0] + WORST,
        }
    }
}

/// `channel` is that of the second plane.
#[simd]
pub(super) fn solve_endpoints<S: Simd>(work: &Work<S>, p: i32, channel: Int<S>) -> Ideal<S> {
    let zero = Color::zero(work.simd);
    let shifts = by_plane(zero[0], zero[0] + 16, channel);
    let (mut count, mut both_sums) = (zero[0], zero[0]);
    // These stay under 2^22.
    let mut sum = zero.to_floats();
    let (mut squares, mut products) = ([sum[0]; 2], sum);
    for t in 0..work.texels.len() {
        let inside = work.partitions[t].eq(p);
        let color = bytes_of::<S, 4>(inside.then(work.texels[t])).to_floats();
        let both = inside.then(work.texel_weights[t]);
        let weights = [(both & 255).to_float(), (both >> 16).to_float()];
        count += inside.int();
        both_sums += both;
        for plane in 0..2 {
            squares[plane] = weights[plane].mul_add(weights[plane], squares[plane]);
        }
        sum += color;
        for c in 0..4 {
            products[c] =
                color[c].mul_add(select(weights[0], weights[1], channel.eq(c as i32)), products[c]);
        }
    }
    let (sum, products) = (sum.to_ints(), products.to_ints());
    let squares = [squares[0].to_int(), squares[1].to_int()];
    let count = count.max(1);
    let weight_sums = (Color::all(both_sums) >> shifts) & 0xffff;
    // The variance of each channel's weights, times the count squared.
    let spreads = by_plane(squares[0], squares[1], channel) * count - weight_sums * weight_sums;
    let covariance = products * count - weight_sums * sum;
    let mut ideal =
        Ideal { low: zero, high: zero, mean: zero, variance: zero, compensation: [zero; 2] };
    for c in 0..4 {
        let slope = divide(covariance[c], spreads[c], WEIGHT_BITS + COLOR_BITS);
        let span = slope.clamp(-512 * COLOR_ONE, 512 * COLOR_ONE);
        let mean = quotient(weight_sums[c] * FINE_PER_WEIGHT + (count >> 1), count);
        let variance = quotient(spreads[c], count * count * (WEIGHT_MAX * WEIGHT_MAX / FINE_MAX));
        ideal.low[c] = quotient(sum[c] * COLOR_ONE + (count >> 1), count)
            - ((span * mean + FINE_MAX / 2) >> FINE_BITS);
        ideal.high[c] = ideal.low[c] + span;
        (ideal.mean[c], ideal.variance[c]) = (mean, variance);
        // With w measured from the endpoint that is off, the other moves by mean(w) / mean(w²) − 1 times
        // as much. The 8 keeps that finite.
        for (end, mean) in [mean, -mean + FINE_MAX].into_iter().enumerate() {
            let mean_square = ((mean * mean) >> FINE_BITS) + variance + 8;
            ideal.compensation[end][c] = (quotient(mean * FULL_COMPENSATION, mean_square)
                - FULL_COMPENSATION)
                .clamp(0, FULL_COMPENSATION);
        }
    }
    ideal
}

/// A residual is cut off here, so that its square fits.
pub(super) const MAX_RESIDUAL: i32 = 2047;

/// The mean squared error that these endpoints add to that of the ideal ones, in 256ths.
#[inline(always)]
fn added_error<S: Simd>(twin: &Twin, ideal: &Ideal<S>, low: Color<S>, high: Color<S>) -> Int<S> {
    const UNIT: f32 = 1.0 / FINE_MAX as f32;
    let at_low = (low - ideal.low).max(-MAX_RESIDUAL).min(MAX_RESIDUAL).to_floats();
    let tilt = (high - ideal.high).max(-MAX_RESIDUAL).min(MAX_RESIDUAL).to_floats() - at_low;
    let at_mean = at_low + tilt.mul_add(ideal.mean.to_floats() * UNIT, 0.5).floor();
    // The tilt has 12 bits, and the variance 8. Each term is under 2^22.
    let mut tilted = tilt * tilt;
    for c in 0..4 {
        tilted[c] = leading_bits(tilted[c], 15);
    }
    total(weigh(
        twin,
        at_mean.mul_add(at_mean, (tilted * (ideal.variance.to_floats() * UNIT)).floor()).to_ints(),
    ))
}

/// Offers endpoints: their even and odd values, their endpoint mode, and what they decode to. They become
/// the best if they are valid, which is that they decode as they were meant to, and add the least error.
#[inline(always)]
pub(super) fn offer_endpoints<S: Simd>(
    twin: &Twin,
    ideal: &Ideal<S>,
    best: &mut Endpoints<S>,
    (values, cem): ([Int<S>; 2], Int<S>),
    [low, high]: [Color<S>; 2],
    is_valid: Mask<S>,
) {
    let added_error = added_error(twin, ideal, low, high);
    let offered = Endpoints { values, cem, low, high, added_error };
    *best = select(*best, offered, is_valid & added_error.lt(best.added_error));
}
