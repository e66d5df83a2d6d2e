// The ideal endpoints of a partition, and each of its texels' ideal weights.
//
// The line is the least-squares fit of the colours to their projections on the principal axis. The
// channel of a second plane is left out of it, and runs from its least value to its greatest.
//
// In: the texels and a partitioning. Out: a `Line`, and the ideal fine weights in the texels' states.

import package::astc::arithmetic::{HAS_CHANNEL_WEIGHTS, by_plane, byte_of, error_weights, squared_error, total, weigh};
import package::astc::memory::{load_color, store_state, work};
import package::astc::parameters::{MAX_PARTITIONS, PARTITIONED};
import package::astc::partitioning::{Partitioning, pattern_of, second_plane_channel};
import package::astc::scales::{COLOR_BITS, COLOR_ONE, FINE_MAX};
import package::astc::vectors::largest_of;
import package::common::axis::{Matrix, principal_axis, weighted_axis};
import package::common::color::{Color, Vector};
import package::common::divide::{divide, divide_each};
import package::common::math::{WORST, bytes_of, excess_bits, quotient};
import package::dispatch::block::{TEXELS, slot};
import package::dispatch::lanes::{LANE_COUNT, least_of_lanes, own_lane, sum_of_lanes};
import package::drivers::table_copies::partition_of;

// Texels have this taken from each channel, which keeps the sums of their products within 32 bits.
const MID_GRAY = 128;

// Sums over a partition's texels.
struct Moments {
    count: i32,
    sum: Color,
    // The products of each channel with itself, with the next and, for red and green, with the one
    // after that.
    squares: Color,
    nexts: Color,
    across: vec2<i32>,
}

// The moments of partition `p`.
fn sum_moments(partitioning: Partitioning, p: i32, first: i32, step: i32) -> Moments {
    var sums = Moments();
    // A lane can take all the texels, or its share of them.
    for (var t = first; t < TEXELS; t += step) {
        let inside = partition_of(pattern_of(partitioning), t) == p;
        let color = select(Color(), load_color(t) - MID_GRAY, inside);
        sums.count += i32(inside);
        sums.sum += color;
        sums.squares += color * color;
        sums.nexts += color * color.yzwx;
        sums.across += color.xy * color.zw;
    }
    return sums;
}

struct Axis {
    // A colour's dot product with this is its projection, which orders it along the line, darkest first.
    projector: Color,
    // The covariance of each channel with that projection.
    direction: Color,
    // As estimated errors: what lies off the line, and what the weights have to express.
    off_axis_error: i32,
    on_axis_error: i32,
}

