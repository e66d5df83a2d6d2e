// The weights that indices stand for, and a range fit that gives a subset its first indices.
//
// The range fit projects the subset's texels on their principal axis, and spreads the indices
// evenly from the lowest projection to the highest.

import package::common::axis::{Matrix, weighted_axis};
import package::common::color::{Color, Vector};
import package::common::divide::divide;
import package::common::math::{WORST, quotient};
import package::common::moments::{covariance, is_member, moments_of};
import package::common::scales::{INDEX_WEIGHT_BITS, RANGE_BITS, STRIDE_BITS};
import package::drivers::arithmetic::known_to_fit;
import package::drivers::registers::unpack_texel;

// The range of some texels' projections on their principal axis.
struct AxisRange {
    // The sum of the texels.
    sum: Color,
    axis: Color,
    start: i32,
    scale: i32,
}

// The step from one index to the next, with STRIDE_BITS fraction bits.
fn index_stride(last_index: i32) -> i32 {
    return quotient(1 << STRIDE_BITS, last_index);
}

// The interpolation weight of an index. The specification's weights are the nearest 64ths.
fn index_weight(index: i32, stride: i32) -> i32 {
    const DROPPED = STRIDE_BITS - INDEX_WEIGHT_BITS;
    let place = known_to_fit(index, 4u) * known_to_fit(stride, 16u);
    return known_to_fit((place + (1 << (DROPPED - 1u))) >> DROPPED, INDEX_WEIGHT_BITS + 1u);
}

fn range_along_axis(words: array<u32, 16>, members: u32, weights: Color, last_index: i32) -> AxisRange {
    let moments = moments_of(words, members);
    let rows = covariance(moments);
    let matrix = Matrix(Vector(rows[0]), Vector(rows[1]), Vector(rows[2]), Vector(rows[3]));
    let axis = Color(weighted_axis(matrix, Vector(weights)));
    var least = WORST;
    var most = -WORST;
    @unroll for (var t = 0u; t < 16u; t++) {
        let projection = dot(unpack_texel(words[t], t), axis);
        least = select(least, min(least, projection), is_member(members, t));
        most = select(most, max(most, projection), is_member(members, t));
    }
    return AxisRange(moments.sum, axis, least, divide(last_index, most - least, i32(RANGE_BITS)));
}

// The index nearest to a texel's `color`, or 0 if the texel is none of the `members`.
fn index_in_range(range: AxisRange, color: Color, members: u32, texel: u32) -> i32 {
    let along = select(0, dot(color, range.axis) - range.start, is_member(members, texel));
    return (along * range.scale + (1 << (RANGE_BITS - 1u))) >> RANGE_BITS;
}
