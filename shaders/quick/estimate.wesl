// Estimates the error of the three shapes that `realtime` chooses among: one line, a line and a second
// plane, and two subsets with a line each.
//
// Drawn content often has a few levels that a plane's indices hit exactly, so their error is measured.
// Each plane also splits the texels at their mean, and the partition nearest to each split is tried.
//
// In: the texels and their moments. Out: errors as in `scatter::LineErrors`, and an axis for each line.

import package::common::color::Vector;
import package::common::exact::{nearest_bits, reciprocal, short_product};
import package::drivers::registers::unpack_floats;
import package::quick::scatter::{
    LineErrors, Moments, covariance, line_errors, main_axis, moments_of, rescale, second_plane,
    without,
};
import package::quick::texels::{channel_scales, texel_color, words};

// The steps of the two kinds of index that a codec's planes can have.
const PLANE_STEPS: vec2<i32> = vec2(constants::USUAL_STEPS, constants::OTHER_STEPS);

// An `Axis::projector` as bytes, which takes one register while it waits.
alias PackedAxis = u32;

// What one plane's indices lose, with each of PLANE_STEPS, and the key of the split at its mean.
struct PlaneErrors {
    errors: vec2<f32>,
    split: u32,
}

struct Unpartitioned {
    whole: LineErrors,
    whole_axis: PackedAxis,
    // The channel of the second plane, and what lies off the line of the other three.
    channel: u32,
    off_line: f32,
    first_axis: PackedAxis,
    planes: array<PlaneErrors, 2>,
}

struct Partitioned {
    errors: LineErrors,
    axes: vec2<PackedAxis>,
    // Which of the two partitions it is.
    is_second: bool,
}

fn pack_axis(projector: Vector) -> PackedAxis {
    let pairs = vec2<u32>(projector.ga * 256.0 + projector.rb + 32.0 * 257.0);
    return pairs.x | (pairs.y << 16u);
}

fn unpack_axis(axis: PackedAxis) -> Vector {
    return unpack_floats(axis, 0u) - 32.0;
}

// The projector of one channel alone.
fn channel_axis(channel: u32) -> PackedAxis {
    return 0x20202020u + (16u << (8u * channel));
}

// 1 in one channel, and 0 in the others.
fn only_channel(channel: u32) -> Vector {
    return Vector(vec4(0u, 1u, 2u, 3u) == vec4(channel));
}

// `projections` are whole and within 2^15, and so is their `mean` in 16ths. `unit` is the squared distance
// of one unit of them.
fn measure_plane(projections: array<f32, 16>, mean: f32, unit: f32) -> PlaneErrors {
    var least = projections[0];
    var most = projections[0];
    var sides = 0u;
    @unroll for (var t = 0u; t < 16u; t++) {
        least = min(least, projections[t]);
        most = max(most, projections[t]);
        sides = sides * 2u + u32(projections[15u - t] > mean);
    }
    // A place runs from 0 to 256, so a residual has 8 fraction bits and the sum of their squares 16.
    let scale = nearest_bits(reciprocal(max(most - least, 1.0)), 8u) * 256.0;
    let bias = 0.5 - least * scale;
    let steps = vec2<f32>(PLANE_STEPS);
    var sums = vec2(0.0);
    @unroll for (var t = 0u; t < 16u; t++) {
        let residuals = fract(floor(projections[t] * scale + bias) * (steps / 256.0) + 0.5) - 0.5;
        sums += residuals * residuals;
    }
    // In quarters, and least squares will win back a sixth.
    const COSTS = vec2<f32>(3400 / (PLANE_STEPS * PLANE_STEPS)) / 1024.0;
    let squared_length = short_product(short_product(most - least, most - least), unit);
    let errors = vec2(
        short_product(short_product(sums.x, COSTS.x), squared_length),
        short_product(short_product(sums.y, COSTS.y), squared_length),
    );
    // A partition fits just as well with its subsets swapped, so the key is relative to the first texel.
    return PlaneErrors(floor(min(errors, vec2(0x1p22f))), select(sides, sides ^ 0xffffu, (sides & 1u) != 0u) >> 1u);
}

// With `takes_alpha`, the second plane can only be alpha's.
fn estimate_unpartitioned(moments: Moments, takes_alpha: bool) -> Unpartitioned {
    let matrix = covariance(moments);
    let plane = second_plane(matrix, takes_alpha);
    let apart = only_channel(plane.channel);
    let axis = main_axis(rescale(matrix, 1.0 - apart));
    var estimate = Unpartitioned();
    estimate.whole = line_errors(matrix, 16.0);
    estimate.whole_axis = pack_axis(main_axis(matrix).projector);
    estimate.channel = plane.channel;
    estimate.off_line = plane.off_line;
    estimate.first_axis = pack_axis(axis.projector);

    var projections = array<f32, 16>();
    @unroll for (var t = 0u; t < 16u; t++) {
        projections[t] = dot(texel_color(t), axis.projector);
    }
    let mean = dot(moments.sum, axis.projector) / 16.0;
    estimate.planes[0] = measure_plane(projections, mean, reciprocal(max(axis.norm, 1.0)));
    @unroll for (var t = 0u; t < 16u; t++) {
        projections[t] = f32((words[t] >> (8u * plane.channel)) & 255u);
    }
    let scale = dot(channel_scales(), apart);
    estimate.planes[1] = measure_plane(projections, dot(moments.sum, apart) / 16.0, scale * scale);
    return estimate;
}

// The error of a line whose indices leave `share` of the scatter along it, in 4096ths.
fn line_cost(errors: LineErrors, share: f32) -> f32 {
    return errors.off_line + floor(short_product(errors.along, share) / 4096.0);
}

// The better of two partitions, each given as the members of its second subset.
fn estimate_partitions(whole: Moments, seconds: vec2<u32>) -> Partitioned {
    // About what indices of 5 steps leave.
    const USUAL_SHARE = 128.0;
    var best = Partitioned(LineErrors(0x1p23f, 0.0), vec2(0u), false);
    @at_least_once for (var n = 0; n < 2; n++) {
        let second = moments_of(select(seconds.x, seconds.y, n == 1));
        let subsets = array(without(whole, second), second);
        var tried = Partitioned(LineErrors(), vec2(0u), n == 1);
        @unroll for (var s = 0; s < 2; s++) {
            let matrix = covariance(subsets[s]);
            let errors = line_errors(matrix, subsets[s].count);
            tried.errors = LineErrors(tried.errors.off_line + errors.off_line, tried.errors.along + errors.along);
            tried.axes[s] = pack_axis(main_axis(matrix).projector);
        }
        if line_cost(tried.errors, USUAL_SHARE) < line_cost(best.errors, USUAL_SHARE) {
            best = tried;
        }
    }
    return best;
}

// A key that sorts by a whole `cost`, and then by a `number` under 8.
fn cost_key(cost: f32, number: u32) -> u32 {
    return (bitcast<u32>(cost + 1.0) & ~7u) | number;
}
