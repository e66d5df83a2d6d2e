//! The weights that indices stand for, and the index that is nearest to a texel.
//!
//! A subset's first indices come from a range fit, which spreads them evenly from the lowest projection on
//! the principal axis to the highest. Later ones come from a projection on the line between the endpoints.

use super::{
    axis::ordering_vector,
    exact::{floor_quotient, inverse_power, nearest_bits, normalizer, reciprocal},
    scales::FULL_WEIGHT,
};
use crate::simd::{Float, FloatComponents, Floats, Int, Mask, Simd, select};

/// Beyond every projection of a colour of up to 10 bits on an axis.
pub(crate) const FAR: f32 = 4_194_304.0;

/// What takes a projection to its index in a range fit.
pub(crate) struct IndexRange<S: Simd> {
    /// These take the range to 10 bits.
    scale: Float<S>,
    start: Float<S>,
    /// The indices in one unit of that, with 20 fraction bits.
    step: Float<S>,
}

/// The weight from one index to the next, with 8 fraction bits.
#[inline(always)]
pub(crate) fn index_stride<S: Simd>(last_index: Float<S>) -> Float<S> {
    floor_quotient(Float::splat(last_index.simd(), FULL_WEIGHT * 256.0), last_index) * (1.0 / 256.0)
}

/// The interpolation weight of an index. The specification's weights are the nearest 64ths.
#[inline(always)]
pub(crate) fn index_weight<S: Simd>(index: Float<S>, stride: Float<S>) -> Float<S> {
    index.mul_add(stride, 0.5).floor()
}

/// Widens `ends`, the least and the most projection, to take in that of a `member`.
#[inline(always)]
pub(crate) fn widen<S: Simd>(
    ends: [Float<S>; 2],
    projection: Float<S>,
    member: Mask<S>,
) -> [Float<S>; 2] {
    select(ends, [ends[0].min(projection), ends[1].max(projection)], member)
}

/// The range between such `ends`.
#[inline(always)]
pub(crate) fn index_range<S: Simd>(
    [least, most]: [Float<S>; 2],
    last_index: Float<S>,
) -> IndexRange<S> {
    let extent = (most - least).max(1.0);
    let scale = normalizer(extent, 10);
    IndexRange { scale, start: least * scale, step: reciprocal(extent * scale) * last_index }
}

/// The index nearest to a projection within the range, or 0 for a texel that is no `member`.
#[inline(always)]
pub(crate) fn index_in_range<S: Simd>(
    range: &IndexRange<S>,
    projection: Float<S>,
    member: Mask<S>,
) -> Float<S> {
    member
        .then_float(projection.mul_add(range.scale, -range.start).floor())
        .mul_add(range.step, 0.5)
        .floor()
}

/// The vector whose dot product with `span` is nearly `last_index`, and so counts indices along it. Each
/// component is at most 2^10 times a power of two that they share. `span` is within 2^12 of 0.
#[inline(always)]
pub(crate) fn index_slope<S: Simd, const N: usize>(
    span: Floats<S, N>,
    weights: impl FloatComponents<S>,
    last_index: Float<S>,
) -> Floats<S, N> {
    let direction = ordering_vector(span, weights);
    let step = nearest_bits(reciprocal(direction.dot(span).max(1.0)) * last_index, 12);
    let scale = normalizer(step, 0);
    direction.mul_add(step * scale, 0.5).floor() * inverse_power(scale)
}

/// What an index is multiplied by, in a float that holds the four indices of the texel's row.
#[inline(always)]
pub(crate) fn index_place(texel: usize) -> f32 {
    [1.0, 16.0, 256.0, 4096.0][texel % 4]
}

/// The indices of four such rows, with four bits for each texel.
#[inline(always)]
pub(crate) fn join_rows<S: Simd>(rows: Floats<S, 4>) -> [Int<S>; 2] {
    let rows = rows.to_ints();
    [rows[0] | rows[1] << 16, rows[2] | rows[3] << 16]
}
