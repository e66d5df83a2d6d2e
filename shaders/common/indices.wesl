// The weights that indices stand for, and the index that is nearest to a texel.
//
// A subset's first indices come from a range fit, which spreads them evenly from the lowest projection on
// the principal axis to the highest. Later ones come from a projection on the line between the endpoints.

import package::common::axis::ordering_vector;
import package::common::color::Vector;
import package::common::exact::{floor_quotient, inverse_power, nearest_bits, normalizer, reciprocal};
import package::common::scales::FULL_WEIGHT;

// Beyond every projection of a colour of up to 10 bits on an axis.
const FAR = 4194304.0;

// What takes a projection to its index in a range fit.
struct IndexRange {
    // These take the range to 10 bits.
    scale: f32,
    start: f32,
    // The indices in one unit of that, with 20 fraction bits.
    step: f32,
}

// The weight from one index to the next, with 8 fraction bits.
fn index_stride(last_index: f32) -> f32 {
    return floor_quotient(FULL_WEIGHT * 256.0, last_index) * (1.0 / 256.0);
}

// The interpolation weight of an index. The specification's weights are the nearest 64ths.
fn index_weight(index: f32, stride: f32) -> f32 {
    return floor(index * stride + 0.5);
}

// Widens `ends`, the least and the most projection, to take in that of a `member`.
fn widen(ends: vec2<f32>, projection: f32, member: bool) -> vec2<f32> {
    return select(ends, vec2(min(ends.x, projection), max(ends.y, projection)), member);
}

// The range between such `ends`.
fn index_range(ends: vec2<f32>, last_index: f32) -> IndexRange {
    let extent = max(ends.y - ends.x, 1.0);
    let scale = normalizer(extent, 10u);
    return IndexRange(scale, ends.x * scale, reciprocal(extent * scale) * last_index);
}

// The index nearest to a projection within the range, or 0 for a texel that is no `member`.
fn index_in_range(range: IndexRange, projection: f32, member: bool) -> f32 {
    return floor(select(0.0, floor(projection * range.scale - range.start), member) * range.step + 0.5);
}

// The vector whose dot product with `span` is nearly `last_index`, and so counts indices along it. Each
// component is at most 2^10 times a power of two that they share. `span` is within 2^12 of 0.
fn index_slope(span: Vector, weights: Vector, last_index: f32) -> Vector {
    let direction = ordering_vector(span, weights);
    let step = nearest_bits(reciprocal(max(dot(direction, span), 1.0)) * last_index, 12u);
    let scale = normalizer(step, 0u);
    return floor(direction * (step * scale) + 0.5) * inverse_power(scale);
}

// What an index is multiplied by, in a float that holds the four indices of the texel's row.
fn index_place(texel: u32) -> f32 {
    return f32(1u << (4u * (texel % 4u)));
}

// The indices of four such rows, with four bits for each texel.
fn join_rows(rows: vec4<f32>) -> vec2<u32> {
    return vec2<u32>(rows.xz) | (vec2<u32>(rows.yw) << vec2(16u));
}
