//! Gives each texel of a subset its index, and measures the error.
//!
//! A texel takes the index nearest to its projection on the line, in the steps of the texels' offsets.
//!
//! In: a subset and its unquantised endpoints. Out: the indices, the error, and the sums for the
//! next least squares.

use super::{
    line::{Subset, Sums, add_texel, is_anchor},
    scatter::membership,
    texels::{Rgb, Texels, Vector},
};
use crate::{
    codec::common::{
        exact::inverse_power,
        indices::{index_place, index_slope, index_stride, index_weight, join_rows},
        scales::FULL_WEIGHT,
    },
    simd::{Float, Floats, Int, Simd, select, simd},
};

/// An endpoint is held within the block's extent of its offsets, which keeps a projection exact.
const LOWEST_END: f32 = -1024.0;
const HIGHEST_END: f32 = 2047.0;
/// Any fit that needs no such hold is better.
const STRAY_ERROR: f32 = (1 << 27) as f32;

/// A line, in steps. A texel's index is its dot product with `slope` plus `origin`, rounded down.
struct Ruler<S: Simd> {
    start: Vector<S>,
    span: Vector<S>,
    slope: Vector<S>,
    origin: Float<S>,
}

pub(super) struct Assigned<S: Simd> {
    /// Four bits for each texel, 0 for those of the other subset.
    pub indices: [Int<S>; 2],
    pub error: Int<S>,
    pub sums: Sums<S>,
}

/// The offset that an endpoint decodes to. Beside black texels it is rounded up, so that only black is 0.
#[inline(always)]
fn offset_of_end<S: Simd>(texels: &Texels<S>, end: Rgb<S>) -> Vector<S> {
    let mut halves =
        (end.to_floats().abs() * if texels.signed { 31.0 / 32.0 } else { 31.0 / 64.0 }).floor();
    for c in 0..3 {
        halves[c] = select(halves[c], -halves[c], end[c].lt(0));
    }
    (halves - texels.base)
        .mul_add(inverse_power(texels.step), texels.black.ne(0).then_float(63.0 / 64.0))
        .floor()
}

/// The index of texel `t`. It is 0 for one of the other subset. `errors` gathers each channel's squared
/// residuals, which stop at 10 bits.
#[inline(always)]
fn assign_texel<S: Simd>(
    texels: &Texels<S>,
    sums: &mut Sums<S>,
    errors: &mut Vector<S>,
    subset: &Subset<S>,
    ruler: &Ruler<S>,
    t: usize,
) -> Float<S> {
    let (member, offset) = (membership(subset.members, t), texels.offsets[t]);
    let wanted =
        offset.dot_add(ruler.slope, ruler.origin).floor().clamp(0.0, member * subset.last_index);
    let index = select(wanted, wanted.min(subset.last_index * 0.5 - 0.5), is_anchor(subset, t));
    if texels.preset.partitions > 0 {
        let stride = index_stride(Float::splat(texels.simd, subset.last_index));
        sums.offsets = offset.mul_add(member, sums.offsets);
        add_texel(sums, subset, t, offset, wanted, index_weight(wanted, stride));
        let decoded = (ruler.span * (1.0 / FULL_WEIGHT))
            .mul_add(index_weight(index, stride), ruler.start + 0.5)
            .floor();
        let residual = (offset - decoded).abs().min(member * 1023.0);
        *errors = residual.mul_add(residual, *errors);
    }
    index
}

/// Only a preset that searches gets the error and the sums.
#[simd]
pub(super) fn assign<S: Simd>(
    texels: &Texels<S>,
    subset: &Subset<S>,
    low: Rgb<S>,
    high: Rgb<S>,
) -> Assigned<S> {
    let ends = [offset_of_end(texels, low), offset_of_end(texels, high)];
    let start = ends[0].clamp(LOWEST_END, HIGHEST_END);
    let end = ends[1].clamp(LOWEST_END, HIGHEST_END);
    let held = (start - ends[0]).abs().max((end - ends[1]).abs());
    let stray_error = (held.largest().min(1.0) * STRAY_ERROR).to_int();
    let slope = index_slope(
        end - start,
        texels.weights.to_floats(),
        Float::splat(texels.simd, subset.last_index),
    );
    let ruler = Ruler { start, span: end - start, slope, origin: -start.dot(slope) + 0.5 };
    let zero = Vector::zero(texels.simd);
    let (mut sums, mut errors) = (Sums::new(zero, FULL_WEIGHT), zero);
    let mut rows = Floats::zero(texels.simd);
    for t in 0..16 {
        rows[t / 4] = assign_texel(texels, &mut sums, &mut errors, subset, &ruler, t)
            .mul_add(index_place(t), rows[t / 4]);
    }
    Assigned {
        indices: join_rows(rows),
        error: errors.to_ints().dot(texels.weights) + stray_error,
        sums,
    }
}
