// Range fit: cuts the colours' extent along their axis into one interval per position.
//
// That gives a clustering without any search. Least squares then places the endpoints, which
// lands them better than the extreme colours would.
//
// Once a texel is projected on the axis, its colour is not read again. A regression of the channels on
// the projection stands in for it, so each later step costs one number for each texel, and not three.
//
// In: the colours. Out: a fit, whose error is not measured.

import package::bc1::assign::Fit;
import package::bc1::colors::{colors, covariance, is_opaque, texel_color};
import package::bc1::pack::LOW_BITS;
import package::bc1::palette::{Line, expand, select_line};
import package::bc1::parameters::{FOUR_CUT, THREE_CUT};
import package::bc1::scales::STEP_UNIT;
import package::bc1::single::single_color;
import package::bc1::solve::{Clustering, clustering, ideal_line, score_line, snap_codes};
import package::common::axis::{Matrix, ordering_vector};
import package::common::color::Vector;
import package::common::exact::{floor_quotient, nearest_bits, normalizer, reciprocal};
import package::dispatch::job::WEIGHTED;

// How far along the axis each texel lies from the mean: whole, and within 2^15 of 0. A transparent texel
// has 0.
var<private> offsets: array<f32, 16>;

// A texel's colour is near to the mean plus `direction` times `rate` times its offset.
struct Trend {
    // The least and the largest offset, and the sum of all.
    range: vec2<f32>,
    sum: f32,
    // Whole, and within 2^12 of 0.
    direction: Vector,
    rate: f32,
}

// The vector whose dot product orders colours along `direction`, as whole numbers within 32 of 0.
fn coarse_axis(direction: Vector) -> Vector {
    let weighted = direction * colors.weights;
    let sizes = abs(weighted);
    return floor(weighted * normalizer(max(max(sizes.r, sizes.g), max(sizes.b, 1.0)), 5u) + 0.5);
}

// A step of the power method, for a matrix of 17 bits. The result has 12.
fn power_step(matrix: Matrix, axis: Vector) -> Vector {
    let along = Vector(dot(matrix[0], axis), dot(matrix[1], axis), dot(matrix[2], axis));
    let sizes = abs(along);
    return floor(along * normalizer(max(max(sizes.r, sizes.g), max(sizes.b, 1.0)), 12u));
}

fn add_offset(range: vec2<f32>, plane: vec4<f32>, t: u32) -> vec2<f32> {
    offsets[t] = select(0.0, dot(texel_color(t), plane.rgb) - plane.w, is_opaque(t));
    return vec2(min(range.x, offsets[t]), max(range.y, offsets[t]));
}

// The axis is one step from the widest channel's column, and the regression is one more.
fn find_trend() -> Trend {
    let wide = covariance();
    let scale = normalizer(max(max(wide[0].r, wide[1].g), max(wide[2].b, 1.0)), 17u);
    let matrix = Matrix(floor(wide[0] * scale), floor(wide[1] * scale), floor(wide[2] * scale));
    let widths = Vector(matrix[0].r, matrix[1].g, matrix[2].b) * colors.weights;
    let widest =
        select(select(matrix[0], matrix[1], widths.g > widths.r), matrix[2], widths.b > max(widths.r, widths.g));
    let axis = coarse_axis(power_step(matrix, coarse_axis(widest)));
    var trend = Trend();
    trend.direction = power_step(matrix, axis);
    trend.rate = reciprocal(max(dot(trend.direction, axis), 1.0));
    let projected_sum = dot(colors.sum, axis);
    let mean = floor_quotient(projected_sum, colors.count);
    let plane = vec4(axis, mean);
    // The mean lies in the range.
    var range = vec2(0.0);
    @unroll for (var t = 0u; t < 16u; t++) {
        range = add_offset(range, plane, t);
    }
    trend.range = range;
    trend.sum = projected_sum - mean * colors.count;
    return trend;
}

// How far inside the range the outer cuts lie, as a share of it.
fn cut_share(steps: f32) -> f32 {
    return select(THREE_CUT, FOUR_CUT, steps == 3.0);
}

