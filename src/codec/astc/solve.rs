//! The endpoints that suit a part's weights best, by least squares, and what it costs to miss them.

use super::work::{Color, Twin, Work, by_plane, total, weigh};
use crate::{
    codec::common::{
        divide::divide,
        math::{bytes_of, quotient},
    },
    simd::{Int, Simd, select, simd},
};

/// What the endpoint coders aim for, in each channel.
pub(super) struct Aim<S: Simd> {
    /// In 16ths, and maybe beyond what a byte holds.
    pub low: Color<S>,
    pub high: Color<S>,
    /// The mean and the variance of the weights, in 1024ths of the line.
    pub mean: Color<S>,
    pub variance: Color<S>,
    /// How far the high end should give way when the low one is off, and the reverse, in 256ths.
    pub give: [Color<S>; 2],
}

#[simd]
pub(super) fn solve<S: Simd>(work: &Work<S>, part: i32, channel: Int<S>) -> Aim<S> {
    let zero = Color::zero(work.simd);
    let shifts = by_plane(zero[0], zero[0] + 16, channel);
    let (mut count, mut both, mut squares) = (zero[0], zero[0], [zero[0]; 2]);
    let (mut sum, mut products) = (zero, zero);
    for t in 0..work.texels.len() {
        let inside = work.labels[t].eq(part);
        let (color, pair) =
            (bytes_of::<S, 4>(inside.then(work.texels[t])), inside.then(work.infill[t]));
        count += inside.int();
        both += pair;
        squares[0] += (pair & 255) * (pair & 255);
        squares[1] += (pair >> 16) * (pair >> 16);
        sum += color;
        products += color * ((Color::all(pair) >> shifts) & 255);
    }
    let count = count.max(1);
    let weights = (Color::all(both) >> shifts) & 0xffff;
    let spread = by_plane(squares[0], squares[1], channel) * count - weights * weights;
    let covariance = products * count - weights * sum;
    let mut aim = Aim { low: zero, high: zero, mean: zero, variance: zero, give: [zero; 2] };
    for c in 0..4 {
        let span = divide(covariance[c], spread[c], 10).clamp(-8192, 8192);
        let mean = quotient(weights[c] * 16 + (count >> 1), count);
        let variance = quotient(spread[c], count * count * 4);
        aim.low[c] = quotient(sum[c] * 16 + (count >> 1), count) - ((span * mean + 512) >> 10);
        aim.high[c] = aim.low[c] + span;
        (aim.mean[c], aim.variance[c]) = (mean, variance);
        for (end, near) in [mean, -mean + 1024].into_iter().enumerate() {
            let stiffness = ((near * near) >> 10) + variance + 8;
            aim.give[end][c] = (quotient(near * 256, stiffness) - 256).clamp(0, 256);
        }
    }
    aim
}

/// The mean squared error that endpoints in 16ths add to that of the aim, in 256ths.
#[inline(always)]
pub(super) fn miss_of<S: Simd>(twin: &Twin, aim: &Aim<S>, low: Color<S>, high: Color<S>) -> Int<S> {
    let at_low = (low - aim.low).max(-2047).min(2047);
    let tilt = (high - aim.high).max(-2047).min(2047) - at_low;
    let middle = at_low + ((tilt * aim.mean + 512) >> 10);
    total(weigh(twin, middle * middle + ((((tilt * aim.variance) >> 4) * tilt) >> 6)))
}

/// Endpoints as a block stores them, and as they decode.
#[derive(Clone, Copy)]
pub(super) struct Ends<S: Simd> {
    /// The even and the odd values, a byte each.
    pub values: [Int<S>; 2],
    pub mode: Int<S>,
    /// In 16ths.
    pub low: Color<S>,
    pub high: Color<S>,
    /// `WORST` if they do not decode as they were meant to.
    pub miss: Int<S>,
}
crate::simd::selectable!(Ends { values, mode, low, high, miss });

#[inline(always)]
pub(super) fn nearer<S: Simd>(best: Ends<S>, other: Ends<S>) -> Ends<S> {
    select(best, other, other.miss.lt(best.miss))
}
