// The ideal endpoints of a partition, and each of its texels' ideal weights.
//
// The line is the least-squares fit of the colours to their projections on the principal axis. The
// channel of a second plane is left out of it, and runs from its least value to its greatest.
//
// In: the texels and a partitioning. Out: a `Line`, and the ideal fine weights in the texels' states.

import package::astc::arithmetic::{HAS_CHANNEL_WEIGHTS, by_plane, byte_of, error_weights, first_plane, total, weigh};
import package::astc::memory::{load_floats, store_state, work};
import package::astc::parameters::{MAX_PARTITIONS, PARTITIONED};
import package::astc::partitioning::{Partitioning, pattern_of, second_plane_channel};
import package::astc::scales::{CHANNEL_WEIGHT_BITS, COLOR_BITS, COLOR_ONE, FINE_MAX};
import package::astc::vectors::largest_of;
import package::common::axis::{Matrix, masked_matrix, ordering_vector, principal_axis, shrink_matrix, weighted_axis};
import package::common::color::{Color, Vector};
import package::common::exact::{floor_quotients, floor_root, inverse_power, leading_bits, normalizer, reciprocal, rough_quotient, short_product};
import package::common::indices::FAR;
import package::common::math::{excess_bits, quotient};
import package::common::moments::{Moments, add_color, split_variance, trace};
import package::dispatch::block::{TEXELS, slot};
import package::dispatch::lanes::{LANE_COUNT, least_of_lanes, own_lane, sum_of_lanes};
import package::drivers::table_copies::partition_of;

// Texels have this taken from each channel, which keeps the sums of their products under 2^22.
const MID_GRAY = 128.0;

// The moments of partition `p`. Of their products, only those on and above the diagonal are used.
fn sum_moments(partitioning: Partitioning, p: i32, first: i32, step: i32) -> Moments {
    var sums = Moments();
    // A lane can take all the texels, or its share of them.
    for (var t = first; t < TEXELS; t += step) {
        let inside = f32(partition_of(pattern_of(partitioning), t) == p);
        sums.count += inside;
        add_color(&sums, load_floats(t) * inside - MID_GRAY * inside);
    }
    return sums;
}

// The moments of all the lanes' shares together.
fn merge_moments(own: Moments) -> Moments {
    let rows = own.products;
    let first = Vector(sum_of_lanes(Color(rows[0])));
    let second = Vector(sum_of_lanes(Color(Vector(own.count, rows[1].gba))));
    let rest = Vector(sum_of_lanes(Color(Vector(0.0, rows[3].a, rows[2].ba))));
    return Moments(second.r, Vector(sum_of_lanes(Color(own.sum))), Matrix(first, second, rest, rest.gggg));
}

// The sums of products of the colours' offsets from their mean.
struct Scatter {
    // Times `scale`, a power of two that gives it about 16 bits.
    matrix: Matrix,
    scale: f32,
}

// The sums around the nearest whole mean are exact. What is left of the mean then takes at most half off them.
fn scatter_of(sums: Moments) -> Scatter {
    let count = max(sums.count, 1.0);
    let mean = floor_quotients(sums.sum + floor(count * 0.5), count);
    let rest = sums.sum - mean * count;
    var matrix = Matrix();
    var largest = 1.0;
    @unroll for (var i = 0; i < 4; i++) {
        matrix[i] = sums.products[i] - mean[i] * sums.sum - rest[i] * mean;
        largest = max(largest, matrix[i][i]);
    }
    let scale = normalizer(largest, 16u);
    @unroll for (var i = 0; i < 4; i++) {
        let offset = leading_bits(rest[i] * reciprocal(count), 16u) * scale;
        matrix[i] = floor(matrix[i] * scale) - floor(rest * offset);
        @unroll for (var j = 0; j < i; j++) {
            matrix[i][j] = matrix[j][i];
        }
    }
    return Scatter(matrix, scale);
}

// Stretches each channel by the root of its weight, the heaviest by nearly 1.
fn weigh_matrix(matrix: Matrix) -> Matrix {
    var weighted = matrix;
    if HAS_CHANNEL_WEIGHTS {
        var roots = Vector();
        @unroll for (var i = 0; i < 4; i++) {
            roots[i] = floor_root(256.0 * f32(error_weights()[i]));
        }
        @unroll for (var i = 0; i < 4; i++) {
            @unroll for (var j = 0; j < 4; j++) {
                weighted[i][j] = floor(short_product(matrix[i][j], roots[i] * roots[j]) * (1.0 / f32(256u << CHANNEL_WEIGHT_BITS)));
            }
        }
    }
    return weighted;
}

// As estimated errors: what lies off the line, and what the weights have to express. `channel` has the
// second plane.
fn line_errors(scatter: Scatter, channel: i32) -> vec2<i32> {
    let weighted = weigh_matrix(scatter.matrix);
    let off_axis = floor(split_variance(masked_matrix(weighted, first_plane(channel))).x);
    let parts = vec2(off_axis, max(trace(weighted) - off_axis, 0.0));
    return vec2<i32>(parts * (f32(COLOR_ONE) * inverse_power(scatter.scale)));
}

// Both are within 2^10 of 0.
struct Axis {
    // A colour's dot product with this is its projection, which orders it along the line, darkest first.
    projector: Vector,
    // In proportion to the covariance of each channel with that projection.
    direction: Vector,
}

