//! The ideal endpoints of a partition, and each of its texels' ideal weights.
//!
//! The line is the least-squares fit of the colours to their projections on the principal axis. The
//! channel of a second plane is left out of it, and runs from its least value to its greatest.
//!
//! In: the texels and a partitioning. Out: a `Line`, and the ideal fine weights in the texels' states.

use super::{
    arithmetic::{by_plane, byte_of, first_plane, total, weigh},
    memory::{Color, Twin, Vector, Work},
    scales::{CHANNEL_WEIGHT_BITS, COLOR_BITS, COLOR_ONE, FINE_MAX},
};
use crate::{
    codec::common::{
        axis::{
            Matrix, masked_matrix, ordering_vector, principal_axis, shrink_matrix, weighted_axis,
        },
        exact::{
            floor_quotients, floor_root, inverse_power, leading_bits, normalizer, reciprocal,
            rough_quotient, short_product,
        },
        indices::{FAR, widen},
        math::{bytes_of, excess_bits, quotient},
        moments::{Moments, add_color, new_moments, split_variance, trace},
    },
    simd::{Float, Floats, Int, Ints, Mask, Simd, select, simd},
};

/// Texels have this taken from each channel, which keeps the sums of their products under 2^22.
const MID_GRAY: f32 = 128.0;

/// The moments of partition `p`. Of their products, only those on and above the diagonal are used.
#[simd]
pub(super) fn sum_moments<S: Simd>(work: &Work<S>, p: i32) -> Moments<S, 4> {
    let gray = work.int(i32::from_le_bytes([MID_GRAY as u8; 4]));
    let mut sums = new_moments(work.int(0));
    for (&texel, &partition) in work.texels.iter().zip(&work.partitions) {
        let inside = partition.eq(p);
        sums.count += inside.then_float(1.0);
        add_color(&mut sums, bytes_of(select(gray, texel, inside)).to_floats() - MID_GRAY);
    }
    sums
}

/// The sums of products of the colours' offsets from their mean.
pub(super) struct Scatter<S: Simd> {
    /// Times `scale`, a power of two that gives it about 16 bits.
    matrix: Matrix<S, 4>,
    scale: Float<S>,
}

/// The sums around the nearest whole mean are exact. What is left of the mean then takes at most half off them.
#[inline(always)]
pub(super) fn scatter_of<S: Simd>(sums: &Moments<S, 4>) -> Scatter<S> {
    let count = sums.count.max(1.0);
    let mean = floor_quotients(sums.sum + (count * 0.5).floor(), count);
    let rest = mean.mul_add(-count, sums.sum);
    let (mut matrix, mut largest) = (sums.products, Float::splat(count.simd(), 1.0));
    for i in 0..4 {
        matrix[i] = mean.mul_add(-rest[i], sums.sum.mul_add(-mean[i], matrix[i]));
        largest = largest.max(matrix[i][i]);
    }
    let scale = normalizer(largest, 16);
    for i in 0..4 {
        let offset = leading_bits(rest[i] * reciprocal(count), 16) * scale;
        for j in i..4 {
            matrix[i][j] = (matrix[i][j] * scale).floor() - (rest[j] * offset).floor();
            matrix[j][i] = matrix[i][j];
        }
    }
    Scatter { matrix, scale }
}

/// Stretches each channel by the root of its weight, the heaviest by nearly 1.
#[inline(always)]
fn weigh_matrix<S: Simd>(twin: &Twin, mut matrix: Matrix<S, 4>) -> Matrix<S, 4> {
    if twin.has_channel_weights {
        let mut roots = (Color::zero(matrix[0][0].simd()) + twin.error_weights).to_floats();
        for i in 0..4 {
            roots[i] = floor_root(roots[i] * 256.0);
        }
        for i in 0..4 {
            for j in 0..4 {
                matrix[i][j] = (short_product(matrix[i][j], roots[i] * roots[j])
                    * (1.0 / (256 << CHANNEL_WEIGHT_BITS) as f32))
                    .floor();
            }
        }
    }
    matrix
}

/// As estimated errors: what lies off the line, and what the weights have to express. `channel` has the
/// second plane.
#[inline(always)]
pub(super) fn line_errors<S: Simd>(
    twin: &Twin,
    scatter: &Scatter<S>,
    channel: Int<S>,
) -> Ints<S, 2> {
    let weighted = weigh_matrix(twin, scatter.matrix);
    let off_axis = split_variance(&masked_matrix(weighted, first_plane(channel)))[0].floor();
    let parts = Floats([off_axis, (trace(&weighted) - off_axis).max(0.0)]);
    (parts * (inverse_power(scatter.scale) * COLOR_ONE as f32)).to_ints()
}

/// Both are within 2^10 of 0.
struct Axis<S: Simd> {
    /// A colour's dot product with this is its projection, which orders it along the line, darkest first.
    projector: Vector<S>,
    /// In proportion to the covariance of each channel with that projection.
    direction: Vector<S>,
}

