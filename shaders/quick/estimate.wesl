// Estimates the error of the three shapes that `realtime` chooses among: one line, a line and a second
// plane, and two subsets with a line each.
//
// Drawn content often has a few levels that a plane's indices hit exactly, so their error is measured.
// Each plane also splits the texels at their mean, and the partition that best matches a split is tried.
//
// In: the texels and their moments. Out: errors as in `scatter::LineErrors`, and an axis for each line.

import package::common::color::Vector;
import package::common::exact::{nearest_bits, reciprocal, short_product};
import package::drivers::registers::unpack_floats;
import package::quick::scatter::{
    LineErrors, Moments, covariance, line_errors, main_axis, moments_of, rescale, second_plane,
    without,
};
import package::quick::texels::{HAS_WEIGHTS, channel_scales, texel_color, word_of_floats, words};

// The steps of the two kinds of index that a codec's planes can have.
const PLANE_STEPS: vec2<i32> = vec2(constants::USUAL_STEPS, constants::OTHER_STEPS);

// An `Axis::projector` as bytes, which takes one register while it waits.
alias PackedAxis = u32;

// The texels along one plane's line.
struct Projections {
    least: f32,
    most: f32,
    // A bit for each texel above the mean.
    sides: f32,
    // Each plus LIFT, two in a word, which spares registers.
    pairs: array<u32, 8>,
}
const LIFT = 32768.0;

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
}

fn pack_axis(projector: Vector) -> PackedAxis {
    return word_of_floats(projector + 32.0);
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

// A `projection` is whole and within 2^15 of 0, and `mean` is that of all, rounded down.
fn add_projection(plane: ptr<function, Projections>, t: u32, projection: f32, mean: f32) {
    (*plane).least = min((*plane).least, projection);
    (*plane).most = max((*plane).most, projection);
    (*plane).sides += saturate(projection - mean) * f32(1u << t);
    (*plane).pairs[t / 2u] |= (bitcast<u32>(projection + (0x1p23f + LIFT)) & 0xffffu) << (16u * (t % 2u));
}

// `unit` is the squared distance of one unit of projection.
fn measure_plane(plane: Projections, unit: f32) -> PlaneErrors {
    let extent = plane.most - plane.least;
    // A place runs from 0 to 256, so a residual has 8 fraction bits and the sum of their squares 16.
    let scale = nearest_bits(reciprocal(max(extent, 1.0)), 8u) * 256.0;
    let least = plane.least + LIFT;
    let steps = vec2<f32>(PLANE_STEPS);
    var sums = vec2(0.0);
    @unroll for (var t = 0u; t < 16u; t++) {
        let lifted = f32((plane.pairs[t / 2u] >> (16u * (t % 2u))) & 0xffffu);
        let residuals = fract(floor((lifted - least) * scale + 0.5) * (steps / 256.0) + 0.5) - 0.5;
        sums += residuals * residuals;
    }
    // In quarters, and least squares will win back a sixth.
    const COSTS = vec2<f32>(3400 / (PLANE_STEPS * PLANE_STEPS)) / 1024.0;
    let squared_length = short_product(short_product(extent, extent), unit);
    let errors = vec2(
        short_product(short_product(sums.x, COSTS.x), squared_length),
        short_product(short_product(sums.y, COSTS.y), squared_length),
    );
    let split = u32(plane.sides);
    // A partition fits just as well with its subsets swapped, so the key is relative to the first texel.
    return PlaneErrors(floor(min(errors, vec2(0x1p22f))), select(split, split ^ 0xffffu, (split & 1u) != 0u) >> 1u);
}

// With `takes_alpha`, the second plane can only be alpha's.
fn estimate_unpartitioned(moments: Moments, takes_alpha: bool) -> Unpartitioned {
    let matrix = covariance(moments);
    var estimate = Unpartitioned();
    estimate.whole = line_errors(matrix, 16.0);
    let plane = second_plane(matrix, takes_alpha);
    estimate.channel = plane.channel;
    estimate.off_line = plane.off_line;
    estimate.whole_axis = pack_axis(main_axis(matrix).projector);
    let apart = only_channel(plane.channel);
    let axis = main_axis(rescale(matrix, 1.0 - apart));
    estimate.first_axis = pack_axis(axis.projector);
    let unit = reciprocal(max(axis.norm, 1.0));
    let means = floor(vec2(dot(moments.sum, axis.projector), dot(moments.sum, apart)) / 16.0);
    let empty = Projections(LIFT, -LIFT, 0.0, array<u32, 8>());
    var first = empty;
    @unroll for (var t = 0u; t < 16u; t++) {
        add_projection(&first, t, dot(texel_color(t), axis.projector), means.x);
    }
    estimate.planes[0] = measure_plane(first, unit);
    var second = empty;
    @unroll for (var t = 0u; t < 16u; t++) {
        add_projection(&second, t, f32((words[t] >> (8u * plane.channel)) & 255u), means.y);
    }
    let scale = select(1.0, dot(channel_scales(), apart), HAS_WEIGHTS);
    estimate.planes[1] = measure_plane(second, scale * scale);
    return estimate;
}

// The error of a line whose indices leave `share` of the scatter along it, in 4096ths.
fn line_cost(errors: LineErrors, share: f32) -> f32 {
    return errors.off_line + floor(short_product(errors.along, share) / 4096.0);
}

// Whether the second plane's split is the one to follow, given how many texels the partition nearest to
// each split gets wrong. A plane of one value has no split.
fn follows_second(splits: vec2<u32>, mismatches: vec2<u32>) -> bool {
    return (splits.x == 0u) | ((splits.y != 0u) & (mismatches.y < mismatches.x));
}

// `members` are those of the partition's second subset.
fn estimate_partition(whole: Moments, members: u32) -> Partitioned {
    let second = moments_of(members);
    let subsets = array(without(whole, second), second);
    var estimate = Partitioned();
    @unroll for (var s = 0; s < 2; s++) {
        let matrix = covariance(subsets[s]);
        estimate.axes[s] = pack_axis(main_axis(matrix).projector);
        let errors = line_errors(matrix, subsets[s].count);
        estimate.errors.off_line += errors.off_line;
        estimate.errors.along += errors.along;
    }
    return estimate;
}

// A key that sorts candidates by a whole `error` plus what `rounding` their endpoints adds if all channels
// count fully, and then by their `number`, which is under 8.
fn cost_key(error: f32, rounding: f32, number: u32) -> u32 {
    let scales = channel_scales();
    let cost = error + floor(short_product(rounding, dot(scales, scales) * 0.25));
    return (bitcast<u32>(cost + 1.0) & ~7u) | number;
}
