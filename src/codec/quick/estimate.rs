//! Estimates the error of the three shapes that `realtime` chooses among: one line, a line and a second
//! plane, and two subsets with a line each.
//!
//! Drawn content often has a few levels that a plane's indices hit exactly, so their error is measured.
//! Each plane also splits the texels at their mean, and the partition nearest to each split is tried.
//!
//! In: the texels and their moments. Out: errors as in `scatter::LineErrors`, and an axis for each line.

use super::{
    scatter::{
        LineErrors, Moments, covariance, line_errors, main_axis, moments_of, rescale, second_plane,
        without,
    },
    texels::{Texels, Vector},
};
use crate::{
    codec::common::exact::{nearest_bits, reciprocal, short_product},
    simd::{Float, Floats, Int, Mask, Simd, select, selectable, simd},
};

/// What one plane's indices lose, with each of the codec's two kinds, and the key of the split at its mean.
#[derive(Clone, Copy)]
pub(crate) struct PlaneErrors<S: Simd> {
    pub errors: Floats<S, 2>,
    pub split: Int<S>,
}

pub(crate) struct Unpartitioned<S: Simd> {
    pub whole: LineErrors<S>,
    pub whole_axis: Vector<S>,
    /// The channel of the second plane, and what lies off the line of the other three.
    pub channel: Int<S>,
    pub off_line: Float<S>,
    pub first_axis: Vector<S>,
    pub planes: [PlaneErrors<S>; 2],
}

#[derive(Clone, Copy)]
pub(crate) struct Partitioned<S: Simd> {
    pub errors: LineErrors<S>,
    pub axes: [Vector<S>; 2],
    /// Which of the two partitions it is.
    pub is_second: Mask<S>,
}
selectable!(Partitioned { errors, axes, is_second });

/// The projector of one channel alone.
#[inline(always)]
pub(crate) fn channel_axis<S: Simd>(channel: Int<S>) -> Vector<S> {
    only_channel(channel) * 16.0
}

/// 1 in one channel, and 0 in the others.
#[inline(always)]
pub(crate) fn only_channel<S: Simd>(channel: Int<S>) -> Vector<S> {
    let mut vector = Vector::zero(channel.simd());
    for c in 0..4 {
        vector[c] = channel.eq(c as i32).then_float(1.0);
    }
    vector
}

/// `projections` are whole and within 2^15, and so is their `mean` in 16ths. `unit` is the squared distance
/// of one unit of them.
#[inline(always)]
fn measure_plane<S: Simd>(
    projections: &[Float<S>; 16],
    mean: Float<S>,
    unit: Float<S>,
    steps: [i32; 2],
) -> PlaneErrors<S> {
    let (mut least, mut most, mut sides) =
        (projections[0], projections[0], Int::splat(mean.simd(), 0));
    for t in 0..16 {
        (least, most) = (least.min(projections[t]), most.max(projections[t]));
        sides |= projections[t].gt(mean).then(1 << t);
    }
    // A place runs from 0 to 256, so a residual has 8 fraction bits and the sum of their squares 16.
    let scale = nearest_bits(reciprocal((most - least).max(1.0)), 8) * 256.0;
    let bias = -(least * scale) + 0.5;
    let strides = [steps[0] as f32 / 256.0, steps[1] as f32 / 256.0];
    let mut sums = Floats::<S, 2>::zero(mean.simd());
    for t in 0..16 {
        let places = Floats::all(projections[t].mul_add(scale, bias).floor()).mul_add(strides, 0.5);
        let residuals = places - places.floor() - 0.5;
        sums = residuals.mul_add(residuals, sums);
    }
    let squared_length = short_product(short_product(most - least, most - least), unit);
    let mut errors = sums;
    for n in 0..2 {
        // In quarters, and least squares will win back a sixth.
        let cost = Float::splat(mean.simd(), (3400 / (steps[n] * steps[n])) as f32 / 1024.0);
        errors[n] = short_product(short_product(sums[n], cost), squared_length);
    }
    // A partition fits just as well with its subsets swapped, so the key is relative to the first texel.
    PlaneErrors {
        errors: errors.min(4_194_304.0).floor(),
        split: (sides ^ (sides & 1).ne(0).then(0xffff)) >> 1,
    }
}