// The principal axis of all channels but `channel`, which has the second plane.
fn find_axis(scatter: Scatter, channel: i32) -> Axis {
    let matrix = shrink_matrix(masked_matrix(scatter.matrix, first_plane(channel)));
    var projector = Vector();
    if HAS_CHANNEL_WEIGHTS {
        projector = weighted_axis(matrix, Vector(error_weights()));
    } else {
        projector = principal_axis(matrix);
    }
    var direction = Vector();
    @unroll for (var c = 0; c < 4; c++) {
        direction[c] = dot(matrix[c], projector);
    }
    let brightward = select(1.0, -1.0, direction.x + direction.y + direction.z < 0.0);
    return Axis(projector * brightward, ordering_vector(direction, Vector(brightward)));
}

struct Line {
    // The ideal endpoints.
    low: Color,
    high: Color,
    // The square of the line's length in each plane, as an estimated error.
    squared_lengths: vec2<i32>,
    // The partition's texels.
    count: i32,
    off_axis_error: i32,
    opaque: bool,
}

// Where texel `t` lies along each plane: its projection, and the second plane's channel.
fn project(t: i32, projector: Vector, channel: i32) -> vec2<f32> {
    return vec2(dot(projector, load_floats(t)), f32(byte_of(bitcast<i32>(work[slot].texels[t]), max(channel, 0))));
}

// The colours on the line at the `least` and the `most` of the texels' projections.
fn line_endpoints(sums: Moments, axis: Axis, least: vec2<f32>, most: vec2<f32>, channel: i32) -> array<Color, 2> {
    const ONE = f32(COLOR_ONE);
    let count = max(sums.count, 1.0);
    let mean = floor_quotients(sums.sum * ONE + floor(count * 0.5), count) + MID_GRAY * ONE;
    // Each is at most 4 × 1024 × 4080.
    let from_mean = vec2(least.x, most.x) * ONE - dot(axis.projector, mean);
    var endpoints = array<Color, 2>();
    @unroll for (var end = 0; end < 2; end++) {
        let distance = leading_bits(rough_quotient(from_mean[end], max(dot(axis.projector, axis.direction), 1.0)), 13u);
        let along = clamp(floor(axis.direction * distance), -128.0 * ONE - mean, 384.0 * ONE - mean) + mean;
        endpoints[end] = Color(select(along, Vector(select(least.y, most.y, end == 1) * ONE), Color(0, 1, 2, 3) == Color(channel)));
    }
    return endpoints;
}

// The squared length of each plane's share of `span`, as an estimated error.
fn plane_lengths(span: Color, channel: i32) -> vec2<i32> {
    let squares = weigh(span) * span;
    let second = total(squares & by_plane(0, -1, channel));
    return vec2(total(squares) - second, second) >> vec2(COLOR_BITS);
}

// The line of partition `p`. It also gives that partition's texels their ideal weights.
fn fit_line(partitioning: Partitioning, p: i32) -> Line {
    let pattern = pattern_of(partitioning);
    let channel = second_plane_channel(partitioning);
    let sums = merge_moments(sum_moments(partitioning, p, own_lane(), LANE_COUNT));
    let scatter = scatter_of(sums);
    let off_axis_error = line_errors(scatter, channel).x;
    let axis = find_axis(scatter, channel);

    // The greatest projections are negated, so that one minimum finds all four.
    var extremes = vec4(FAR);
    for (var t = own_lane(); t < TEXELS; t += LANE_COUNT) {
        if partition_of(pattern, t) == p {
            let projections = project(t, axis.projector, channel);
            extremes = min(extremes, vec4(projections, -projections));
        }
    }
    extremes = select(vec4(0.0), Vector(least_of_lanes(Color(extremes))), sums.count > 0.0);
    let least = extremes.xy;
    let most = -extremes.zw;

    // The weights run from 0 to FINE_MAX between those. The factor has as many fraction bits as fit.
    let extent = vec2<i32>(most - least);
    let shift = select(vec2(10u), vec2(20u), extent >= vec2(1024));
    let factor = vec2(quotient(FINE_MAX << shift.x, max(extent.x, 1)), quotient(FINE_MAX << shift.y, max(extent.y, 1)));
    for (var t = own_lane(); t < TEXELS; t += LANE_COUNT) {
        if partition_of(pattern, t) == p {
            store_state(t, p, (vec2<i32>(project(t, axis.projector, channel) - least) * factor) >> shift);
        }
    }
    let ends = line_endpoints(sums, axis, least, most, channel);
    let opaque = sums.sum.a == sums.count * (255.0 - MID_GRAY);
    return Line(ends[0], ends[1], plane_lengths(ends[1] - ends[0], channel), i32(sums.count), off_axis_error, opaque);
}

// The relative length of the longest line.
const FULL_LENGTH = 16i;

// How long each partition's line is beside the longest, from 1 to FULL_LENGTH, a byte each. An error in
// a weight costs by the square of its line's length.
fn relative_lengths(squared_lengths: Color) -> i32 {
    @if(!PARTITIONED) return FULL_LENGTH;
    @else {
        let shift = excess_bits(largest_of(squared_lengths), 20);
        let longest = max(largest_of(squared_lengths) >> shift, 1);
        var lengths = 0;
        @unroll for (var p = 0; p < MAX_PARTITIONS; p++) {
            let square = quotient(max(squared_lengths[p] >> shift, 1) * (FULL_LENGTH * FULL_LENGTH), longest);
            // The nearest square root, bit by bit.
            var root = 1;
            @unroll for (var n = 0u; n < 4u; n++) {
                const bit = 8i >> n;
                root += select(0, bit, (root + bit) * (root + bit - 1) < square);
            }
            lengths |= root << u32(8 * p);
        }
        return lengths;
    }
}