/// The principal axis of all channels but `channel`, which has the second plane.
#[simd]
fn find_axis<S: Simd>(work: &Work<S>, scatter: &Scatter<S>, channel: Int<S>) -> Axis<S> {
    let twin = &work.twin;
    let matrix = shrink_matrix(masked_matrix(scatter.matrix, first_plane(channel)));
    let projector = if twin.has_channel_weights {
        weighted_axis(
            matrix,
            (Color::zero(work.simd) + twin.error_weights).to_floats(),
            twin.preset.squarings,
        )
    } else {
        principal_axis(matrix, twin.preset.squarings)
    };
    let mut direction = projector;
    for c in 0..4 {
        direction[c] = matrix[c].dot(projector);
    }
    let brightward = (direction[0] + direction[1] + direction[2]).lt(0.0).then_float(-2.0) + 1.0;
    Axis { projector: projector * brightward, direction: ordering_vector(direction, brightward) }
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
fn project<S: Simd>(texel: Int<S>, projector: Vector<S>, channel: Int<S>) -> [Float<S>; 2] {
    [projector.dot(bytes_of::<S, 4>(texel).to_floats()), byte_of(texel, channel.max(0)).to_float()]
}

/// The colours on the line at the `ends` of the texels' projections in each plane.
#[inline(always)]
fn line_endpoints<S: Simd>(
    sums: &Moments<S, 4>,
    axis: &Axis<S>,
    ends: [[Float<S>; 2]; 2],
    channel: Int<S>,
) -> [Color<S>; 2] {
    const ONE: f32 = COLOR_ONE as f32;
    let count = sums.count.max(1.0);
    let mean = floor_quotients(sums.sum * ONE + (count * 0.5).floor(), count) + MID_GRAY * ONE;
    // Each is at most 4 × 1024 × 4080.
    let from_mean = Floats(ends[0]) * ONE - axis.projector.dot(mean);
    let mut endpoints = [Color::zero(channel.simd()); 2];
    for end in 0..2 {
        let distance = leading_bits(
            rough_quotient(from_mean[end], axis.projector.dot(axis.direction).max(1.0)),
            13,
        );
        let along =
            (axis.direction * distance).floor().clamp(-mean - 128.0 * ONE, -mean + 384.0 * ONE)
                + mean;
        for c in 0..4 {
            endpoints[end][c] = select(along[c], ends[1][end] * ONE, channel.eq(c as i32)).to_int();
        }
    }
    endpoints
}

/// The squared length of each plane's share of `span`, as an estimated error.
#[inline(always)]
fn plane_lengths<S: Simd>(twin: &Twin, span: Color<S>, channel: Int<S>) -> [Int<S>; 2] {
    let (zero, squares) = (Int::splat(channel.simd(), 0), weigh(twin, span) * span);
    let second = total(squares & by_plane(zero, zero - 1, channel));
    [(total(squares) - second) >> COLOR_BITS, second >> COLOR_BITS]
}

/// The line of partition `p`. It also gives that partition's texels their ideal weights.
#[simd]
pub(super) fn fit_line<S: Simd>(work: &mut Work<S>, p: i32, channel: Int<S>) -> Line<S> {
    let sums = sum_moments(work, p);
    let scatter = scatter_of(&sums);
    let off_axis_error = line_errors(&work.twin, &scatter, channel)[0];
    let axis = find_axis(work, &scatter, channel);
    let (zero, far) = (Float::splat(work.simd, 0.0), Float::splat(work.simd, FAR));
    let mut ends = [[far, -far]; 2];
    for t in 0..work.texels.len() {
        let inside = work.partitions[t].eq(p);
        let projections = project(work.texels[t], axis.projector, channel);
        for plane in 0..2 {
            ends[plane] = widen(ends[plane], projections[plane], inside);
            work.corrections[plane][t] =
                select(work.corrections[plane][t], projections[plane].to_int(), inside);
        }
    }
    let ends = select([[zero; 2]; 2], ends, sums.count.gt(0.0));

    // The weights run from 0 to FINE_MAX between those. The factor has as many fraction bits as fit.
    for plane in 0..1 + usize::from(channel.ge(0).any()) {
        let (least, extent) = (ends[plane][0].to_int(), (ends[plane][1] - ends[plane][0]).to_int());
        let shift = extent.ge(1024).then(10) + 10;
        let factor = quotient(work.int(FINE_MAX) << shift, extent.max(1));
        for (weight, partition) in work.corrections[plane].iter_mut().zip(&work.partitions) {
            let inside = partition.eq(p);
            *weight = select(*weight, (inside.then(*weight - least) * factor) >> shift, inside);
        }
    }
    let [low, high] = line_endpoints(&sums, &axis, ends, channel);
    Line {
        low,
        high,
        squared_lengths: plane_lengths(&work.twin, high - low, channel),
        count: sums.count.to_int(),
        off_axis_error,
        opaque: sums.sum[3].eq(sums.count * (255.0 - MID_GRAY)),
    }
}

/// The relative length of the longest line.
pub(super) const FULL_LENGTH: i32 = 16;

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
