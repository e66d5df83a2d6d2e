//! Fits one line: a range fit gives the first indices, and least squares the ideal endpoints. Once a codec
//! has rounded those, each texel takes the index nearest to its projection between them.
//!
//! In: a subset, an axis and the steps of its indices, at most 31. Out: endpoints, and then indices.

use super::texels::{Texels, Vector};
use crate::{
    codec::common::{
        exact::{floor_quotient, inverse_power, nearest_bits, normalizer, reciprocal},
        moments::is_member,
    },
    simd::{Float, Int, Simd, select, selectable},
};

/// The texels of a line. `None` is all of them, for a shader without `HAS_SUBSETS`.
pub(crate) type Members<S> = Option<Int<S>>;

/// Over a subset's texels x and their indices i: n, Σx, Σi, Σi² and Σix.
pub(crate) struct Sums<S: Simd> {
    pub count: Float<S>,
    pub colors: Vector<S>,
    pub total: Float<S>,
    pub squares: Float<S>,
    pub products: Vector<S>,
}

#[derive(Clone, Copy)]
pub(crate) struct IdealLine<S: Simd> {
    /// In 16ths, from 0 to 255.
    pub low: Vector<S>,
    pub high: Vector<S>,
    /// How far the high endpoint should move against the low one's rounding, in 16ths: from 0 to 32.
    pub compensation: Vector<S>,
}
selectable!(IdealLine { low, high, compensation });

#[inline(always)]
fn add_index<S: Simd>(
    sums: &mut Sums<S>,
    members: Members<S>,
    t: usize,
    color: Vector<S>,
    place: Float<S>,
) {
    let mut index = place.floor();
    if let Some(members) = members {
        index = is_member(members, t).then_float(index);
        sums.colors = select(sums.colors, sums.colors + color, is_member(members, t));
    }
    sums.total += index;
    sums.squares = index.mul_add(index, sums.squares);
    sums.products = color.mul_add(index, sums.products);
}

/// A texel's projection. If the texel is a member, `range` grows to hold it.
#[inline(always)]
fn project<S: Simd>(
    range: &mut [Float<S>; 2],
    members: Members<S>,
    t: usize,
    color: Vector<S>,
    axis: Vector<S>,
) -> Float<S> {
    let projection = color.dot(axis);
    let wider = [range[0].min(projection), range[1].max(projection)];
    *range = match members {
        Some(members) => select(*range, wider, is_member(members, t)),
        None => wider,
    };
    projection
}

/// Without subsets, `colors` is the sum of all texels, and otherwise 0.
#[inline(always)]
pub(crate) fn first_sums<S: Simd>(
    texels: &Texels<S>,
    members: Members<S>,
    colors: Vector<S>,
    axis: Vector<S>,
    steps: Float<S>,
) -> Sums<S> {
    let zero = Vector::zero(texels.simd);
    let mut along = [zero[0]; 16];
    let mut range = [zero[0] + 32768.0, zero[0] - 32768.0];
    for t in 0..16 {
        along[t] = project(&mut range, members, t, texels.colors[t], axis);
    }
    // The indices' ends lie an eighth of a step inside the range. A projection has 15 bits, and the scale 8.
    let scale = nearest_bits((steps + 0.25) * reciprocal((range[1] - range[0]).max(16.0)), 8);
    let bias = -(range[0] * scale) + 0.375;
    let count = match members {
        Some(members) => members.count_ones().to_float(),
        None => zero[0] + 16.0,
    };
    let mut sums = Sums { count, colors, total: zero[0], squares: zero[0], products: zero };
    for t in 0..16 {
        add_index(&mut sums, members, t, texels.colors[t], along[t].mul_add(scale, bias));
    }
    sums
}

/// `exact::nearest_bits` of each channel.
#[inline(always)]
fn shorten<S: Simd>(mut values: Vector<S>, bits: i32) -> Vector<S> {
    for c in 0..4 {
        values[c] = nearest_bits(values[c], bits);
    }
    values
}