/// With `takes_alpha`, the second plane can only be alpha's.
#[simd]
pub(crate) fn estimate_unpartitioned<S: Simd>(
    texels: &Texels<S>,
    moments: &Moments<S>,
    takes_alpha: Mask<S>,
    steps: [i32; 2],
) -> Unpartitioned<S> {
    let matrix = covariance(moments, texels.scales);
    let plane = second_plane(&matrix, takes_alpha);
    let apart = only_channel(plane.channel);
    let axis = main_axis(&rescale(matrix, -apart + 1.0), texels.scales);

    let mut projections = [moments.count; 16];
    for t in 0..16 {
        projections[t] = texels.colors[t].dot(axis.projector);
    }
    let mean = moments.sum.dot(axis.projector) * (1.0 / 16.0);
    let first = measure_plane(&projections, mean, reciprocal(axis.norm.max(1.0)), steps);
    for t in 0..16 {
        projections[t] = texels.colors[t].dot(apart);
    }
    let scale = apart.dot(texels.scales.unwrap_or([1.0; 4]));
    let second =
        measure_plane(&projections, moments.sum.dot(apart) * (1.0 / 16.0), scale * scale, steps);
    Unpartitioned {
        whole: line_errors(&matrix, moments.count),
        whole_axis: main_axis(&matrix, texels.scales).projector,
        channel: plane.channel,
        off_line: plane.off_line,
        first_axis: axis.projector,
        planes: [first, second],
    }
}

/// The error of a line whose indices leave `share` of the scatter along it, in 4096ths.
#[inline(always)]
pub(crate) fn line_cost<S: Simd>(errors: LineErrors<S>, share: Float<S>) -> Float<S> {
    errors.off_line + (short_product(errors.along, share) * (1.0 / 4096.0)).floor()
}

/// The better of two partitions, each given as the members of its second subset.
#[simd]
pub(crate) fn estimate_partitions<S: Simd>(
    texels: &Texels<S>,
    whole: &Moments<S>,
    seconds: [Int<S>; 2],
) -> Partitioned<S> {
    let zero = Vector::zero(texels.simd);
    // About what indices of 5 steps leave.
    let usual_share = zero[0] + 128.0;
    let empty = Partitioned {
        errors: LineErrors { off_line: zero[0], along: zero[0] },
        axes: [zero; 2],
        is_second: Mask::splat(texels.simd, false),
    };
    let mut best = Partitioned {
        errors: LineErrors { off_line: zero[0] + 8_388_608.0, along: zero[0] },
        ..empty
    };
    for n in 0..2 {
        let second = moments_of(texels, seconds[n]);
        let subsets = [without(whole, &second), second];
        let mut tried = Partitioned { is_second: Mask::splat(texels.simd, n == 1), ..empty };
        for s in 0..2 {
            let matrix = covariance(&subsets[s], texels.scales);
            let errors = line_errors(&matrix, subsets[s].count);
            tried.errors.off_line += errors.off_line;
            tried.errors.along += errors.along;
            tried.axes[s] = main_axis(&matrix, texels.scales).projector;
        }
        best = select(
            best,
            tried,
            line_cost(tried.errors, usual_share).lt(line_cost(best.errors, usual_share)),
        );
    }
    best
}

/// A key that sorts by a whole `cost`, and then by a `number` under 8.
#[inline(always)]
pub(crate) fn cost_key<S: Simd>(cost: Float<S>, number: i32) -> Int<S> {
    (cost + 1.0).to_bits() & !7 | number
}
