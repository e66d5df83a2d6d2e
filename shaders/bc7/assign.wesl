// Gives each texel of a subset its index, and measures the true error.
//
// A texel takes the index nearest to its projection on the line. The palette is rounded and a
// little uneven, so a thorough preset also tries the neighbour on the texel's other side.
//
// Least squares knows no weight for each texel. With alpha-weighted colour it is given each texel's
// decoded colour plus the share of the residual that counts. Iterating on that converges to the
// weighted solution.
//
// In: a subset and its quantised endpoints. Out: the indices, the error, and the sums for the next
// least squares.

import package::bc7::candidate::{Subset, subset_weights};
import package::bc7::line::{Sums, add_texel};
import package::bc7::parameters::{ALPHA_WEIGHTED, EXACT_INDICES};
import package::bc7::scales::FULL_IMPORTANCE;
import package::bc7::solve::Line;
import package::bc7::texels::{importance, texels};
import package::common::color::{Color, Vector};
import package::common::indices::{index_place, index_slope, index_stride, index_weight, join_rows};
import package::common::math::word_of;
import package::common::moments::is_member;
import package::common::scales::FULL_WEIGHT;
import package::drivers::registers::unpack_floats;

// The encoding of one subset.
struct SubsetFit {
    // The low and the high endpoint, a byte for each channel.
    ends: vec2<u32>,
    // Four bits for each texel, 0 for those of other subsets.
    indices: vec2<u32>,
    error: i32,
}

struct Assigned {
    fit: SubsetFit,
    sums: Sums,
}

fn residual_at(line: Line, color: Vector, weight: f32) -> Vector {
    return color - floor((line.high - line.low) * (1.0 / FULL_WEIGHT) * weight + (line.low + 0.5));
}

// The part of each `value`, of up to 16 bits, that counts for a texel of this `color`.
fn counted(value: Vector, color: Vector) -> Vector {
    return floor(value * (importance(color) * (1.0 / FULL_IMPORTANCE)) + 0.5);
}

// It is under 2^23, with weights of 5 bits.
fn residual_error(weights: Vector, color: Vector, residual: Vector) -> f32 {
    var squares = residual * residual;
    @if(ALPHA_WEIGHTED) squares = counted(squares, color);
    return dot(squares, weights);
}

// `colors` is the sum of the subset's texels.
fn assign(subset: Subset, line: Line, colors: Vector) -> Assigned {
    let weights = subset_weights(subset);
    let last_index = f32(subset.last_index);
    let slope = index_slope(line.high - line.low, weights, last_index);
    let origin = 0.5 - dot(line.low, slope);
    let stride = index_stride(last_index);
    var fit = SubsetFit(vec2(word_of(Color(line.low)), word_of(Color(line.high))), vec2(0u), 0);
    var sums = Sums(select(colors, Vector(), ALPHA_WEIGHTED), 0.0, 0.0, Vector());
    var rows = vec4(0.0);
    @unroll for (var t = 0u; t < 16u; t++) {
        // A texel of another subset stands in as the low endpoint, which gets index 0 and has no error.
        let member = is_member(subset.members, t);
        var color = unpack_floats(select(fit.ends.x, texels.words[t], member), t);
        let place = dot(color, slope) + origin;
        var index = clamp(floor(place), 0.0, last_index);
        var error = residual_error(weights, color, residual_at(line, color, index_weight(index, stride)));
        @if(EXACT_INDICES) {
            let other = clamp(index + select(-1.0, 1.0, place > index + 0.5), 0.0, last_index);
            let other_residual = residual_at(line, color, index_weight(other, stride));
            let other_error = residual_error(weights, color, other_residual);
            index = select(index, other, other_error < error);
            error = min(error, other_error);
        }
        rows[t / 4u] += index * index_place(t);
        fit.error += i32(error);
        @if(ALPHA_WEIGHTED) {
            let residual = residual_at(line, color, index_weight(index, stride));
            color = color - residual + counted(residual, color);
            sums.colors += color;
        }
        sums = add_texel(sums, color, index_weight(index, stride));
    }
    fit.indices = join_rows(rows);
    @if(ALPHA_WEIGHTED) sums.colors -= line.low * f32(16u - countOneBits(subset.members));
    return Assigned(fit, sums);
}
