//! Gives each texel of a subset its index, and measures the true error.
//!
//! A texel takes the index nearest to its projection on the line. The palette is rounded and a
//! little uneven, so a thorough preset also tries the neighbour on the texel's other side.
//!
//! Least squares knows no weight for each texel. With alpha-weighted colour it is given each
//! texel's decoded colour plus the share of the residual that counts. Iterating on that converges
//! to the weighted solution.
//!
//! In: a subset and its quantised endpoints. Out: the indices, the error, and the sums for the next
//! least squares.

use super::{
    candidate::Subset,
    line::{Sums, add_texel},
    scales::FULL_IMPORTANCE,
    solve::Line,
    texels::{Texels, Vector, importance},
};
use crate::{
    codec::common::{
        indices::{index_place, index_slope, index_stride, index_weight, join_rows},
        math::word_of,
        moments::is_member,
        scales::FULL_WEIGHT,
    },
    simd::{Float, Int, Simd, select, selectable, simd},
};

/// The encoding of one subset.
#[derive(Clone, Copy)]
pub(super) struct SubsetFit<S: Simd> {
    /// The low and the high endpoint, a byte for each channel.
    pub ends: [Int<S>; 2],
    /// Four bits for each texel, 0 for those of other subsets.
    pub indices: [Int<S>; 2],
    pub error: Int<S>,
}
selectable!(SubsetFit { ends, indices, error });

#[inline(always)]
fn residual_at<S: Simd>(line: &Line<S>, color: Vector<S>, weight: Float<S>) -> Vector<S> {
    color - ((line.high - line.low) * (1.0 / FULL_WEIGHT)).mul_add(weight, line.low + 0.5).floor()
}

/// The part of each `value`, of up to 16 bits, that counts for a texel of this `color`.
#[inline(always)]
fn counted<S: Simd>(texels: &Texels<S>, value: Vector<S>, color: Vector<S>) -> Vector<S> {
    value.mul_add(importance(texels, color) * (1.0 / FULL_IMPORTANCE), 0.5).floor()
}

/// It is under 2^23, with weights of 5 bits.
#[inline(always)]
fn residual_error<S: Simd>(
    texels: &Texels<S>,
    weights: Vector<S>,
    color: Vector<S>,
    residual: Vector<S>,
) -> Float<S> {
    let squares = residual * residual;
    weights.dot(if texels.alpha_weighted { counted(texels, squares, color) } else { squares })
}

/// `colors` is the sum of the subset's texels.
#[simd]
pub(super) fn assign<S: Simd>(
    texels: &Texels<S>,
    subset: &Subset<S>,
    line: &Line<S>,
    colors: Vector<S>,
) -> (SubsetFit<S>, Sums<S>) {
    let zero = Vector::zero(texels.simd);
    let last_index = subset.last_index.to_float();
    let slope = index_slope(line.high - line.low, subset.weights, last_index);
    let origin = -line.low.dot(slope) + 0.5;
    let stride = index_stride(last_index);
    let colors = if texels.alpha_weighted { zero } else { colors };
    let mut sums = Sums { colors, total: zero[0], squares: zero[0], products: zero };
    let (mut rows, mut total_error) = (zero, Int::splat(texels.simd, 0));
    for t in 0..16 {
        // A texel of another subset stands in as the low endpoint, which gets index 0 and has no error.
        let member = is_member(subset.members, t);
        let mut color = select(line.low, texels.colors[t], member);
        let place = color.dot_add(slope, origin);
        let mut index = place.floor().clamp(0.0, last_index);
        let residual = residual_at(line, color, index_weight(index, stride));
        let mut error = residual_error(texels, subset.weights, color, residual);
        if texels.preset.exact_indices {
            let other =
                select(index - 1.0, index + 1.0, place.gt(index + 0.5)).clamp(0.0, last_index);
            let residual = residual_at(line, color, index_weight(other, stride));
            let other_error = residual_error(texels, subset.weights, color, residual);
            index = select(index, other, other_error.lt(error));
            error = error.min(other_error);
        }
        rows[t / 4] = index.mul_add(index_place(t), rows[t / 4]);
        total_error += error.to_int();
        if texels.alpha_weighted {
            let residual = residual_at(line, color, index_weight(index, stride));
            color = color - residual + counted(texels, residual, color);
            sums.colors += color;
        }
        sums = add_texel(sums, color, index_weight(index, stride));
    }
    if texels.alpha_weighted {
        sums.colors += line.low * (subset.members.count_ones() - 16).to_float();
    }
    let ends = [word_of(line.low.to_ints()), word_of(line.high.to_ints())];
    (SubsetFit { ends, indices: join_rows(rows), error: total_error }, sums)
}
