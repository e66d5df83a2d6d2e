//! The ideal endpoints of a partition, and each of its texels' ideal weights.
//!
//! The line is the least-squares fit of the colours to their projections on the principal axis. The
//! channel of a second plane is left out of it, and runs from its least value to its greatest.
//!
//! In: the texels and a partitioning. Out: a `Line`, and the ideal fine weights in the texels' states.

use super::{
    arithmetic::{by_plane, byte_of, squared_error, total, weigh},
    memory::{Color, Twin, Work},
    scales::{COLOR_BITS, COLOR_ONE, FINE_MAX},
};
use crate::{
    codec::common::{
        axis::{principal_axis, weighted_axis},
        divide::{divide, divide_each},
        math::{WORST, bytes_of, excess_bits, quotient},
    },
    simd::{Int, Ints, Mask, Simd, select, simd},
};

/// Texels have this taken from each channel, which keeps the sums of their products within 32 bits.
const MID_GRAY: i32 = 128;

/// Sums over a partition's texels.
#[derive(Clone, Copy)]
pub(super) struct Moments<S: Simd> {
    pub count: Int<S>,
    pub sum: Color<S>,
    /// The products of each channel with itself, with the next and, for red and green, with the one
    /// after that.
    pub squares: Color<S>,
    pub nexts: Color<S>,
    pub across: [Int<S>; 2],
}

/// The moments of partition `p`.
#[simd]
pub(super) fn sum_moments<S: Simd>(work: &Work<S>, p: i32) -> Moments<S> {
    let zero = Color::zero(work.simd);
    let gray = work.int(i32::from_le_bytes([MID_GRAY as u8; 4]));
    let mut sums =
        Moments { count: zero[0], sum: zero, squares: zero, nexts: zero, across: [zero[0]; 2] };
    for (&texel, &partition) in work.texels.iter().zip(&work.partitions) {
        let inside = partition.eq(p);
        let color: Color<S> = bytes_of(select(gray, texel, inside)) - MID_GRAY;
        sums.count += inside.int();
        sums.sum += color;
        sums.squares += color * color;
        sums.nexts += color * Ints([color[1], color[2], color[3], color[0]]);
        sums.across[0] += color[0] * color[2];
        sums.across[1] += color[1] * color[3];
    }
    sums
}

pub(super) struct Axis<S: Simd> {
    /// A colour's dot product with this is its projection, which orders it along the line, darkest first.
    pub projector: Color<S>,
    /// The covariance of each channel with that projection.
    pub direction: Color<S>,
    /// As estimated errors: what lies off the line, and what the weights have to express.
    pub off_axis_error: Int<S>,
    pub on_axis_error: Int<S>,
}

/// The principal axis of all channels but `channel`, which has the second plane.
#[simd]
pub(super) fn find_axis<S: Simd>(work: &Work<S>, sums: &Moments<S>, channel: Int<S>) -> Axis<S> {
    let (twin, zero) = (&work.twin, work.int(0));
    let Moments { count, sum, squares, nexts, across } = *sums;
    let mut covariance = [
        Ints([squares[0], nexts[0], across[0], nexts[3]]),
        Ints([nexts[0], squares[1], nexts[1], across[1]]),
        Ints([across[0], nexts[1], squares[2], nexts[2]]),
        Ints([nexts[3], across[1], nexts[2], squares[3]]),
    ];
    // Variances and covariances are times the count squared, and then cut to 16 bits.
    let variances = squares * count - sum * sum;
    let shift = excess_bits(variances.largest(), 16);
    let on_line = by_plane(zero - 1, zero, channel);
    let weighted = weigh(twin, variances >> shift);
    let (line_variance, all_variance) = (total(weighted & on_line), total(weighted));
    for c in 0..4 {
        covariance[c] = ((covariance[c] * count - sum * sum[c]) >> shift) & on_line & on_line[c];
    }
    let matrix = [
        covariance[0].to_floats(),
        covariance[1].to_floats(),
        covariance[2].to_floats(),
        covariance[3].to_floats(),
    ];
    let mut projector = if twin.has_channel_weights {
        weighted_axis(
            matrix,
            (Ints::all(zero) + twin.error_weights).to_floats(),
            twin.preset.squarings,
        )
    } else {
        principal_axis(matrix, twin.preset.squarings)
    }
    .to_ints();
    let mut direction = projector;
    for c in 0..4 {
        direction[c] = covariance[c].dot(projector);
    }
    let brightward = select(zero + 1, zero - 1, (direction[0] + direction[1] + direction[2]).lt(0));
    let dropped = excess_bits(direction.abs().largest(), 14);
    (projector, direction) = (projector * brightward, (direction * brightward) >> dropped);
    let explained =
        divide(weigh(twin, direction).dot(direction), projector.dot(direction), dropped);
    let off_axis = (line_variance - explained).clamp(0, all_variance);
    let errors = divide_each(Ints([off_axis, all_variance - off_axis]), count, shift + COLOR_BITS);
    Axis { projector, direction, off_axis_error: errors[0], on_axis_error: errors[1] }
}

pub(super) struct Line<S: Simd> {
    /// The ideal endpoints.
    pub low: Color<S>,
    pub high: Color<S>,
    /// The square of the line's length in each plane, as an estimated error.
    pub squared_lengths: [Int<S>; 2],
    /// The partition's texels.
    pub count: Int<S>,
    pub off_axis_error: Int<S>,
    pub opaque: Mask<S>,
}

