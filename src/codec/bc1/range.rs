//! Range fit: cuts the colours' extent along their axis into one interval per position.
//!
//! That gives a clustering without any search. Least squares then places the endpoints, which
//! lands them better than the extreme colours would.
//!
//! Once a texel is projected on the axis, its colour is not read again. A regression of the channels on
//! the projection stands in for it, so each later step costs one number for each texel, and not three.
//!
//! In: the colours. Out: a fit, whose error is not measured.

use super::{
    assign::Fit,
    colors::{Colors, Vector, covariance, is_opaque, texel_color},
    pack::LOW_BITS,
    palette::{Line, expand},
    scales::{CUT_UNIT, STEP_UNIT},
    single::single_color,
    solve::{Clustering, clustering, ideal_line, score_line, snap_codes},
};
use crate::{
    codec::common::{
        axis::{Matrix, ordering_vector},
        exact::{floor_quotient, nearest_bits, normalizer, reciprocal},
    },
    simd::{Float, Floats, Int, Mask, Simd, select, simd},
};

/// Where the outer cuts of four intervals and of three lie, in 64ths of the extent.
pub(super) const FOUR_CUT: i32 = 14;
pub(super) const THREE_CUT: i32 = 18;

/// A texel's colour is near to the mean plus `direction` times `rate` times its offset.
struct Trend<S: Simd> {
    /// How far along the axis each texel lies from the mean: whole, and within 2^15 of 0. A transparent
    /// texel has 0.
    offsets: [Float<S>; 16],
    /// The least and the largest offset, and the sum of all.
    range: (Float<S>, Float<S>),
    sum: Float<S>,
    /// Whole, and within 2^12 of 0.
    direction: Vector<S>,
    rate: Float<S>,
}

/// The vector whose dot product orders colours along `direction`, as whole numbers within 32 of 0.
#[inline(always)]
fn coarse_axis<S: Simd>(colors: &Colors<S>, direction: Vector<S>) -> Vector<S> {
    let weighted = direction * colors.weights;
    weighted.mul_add(normalizer(weighted.abs().largest().max(1.0), 5), 0.5).floor()
}

/// A step of the power method, for a matrix of 17 bits. The result has 12.
#[inline(always)]
fn power_step<S: Simd>(matrix: &Matrix<S, 3>, axis: Vector<S>) -> Vector<S> {
    let along = Floats([matrix[0].dot(axis), matrix[1].dot(axis), matrix[2].dot(axis)]);
    (along * normalizer(along.abs().largest().max(1.0), 12)).floor()
}

/// The axis is one step from the widest channel's column, and the regression is one more.
#[inline(always)]
fn find_trend<S: Simd>(colors: &Colors<S>) -> Trend<S> {
    let mut matrix = covariance(colors);
    let scale = normalizer(matrix[0][0].max(matrix[1][1]).max(matrix[2][2].max(1.0)), 17);
    for c in 0..3 {
        matrix[c] = (matrix[c] * scale).floor();
    }
    let widths = Floats([matrix[0][0], matrix[1][1], matrix[2][2]]) * colors.weights;
    let widest = select(matrix[0], matrix[1], widths[1].gt(widths[0]));
    let widest = select(widest, matrix[2], widths[2].gt(widths[0].max(widths[1])));
    let axis = coarse_axis(colors, power_step(&matrix, coarse_axis(colors, widest)));
    let direction = power_step(&matrix, axis);
    let rate = reciprocal(direction.dot(axis).max(1.0));
    let projected_sum = colors.sum.dot(axis);
    let mut mean = (projected_sum * (1.0 / 16.0)).floor();
    if colors.punch_through {
        mean = floor_quotient(projected_sum, colors.count);
    }
    let mut offsets = [Float::splat(colors.simd, 0.0); 16];
    for t in 0..16 {
        offsets[t] = texel_color(colors, t).dot_add(axis, -mean);
    }
    if colors.punch_through {
        for t in 0..16 {
            offsets[t] = is_opaque(colors, t).then_float(offsets[t]);
        }
    }
    Trend {
        offsets,
        range: Floats(offsets).extremes(),
        sum: mean.mul_add(-colors.count, projected_sum),
        direction,
        rate,
    }
}

/// How far inside the range the outer cuts lie, as a share of it.
#[inline(always)]
pub(super) fn cut_share<S: Simd>(steps: Float<S>) -> Float<S> {
    (steps.eq(3.0).then_float((FOUR_CUT - THREE_CUT) as f32) + THREE_CUT as f32) * (1.0 / CUT_UNIT)
}