/// Every product is of two values of at most 13 and 11 bits, or 12 and 12.
#[inline(always)]
pub(crate) fn least_squares<S: Simd>(sums: &Sums<S>, steps: Float<S>) -> IdealLine<S> {
    let inverse_count = reciprocal(sums.count);
    let inverse_spread = reciprocal((sums.count * sums.squares - sums.total * sums.total).max(1.0));
    let moments = sums.products * sums.count - sums.colors * sums.total;
    let below = nearest_bits(sums.total * inverse_count, 12) * 16.0;
    let above = nearest_bits((sums.count * steps - sums.total) * inverse_count, 12) * 16.0;
    let slopes = shorten(shorten(moments, 13) * inverse_spread, 12);
    let mean = (sums.colors * inverse_count).mul_add(16.0, 0.5).floor();
    let low = (mean - (slopes * below).floor()).clamp(0.0, 4080.0) * (1.0 / 16.0);
    let high = (mean + (slopes * above).floor()).clamp(0.0, 4080.0) * (1.0 / 16.0);
    // It is Σi(steps − i) over Σi². A subset of one colour gets the most, to reach values between codes.
    let sixteenths = floor_quotient(sums.total.mul_add(steps, 3.0) * 16.0, sums.squares + 1.0);
    IdealLine { low, high, compensation: Vector::all((sixteenths - 16.0).clamp(0.0, 32.0)) }
}

/// Where the high endpoint should go, once the low one is rounded to `low`. It is in 16ths, from 0 to 255.
#[inline(always)]
pub(crate) fn compensated_high<S: Simd>(line: &IdealLine<S>, low: Vector<S>) -> Vector<S> {
    let moved = ((low - line.low) * line.compensation).floor();
    moved.mul_add(-1.0 / 16.0, line.high).clamp(0.0, 255.0)
}

#[inline(always)]
fn index_of<S: Simd>(
    color: Vector<S>,
    slopes: Vector<S>,
    bias: Float<S>,
    steps: Float<S>,
) -> Float<S> {
    color.dot_add(slopes, bias).clamp(0.0, steps).floor()
}

/// The index of every texel. The endpoints are whole, from −128 to 383, and only `channels` count.
#[inline(always)]
pub(crate) fn nearest_indices<S: Simd>(
    texels: &Texels<S>,
    low: Vector<S>,
    high: Vector<S>,
    channels: Vector<S>,
    steps: Float<S>,
) -> [Float<S>; 16] {
    let span = (high - low) * channels;
    let weighted = match texels.error_shares {
        Some(shares) => (span * shares).mul_add(1.0 / 8.0, 0.5).floor(),
        None => span,
    };
    let factor = nearest_bits(steps * reciprocal(weighted.dot(span).max(1.0)), 11);
    // The slopes are cut to 11 bits of the steepest, so that a dot product with bytes is exact.
    let power = normalizer(weighted.abs().largest().max(1.0) * factor, 11);
    let slopes = (weighted * (factor * power)).floor() * inverse_power(power);
    let bias = -low.dot(slopes) + 0.5;
    let mut indices = [bias; 16];
    for t in 0..16 {
        indices[t] = index_of(texels.colors[t], slopes, bias, steps);
    }
    indices
}

/// A subset's indices, and 0 for the other texels. Each value has two, `spacing` bits apart.
#[inline(always)]
pub(crate) fn index_pairs<S: Simd>(
    indices: &[Float<S>; 16],
    members: Members<S>,
    spacing: i32,
) -> [Float<S>; 8] {
    let mut own = *indices;
    if let Some(members) = members {
        for t in 0..16 {
            own[t] = is_member(members, t).then_float(indices[t]);
        }
    }
    let mut pairs = [own[0]; 8];
    for n in 0..8 {
        pairs[n] = own[2 * n + 1].mul_add((1 << spacing) as f32, own[2 * n]);
    }
    pairs
}