// The principal axis of all channels but `channel`, which has the second plane.
fn find_axis(sums: Moments, channel: i32) -> Axis {
    var covariance = array(
        Color(sums.squares.x, sums.nexts.x, sums.across.x, sums.nexts.w),
        Color(sums.nexts.x, sums.squares.y, sums.nexts.y, sums.across.y),
        Color(sums.across.x, sums.nexts.y, sums.squares.z, sums.nexts.z),
        Color(sums.nexts.w, sums.across.y, sums.nexts.z, sums.squares.w),
    );
    // Variances and covariances are times the count squared, and then cut to 16 bits.
    let variances = sums.squares * sums.count - sums.sum * sums.sum;
    let shift = excess_bits(largest_of(variances), 16);
    let on_line = by_plane(-1, 0, channel);
    let weighted = weigh(variances >> vec4(shift));
    let line_variance = total(weighted & on_line);
    let all_variance = total(weighted);
    @unroll for (var c = 0; c < 4; c++) {
        covariance[c] = ((covariance[c] * sums.count - sums.sum * sums.sum[c]) >> vec4(shift)) & on_line & Color(on_line[c]);
    }
    let matrix = Matrix(Vector(covariance[0]), Vector(covariance[1]), Vector(covariance[2]), Vector(covariance[3]));
    var projector = Color();
    if HAS_CHANNEL_WEIGHTS {
        projector = Color(weighted_axis(matrix, Vector(error_weights())));
    } else {
        projector = Color(principal_axis(matrix));
    }
    var direction = Color();
    @unroll for (var c = 0; c < 4; c++) {
        direction[c] = dot(covariance[c], projector);
    }
    let brightward = select(1, -1, direction.x + direction.y + direction.z < 0);
    let dropped = excess_bits(largest_of(abs(direction)), 14);
    projector *= brightward;
    direction = (direction * brightward) >> vec4(dropped);
    let explained = divide(dot(weigh(direction), direction), dot(projector, direction), i32(dropped));
    let off_axis = clamp(line_variance - explained, 0, all_variance);
    let errors = divide_each(Color(off_axis, all_variance - off_axis, 0, 0), sums.count, i32(shift + COLOR_BITS));
    return Axis(projector, direction, errors.x, errors.y);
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

// Where a texel lies along each plane: its projection, and the second plane's channel.
fn project(texel: u32, projector: Color, channel: i32) -> vec2<i32> {
    return vec2(dot(projector, bytes_of(texel)), byte_of(bitcast<i32>(texel), max(channel, 0)));
}

// The colours on the line at the `least` and the `most` of the texels' projections.
fn line_endpoints(sums: Moments, axis: Axis, least: vec2<i32>, most: vec2<i32>, channel: i32) -> array<Color, 2> {
    // The fraction bits of a distance along `axis.direction`.
    const DISTANCE_BITS = 12;
    let count = max(sums.count, 1);
    var mean = sums.sum + sums.count * MID_GRAY;
    @unroll for (var c = 0; c < 4; c++) {
        mean[c] = quotient(mean[c] * COLOR_ONE + (count >> 1u), count);
    }
    let from_mean = Color(vec2(least.x, most.x) * COLOR_ONE - dot(axis.projector, mean), 0, 0);
    let distances = clamp(divide_each(from_mean, dot(axis.projector, axis.direction), DISTANCE_BITS), Color(-65535), Color(65535));
    var endpoints = array<Color, 2>();
    @unroll for (var end = 0; end < 2; end++) {
        let along = mean + ((axis.direction * distances[end] + (1 << (DISTANCE_BITS - 1))) >> vec4(DISTANCE_BITS));
        let limited = clamp(along, Color(-128 * COLOR_ONE), Color(384 * COLOR_ONE));
        endpoints[end] = select(limited, Color(select(least.y, most.y, end == 1) * COLOR_ONE), Color(0, 1, 2, 3) == Color(channel));
    }
    return endpoints;
}

// The squared length of each plane's share of `span`.
fn plane_lengths(span: Color, channel: i32) -> vec2<i32> {
    let first = span & by_plane(-1, 0, channel);
    return vec2(squared_error(first), squared_error(span - first));
}

// The line of partition `p`. It also gives that partition's texels their ideal weights.
fn fit_line(partitioning: Partitioning, p: i32) -> Line {
    let pattern = pattern_of(partitioning);
    let channel = second_plane_channel(partitioning);
    let own = sum_moments(partitioning, p, own_lane(), LANE_COUNT);
    let rest = sum_of_lanes(vec4(own.across, own.count, 0));
    let sums = Moments(rest.z, sum_of_lanes(own.sum), sum_of_lanes(own.squares), sum_of_lanes(own.nexts), rest.xy);
    let axis = find_axis(sums, channel);

    // The greatest projections are negated, so that one minimum finds all four.
    var extremes = vec4(WORST);
    for (var t = own_lane(); t < TEXELS; t += LANE_COUNT) {
        if partition_of(pattern, t) == p {
            let projections = project(work[slot].texels[t], axis.projector, channel);
            extremes = min(extremes, vec4(projections, -projections));
        }
    }
    extremes = select(vec4(0), least_of_lanes(extremes), sums.count > 0);
    let least = extremes.xy;
    let most = -extremes.zw;

    // The weights run from 0 to FINE_MAX between those. The factor has as many fraction bits as fit.
    let extent = most - least;
    let shift = select(vec2(10u), vec2(20u), extent >= vec2(1024));
    let factor = vec2(quotient(FINE_MAX << shift.x, max(extent.x, 1)), quotient(FINE_MAX << shift.y, max(extent.y, 1)));
    for (var t = own_lane(); t < TEXELS; t += LANE_COUNT) {
        if partition_of(pattern, t) == p {
            store_state(t, p, ((project(work[slot].texels[t], axis.projector, channel) - least) * factor) >> shift);
        }
    }
    let ends = line_endpoints(sums, axis, least, most, channel);
    let opaque = sums.sum.a == sums.count * (255 - MID_GRAY);
    return Line(ends[0], ends[1], plane_lengths(ends[1] - ends[0], channel), sums.count, axis.off_axis_error, opaque);
}

// The relative length of the longest line.
const FULL_LENGTH_BITS = 4u;
const FULL_LENGTH = 1i << FULL_LENGTH_BITS;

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