/// The clustering that the cuts give.
#[inline(always)]
fn cut_range<S: Simd>(colors: &Colors<S>, trend: &Trend<S>, steps: Float<S>) -> Clustering<S> {
    let (least, most) = trend.range;
    // The range has 15 bits, and the scale 9. The outer intervals are the shorter, so no position needs
    // a clamp.
    let interval = cut_share(steps).mul_add(-2.0, 1.0) * steps.mul_add(-0.5, 2.0);
    let scale = nearest_bits(reciprocal((most - least).max(1.0) * interval), 9);
    let lowest =
        floor_quotient((interval - cut_share(steps)) * 4096.0, interval * 64.0) * (1.0 / 64.0);
    let bias = least.mul_add(-scale, lowest);
    let mut positions = Floats(trend.offsets).mul_add(scale, bias).floor();
    if colors.punch_through {
        for t in 0..16 {
            positions[t] = is_opaque(colors, t).then_float(positions[t]);
        }
    }
    // Two sets of sums, so that fewer steps wait for each other.
    let mut sums = [Vector::zero(colors.simd); 2];
    for t in 0..16 {
        let [total, squares, products] = &mut sums[t % 2].0;
        *total += positions[t];
        *squares = positions[t].mul_add(positions[t], *squares);
        *products = positions[t].mul_add(trend.offsets[t], *products);
    }
    let [total, squares, products] = (sums[0] + sums[1]).0;
    let moment = nearest_bits(colors.count.mul_add(products, -(total * trend.sum)), 13);
    let mut clusters = clustering(
        colors,
        total,
        squares,
        (trend.direction * nearest_bits(moment * trend.rate, 12)).floor(),
    );
    // Rounding in the trend must not take the moment past what any colours can have.
    let limit = clusters.spread.min(192.0) * 255.0;
    clusters.moment = clusters.moment.clamp(-limit, limit);
    clusters
}

/// The least-squares line, where the high endpoint makes up for the rounding of the low one.
#[inline(always)]
fn compensated_line<S: Simd>(
    colors: &Colors<S>,
    clusters: Clustering<S>,
    steps: Float<S>,
) -> Line<S> {
    let ideal = ideal_line(colors, clusters, steps);
    let low = snap_codes(ideal.low);
    // Both are rounded to 128ths, so that their product is as fine as an endpoint.
    let share = floor_quotient(
        steps.mul_add(clusters.total, -clusters.squares) * 128.0,
        clusters.squares.max(1.0),
    );
    let missed = ((ideal.low - low) * 128.0).floor() - 64.0;
    Line { low, high: snap_codes(missed.mul_add(share * (1.0 / 16384.0), ideal.high)), steps }
}

/// Each texel's nearest position, by its colour in the trend. A flat block lies at position 1.
#[inline(always)]
fn trend_positions<S: Simd>(
    colors: &Colors<S>,
    trend: &Trend<S>,
    line: Line<S>,
    flat: Mask<S>,
) -> Int<S> {
    let low = expand(line.low);
    let span = expand(line.high) - low;
    let order = if colors.weighted { ordering_vector(span, colors.weights) } else { span };
    let per_length = reciprocal(order.dot(span).max(1.0)) * line.steps;
    let rise =
        nearest_bits(nearest_bits(order.dot(trend.direction), 13) * trend.rate, 11) * per_length;
    let start = nearest_bits(order.dot(low.mul_add(-colors.count, colors.sum)), 13);
    let start = nearest_bits(start * colors.inverse_count, 11) * per_length;
    // A scale of 9 bits, of which none is under 2^-20, keeps every position exact.
    let scale =
        nearest_bits((rise.clamp(-1.0, 1.0) * 1_048_576.0).floor(), 9) * (1.0 / 1_048_576.0);
    let bias = (start.clamp(-3.0, 3.25) * STEP_UNIT).floor() * (1.0 / STEP_UNIT);
    let bias = select(bias, Float::splat(colors.simd, 1.0), flat) + 0.5;
    let mut halves = [Float::splat(colors.simd, 0.0); 2];
    for t in (0..8).rev() {
        for half in 0..2 {
            let position = trend.offsets[8 * half + t].mul_add(scale, bias).floor().clamp(0.0, 3.0);
            halves[half] = halves[half].mul_add(4.0, position);
        }
    }
    let positions = halves[0].to_int() | halves[1].to_int() << 16;
    // With two steps, position 3 becomes 2.
    positions ^ (positions & positions >> 1 & line.steps.eq(2.0).then(LOW_BITS))
}

#[simd]
pub(super) fn range_fit<S: Simd>(
    colors: &Colors<S>,
    has_three_colors: bool,
    steps: Float<S>,
) -> Fit<S> {
    let trend = find_trend(colors);
    let clusters = cut_range(colors, &trend, steps);
    let mut line = compensated_line(colors, clusters, steps);
    let score = score_line(colors, clusters, line);
    // The single colour's score is never negative.
    if score.ge(0).any() {
        let single = single_color(colors, has_three_colors, steps);
        line = select(single.line, line, score.lt(single.score));
    }
    let positions = trend_positions(colors, &trend, line, clusters.spread.eq(0.0));
    Fit { line, positions, error: Int::splat(colors.simd, 0) }
}