// Adds texels `t` and `t` + 8 to Σp, Σp² and the sum of position times offset. `cuts` are a scale and a bias.
fn cut_pair(sums: vec3<f32>, cuts: vec2<f32>, t: u32) -> vec3<f32> {
    let pair = vec2(offsets[t], offsets[t + 8u]);
    let p = select(vec2(0.0), floor(pair * cuts.x + cuts.y), vec2(is_opaque(t), is_opaque(t + 8u)));
    return sums + p.x * vec3(1.0, p.x, pair.x) + p.y * vec3(1.0, p.y, pair.y);
}

// The clustering that the cuts give.
fn cut_range(trend: Trend, steps: f32) -> Clustering {
    // The range has 15 bits, and the scale 9. The outer intervals are the shorter, so no position needs
    // a clamp.
    let interval = (1.0 - 2.0 * cut_share(steps)) * (2.0 - 0.5 * steps);
    let scale = nearest_bits(reciprocal(max(trend.range.y - trend.range.x, 1.0) * interval), 9u);
    let bias =
        floor_quotient((interval - cut_share(steps)) * 4096.0, interval * 64.0) * (1.0 / 64.0) - trend.range.x * scale;
    let cuts = vec2(scale, bias);
    var sums = vec3(0.0);
    @unroll for (var t = 0u; t < 8u; t++) {
        sums = cut_pair(sums, cuts, t);
    }
    let moment = nearest_bits(colors.count * sums.z - sums.x * trend.sum, 13u);
    var clusters = clustering(sums.x, sums.y, floor(trend.direction * nearest_bits(moment * trend.rate, 12u)));
    // Rounding in the trend must not take the moment past what any colours can have.
    let limit = min(clusters.spread, 192.0) * 255.0;
    clusters.moment = clamp(clusters.moment, Vector(-limit), Vector(limit));
    return clusters;
}

// The least-squares line, where the high endpoint makes up for the rounding of the low one.
fn compensated_line(clusters: Clustering, steps: f32) -> Line {
    let ideal = ideal_line(clusters, steps);
    let low = snap_codes(ideal.low);
    // Both are rounded to 128ths, so that their product is as fine as an endpoint.
    let share = floor_quotient((steps * clusters.total - clusters.squares) * 128.0, max(clusters.squares, 1.0));
    let missed = floor((ideal.low - low) * 128.0) - 64.0;
    return Line(low, snap_codes(ideal.high + missed * (share * (1.0 / 16384.0))), steps);
}

// The positions of texels `t` and `t` + 8.
fn place_pair(scale: f32, bias: f32, t: i32) -> vec2<f32> {
    return clamp(floor(vec2(offsets[t], offsets[t + 8]) * scale + bias), vec2(0.0), vec2(3.0));
}

// Each texel's nearest position, by its colour in the trend. A flat block lies at position 1.
fn trend_positions(trend: Trend, line: Line, flat: bool) -> u32 {
    let low = expand(line.low);
    let span = expand(line.high) - low;
    @if(WEIGHTED) let order = ordering_vector(span, colors.weights);
    @else let order = span;
    let per_length = reciprocal(max(dot(order, span), 1.0)) * line.steps;
    let rise = nearest_bits(nearest_bits(dot(order, trend.direction), 13u) * trend.rate, 11u) * per_length;
    let start = nearest_bits(nearest_bits(dot(order, colors.sum - low * colors.count), 13u) * colors.inverse_count, 11u)
        * per_length;
    // A scale of 9 bits, of which none is under 2^-20, keeps every position exact.
    let scale = nearest_bits(floor(clamp(rise, -1.0, 1.0) * 0x1p20f), 9u) * 0x1p-20f;
    let bias = select(floor(clamp(start, -3.0, 3.25) * STEP_UNIT) * (1.0 / STEP_UNIT), 1.0, flat) + 0.5;
    var halves = vec2(0.0);
    @unroll for (var t = 0; t < 8; t++) {
        halves = halves * 4.0 + place_pair(scale, bias, 7 - t);
    }
    let positions = u32(halves[0]) | (u32(halves[1]) << 16u);
    // With two steps, position 3 becomes 2.
    return positions ^ (positions & (positions >> 1u) & select(0u, LOW_BITS, line.steps == 2.0));
}

fn range_fit(steps: f32) -> Fit {
    let trend = find_trend();
    let clusters = cut_range(trend, steps);
    let fitted = compensated_line(clusters, steps);
    let single = single_color(steps);
    let line = select_line(single.line, fitted, score_line(clusters, fitted) < single.score);
    return Fit(line, trend_positions(trend, line, clusters.spread == 0.0), 0);
}
