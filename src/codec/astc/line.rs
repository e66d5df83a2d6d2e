//! The ideal line through a part's colours, and each texel's ideal weight along it.
//!
//! The line is the least-squares fit of the colours to their order along the principal axis. The
//! channel of a second plane is left out of it, and runs from its least value to its greatest.

use super::work::{Color, Twin, Work, by_plane, square, total, weigh};
use crate::{
    codec::common::{
        axis::{Matrix, principal_axis},
        divide::{divide, divide_each},
        math::{WORST, bytes_of, excess_bits, quotient},
    },
    simd::{Int, Ints, Mask, Simd, select, simd},
};

/// Sums over a part's texels, with 128 taken from each channel.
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

#[simd]
pub(super) fn sum_moments<S: Simd>(work: &Work<S>, part: i32) -> Moments<S> {
    let zero = Color::zero(work.simd);
    let mut sums =
        Moments { count: zero[0], sum: zero, squares: zero, nexts: zero, across: [zero[0]; 2] };
    for (&texel, &label) in work.texels.iter().zip(&work.labels) {
        let inside = label.eq(part);
        let color: Color<S> = bytes_of(select(work.int(-0x7f7f_7f80), texel, inside)) - 128;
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
    /// A colour's dot product with this orders it along the line, darkest first.
    pub order: Color<S>,
    pub direction: Color<S>,
    /// The losses of what lies off the line, and of what the weights have to express.
    pub off: Int<S>,
    pub along: Int<S>,
}

#[simd]
pub(super) fn find_axis<S: Simd>(work: &Work<S>, sums: &Moments<S>, channel: Int<S>) -> Axis<S> {
    let (twin, zero) = (&work.twin, work.int(0));
    let Moments { count, sum, squares, nexts, across } = *sums;
    let mut scatter: Matrix<S, 4> = [
        Ints([squares[0], nexts[0], across[0], nexts[3]]),
        Ints([nexts[0], squares[1], nexts[1], across[1]]),
        Ints([across[0], nexts[1], squares[2], nexts[2]]),
        Ints([nexts[3], across[1], nexts[2], squares[3]]),
    ];
    let spreads = squares * count - sum * sum;
    let shift = excess_bits(spreads.largest(), 16);
    let kept = by_plane(zero - 1, zero, channel);
    for c in 0..4 {
        scatter[c] = ((scatter[c] * count - sum * sum[c]) >> shift) & kept & kept[c];
    }
    let mut order = principal_axis(scatter, twin.weights, twin.preset.squarings);
    let mut direction = order;
    for c in 0..4 {
        direction[c] = scatter[c].dot(order);
    }
    let sign = select(zero + 1, zero - 1, (direction[0] + direction[1] + direction[2]).lt(0));
    let dropped = excess_bits(direction.abs().largest(), 14);
    (order, direction) = (order * sign, (direction * sign) >> dropped);
    let explained = divide(weigh(twin, direction).dot(direction), order.dot(direction), dropped);
    let energies = weigh(twin, spreads >> shift);
    let off = (total(energies & kept) - explained).clamp(0, total(energies));
    let losses = divide_each(Ints([off, total(energies) - off]), count, shift + 4);
    Axis { order, direction, off: losses[0], along: losses[1] }
}

pub(super) struct Line<S: Simd> {
    /// The endpoints, in 16ths.
    pub low: Color<S>,
    pub high: Color<S>,
    /// The square of each plane's length, as a loss.
    pub lengths: [Int<S>; 2],
    pub count: Int<S>,
    pub off: Int<S>,
    pub opaque: Mask<S>,
}

/// Also makes each of the part's wishes its ideal weight.
#[simd]
pub(super) fn fit_line<S: Simd>(work: &mut Work<S>, part: i32, channel: Int<S>) -> Line<S> {
    let sums = sum_moments(work, part);
    let axis = find_axis(work, &sums, channel);
    let (mut least, mut most) = ([work.int(WORST); 2], [work.int(-WORST); 2]);
    let second_shift = channel.max(0) * 8;
    for t in 0..work.texels.len() {
        let (texel, inside) = (work.texels[t], work.labels[t].eq(part));
        let spots = [axis.order.dot(bytes_of::<S, 4>(texel)), (texel >> second_shift) & 255];
        for plane in 0..2 {
            least[plane] = select(least[plane], least[plane].min(spots[plane]), inside);
            most[plane] = select(most[plane], most[plane].max(spots[plane]), inside);
            work.wishes[plane][t] = select(work.wishes[plane][t], spots[plane], inside);
        }
    }
    let present = sums.count.gt(0);
    let (least, most) =
        (select([work.int(0); 2], least, present), select([work.int(0); 2], most, present));
    for plane in 0..1 + usize::from(channel.ge(0).any()) {
        let reach = most[plane] - least[plane];
        let shift = reach.ge(1024).then(10) + 10;
        let scale = quotient(work.int(1024) << shift, reach.max(1));
        for (wish, label) in work.wishes[plane].iter_mut().zip(&work.labels) {
            let inside = label.eq(part);
            *wish = select(*wish, (inside.then(*wish - least[plane]) * scale) >> shift, inside);
        }
    }
    let [low, high] = ends(&sums, &axis, [least, most], channel);
    Line {
        low,
        high,
        lengths: lengths(&work.twin, high - low, channel),
        count: sums.count,
        off: axis.off,
        opaque: sums.sum[3].eq(sums.count * 127),
    }
}

/// The colours where the texels' order starts and ends.
#[inline(always)]
fn ends<S: Simd>(
    sums: &Moments<S>,
    axis: &Axis<S>,
    limits: [[Int<S>; 2]; 2],
    channel: Int<S>,
) -> [Color<S>; 2] {
    let count = sums.count.max(1);
    let sum = sums.sum + sums.count * 128;
    let mut mean = sum;
    for c in 0..4 {
        mean[c] = quotient(sum[c] * 16 + (count >> 1), count);
    }
    let distances = Ints([limits[0][0], limits[1][0]]) * 16 - axis.order.dot(mean);
    let steps = divide_each(distances, axis.order.dot(axis.direction), 12).max(-65535).min(65535);
    let mut ends = [mean; 2];
    for end in 0..2 {
        ends[end] = (mean + ((axis.direction * steps[end] + 2048) >> 12)).max(-2048).min(6144);
        for c in 0..4 {
            ends[end][c] = select(ends[end][c], limits[end][1] * 16, channel.eq(c as i32));
        }
    }
    ends
}

#[inline(always)]
fn lengths<S: Simd>(twin: &Twin, span: Color<S>, channel: Int<S>) -> [Int<S>; 2] {
    let zero = Int::splat(channel.simd(), 0);
    let main = span & by_plane(zero - 1, zero, channel);
    [square(twin, main), square(twin, span - main)]
}

/// How long each part's line is beside the longest, from 1 to 16, a byte each.
#[inline(always)]
pub(super) fn relative_lengths<S: Simd>(lengths: Color<S>) -> Int<S> {
    let shift = excess_bits(lengths.largest(), 20);
    let longest = (lengths.largest() >> shift).max(1);
    let mut roots = Int::splat(longest.simd(), 0);
    for part in 0..4 {
        let ratio = quotient((lengths[part] >> shift).max(1) * 256, longest);
        let mut root = Int::splat(longest.simd(), 1);
        for bit in [8, 4, 2, 1] {
            root += ((root + bit) * (root + (bit - 1))).lt(ratio).then(bit);
        }
        roots |= root << (8 * part as i32);
    }
    roots
}
