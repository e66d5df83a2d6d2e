//! Estimates the error of the three shapes that `realtime` chooses among: one line, a line and a second
//! plane, and two subsets with a line each.
//!
//! Drawn content often has a few levels that a plane's indices hit exactly, so their error is measured.
//! Each plane also splits the texels at their mean, and the partition that best matches a split is tried.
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
    simd::{Float, Floats, Int, Mask, Simd, simd},
};

/// The texels along one plane's line.
#[derive(Clone, Copy)]
struct Projections<S: Simd> {
    least: Float<S>,
    most: Float<S>,
    /// A bit for each texel above the mean.
    sides: Int<S>,
    values: [Float<S>; 16],
}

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
}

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

/// A `projection` is whole and within 2^15 of 0, and `mean` is that of all, rounded down.
#[inline(always)]
fn add_projection<S: Simd>(
    plane: &mut Projections<S>,
    t: usize,
    projection: Float<S>,
    mean: Float<S>,
) {
    plane.least = plane.least.min(projection);
    plane.most = plane.most.max(projection);
    plane.sides |= projection.gt(mean).then(1 << t);
    plane.values[t] = projection;
}

/// `unit` is the squared distance of one unit of projection.
#[inline(always)]
fn measure_plane<S: Simd>(
    plane: &Projections<S>,
    unit: Float<S>,
    steps: [i32; 2],
) -> PlaneErrors<S> {
    let Projections { least, most, sides, .. } = *plane;
    // A place runs from 0 to 256, so a residual has 8 fraction bits and the sum of their squares 16.
    let scale = nearest_bits(reciprocal((most - least).max(1.0)), 8) * 256.0;
    let strides = [steps[0] as f32 / 256.0, steps[1] as f32 / 256.0];
    let mut sums = Floats::<S, 2>::zero(unit.simd());
    for t in 0..16 {
        let places = Floats::all((plane.values[t] - least).mul_add(scale, 0.5).floor())
            .mul_add(strides, 0.5);
        let residuals = places - places.floor() - 0.5;
        sums = residuals.mul_add(residuals, sums);
    }
    let squared_length = short_product(short_product(most - least, most - least), unit);
    let mut errors = sums;
    for n in 0..2 {
        // In quarters, and least squares will win back a sixth.
        let cost = Float::splat(unit.simd(), (3400 / (steps[n] * steps[n])) as f32 / 1024.0);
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

    let means =
        (Floats([moments.sum.dot(axis.projector), moments.sum.dot(apart)]) * (1.0 / 16.0)).floor();
    let lift = Float::splat(texels.simd, 32768.0);
    let mut planes = [Projections {
        least: lift,
        most: -lift,
        sides: Int::splat(texels.simd, 0),
        values: [lift; 16],
    }; 2];
    for t in 0..16 {
        add_projection(&mut planes[0], t, texels.colors[t].dot(axis.projector), means[0]);
        add_projection(&mut planes[1], t, texels.colors[t].dot(apart), means[1]);
    }
    let scale = apart.dot(texels.scales.unwrap_or([1.0; 4]));
    let first = measure_plane(&planes[0], reciprocal(axis.norm.max(1.0)), steps);
    let second = measure_plane(&planes[1], scale * scale, steps);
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

/// Whether the second plane's split is the one to follow, given how many texels the partition nearest to
/// each split gets wrong. A plane of one value has no split.
#[inline(always)]
pub(crate) fn follows_second<S: Simd>(splits: [Int<S>; 2], mismatches: [Int<S>; 2]) -> Mask<S> {
    splits[0].eq(0) | (splits[1].ne(0) & mismatches[1].lt(mismatches[0]))
}

/// `members` are those of the partition's second subset.
#[simd]
pub(crate) fn estimate_partition<S: Simd>(
    texels: &Texels<S>,
    whole: &Moments<S>,
    members: Int<S>,
) -> Partitioned<S> {
    let zero = Vector::zero(texels.simd);
    let second = moments_of(texels, members);
    let subsets = [without(whole, &second), second];
    let mut estimate =
        Partitioned { errors: LineErrors { off_line: zero[0], along: zero[0] }, axes: [zero; 2] };
    for s in 0..2 {
        let matrix = covariance(&subsets[s], texels.scales);
        estimate.axes[s] = main_axis(&matrix, texels.scales).projector;
        let errors = line_errors(&matrix, subsets[s].count);
        estimate.errors.off_line += errors.off_line;
        estimate.errors.along += errors.along;
    }
    estimate
}

/// A key that sorts candidates by a whole `error` plus what `rounding` their endpoints adds if all channels
/// count fully, and then by their `number`, which is under 8.
#[inline(always)]
pub(crate) fn cost_key<S: Simd>(
    texels: &Texels<S>,
    error: Float<S>,
    rounding: Float<S>,
    number: usize,
) -> Int<S> {
    let scales = Vector::zero(texels.simd) + texels.scales.unwrap_or([1.0; 4]);
    let cost = error + short_product(rounding, scales.dot(scales) * 0.25).floor();
    (cost + 1.0).to_bits() & !7 | number as i32
}