/// Where a texel lies along each plane: its projection, and the second plane's channel.
#[inline(always)]
fn project<S: Simd>(texel: Int<S>, projector: Color<S>, channel: Int<S>) -> [Int<S>; 2] {
    [projector.dot(bytes_of::<S, 4>(texel)), byte_of(texel, channel.max(0))]
}

/// The colours on the line at the `least` and the `most` of the texels' projections.
#[inline(always)]
fn line_endpoints<S: Simd>(
    sums: &Moments<S>,
    axis: &Axis<S>,
    least: [Int<S>; 2],
    most: [Int<S>; 2],
    channel: Int<S>,
) -> [Color<S>; 2] {
    // The fraction bits of a distance along `axis.direction`.
    const DISTANCE_BITS: i32 = 12;
    let count = sums.count.max(1);
    let mut mean = sums.sum + sums.count * MID_GRAY;
    for c in 0..4 {
        mean[c] = quotient(mean[c] * COLOR_ONE + (count >> 1), count);
    }
    let from_mean = Ints([least[0], most[0]]) * COLOR_ONE - axis.projector.dot(mean);
    let distances = divide_each(from_mean, axis.projector.dot(axis.direction), DISTANCE_BITS)
        .max(-65535)
        .min(65535);
    let mut endpoints = [mean; 2];
    for end in 0..2 {
        let along = mean
            + ((axis.direction * distances[end] + (1 << (DISTANCE_BITS - 1))) >> DISTANCE_BITS);
        let limited = along.max(-128 * COLOR_ONE).min(384 * COLOR_ONE);
        for c in 0..4 {
            endpoints[end][c] =
                select(limited[c], [least, most][end][1] * COLOR_ONE, channel.eq(c as i32));
        }
    }
    endpoints
}

/// The squared length of each plane's share of `span`.
#[inline(always)]
fn plane_lengths<S: Simd>(twin: &Twin, span: Color<S>, channel: Int<S>) -> [Int<S>; 2] {
    let zero = Int::splat(channel.simd(), 0);
    let first = span & by_plane(zero - 1, zero, channel);
    [squared_error(twin, first), squared_error(twin, span - first)]
}

/// The line of partition `p`. It also gives that partition's texels their ideal weights.
#[simd]
pub(super) fn fit_line<S: Simd>(work: &mut Work<S>, p: i32, channel: Int<S>) -> Line<S> {
    let sums = sum_moments(work, p);
    let axis = find_axis(work, &sums, channel);
    let (mut least, mut most) = ([work.int(WORST); 2], [work.int(-WORST); 2]);
    for t in 0..work.texels.len() {
        let inside = work.partitions[t].eq(p);
        let projections = project(work.texels[t], axis.projector, channel);
        for plane in 0..2 {
            least[plane] = select(least[plane], least[plane].min(projections[plane]), inside);
            most[plane] = select(most[plane], most[plane].max(projections[plane]), inside);
            work.corrections[plane][t] =
                select(work.corrections[plane][t], projections[plane], inside);
        }
    }
    let (none, present) = ([work.int(0); 2], sums.count.gt(0));
    let (least, most) = (select(none, least, present), select(none, most, present));

    // The weights run from 0 to FINE_MAX between those. The factor has as many fraction bits as fit.
    for plane in 0..1 + usize::from(channel.ge(0).any()) {
        let extent = most[plane] - least[plane];
        let shift = extent.ge(1024).then(10) + 10;
        let factor = quotient(work.int(FINE_MAX) << shift, extent.max(1));
        for (weight, partition) in work.corrections[plane].iter_mut().zip(&work.partitions) {
            let inside = partition.eq(p);
            *weight =
                select(*weight, (inside.then(*weight - least[plane]) * factor) >> shift, inside);
        }
    }
    let [low, high] = line_endpoints(&sums, &axis, least, most, channel);
    Line {
        low,
        high,
        squared_lengths: plane_lengths(&work.twin, high - low, channel),
        count: sums.count,
        off_axis_error: axis.off_axis_error,
        opaque: sums.sum[3].eq(sums.count * (255 - MID_GRAY)),
    }
}

/// The relative length of the longest line.
pub(super) const FULL_LENGTH_BITS: i32 = 4;
pub(super) const FULL_LENGTH: i32 = 1 << FULL_LENGTH_BITS;

/// How long each partition's line is beside the longest, from 1 to `FULL_LENGTH`, a byte each. An error
/// in a weight costs by the square of its line's length.
#[inline(always)]
pub(super) fn relative_lengths<S: Simd>(squared_lengths: Color<S>) -> Int<S> {
    let shift = excess_bits(squared_lengths.largest(), 20);
    let longest = (squared_lengths.largest() >> shift).max(1);
    let mut lengths = Int::splat(longest.simd(), 0);
    for p in 0..4 {
        let square =
            quotient((squared_lengths[p] >> shift).max(1) * (FULL_LENGTH * FULL_LENGTH), longest);
        // The nearest square root, bit by bit.
        let mut root = Int::splat(longest.simd(), 1);
        for bit in [8, 4, 2, 1] {
            root += ((root + bit) * (root + (bit - 1))).lt(square).then(bit);
        }
        lengths |= root << (8 * p as i32);
    }
    lengths
}
