//! Endpoints for given indices: least squares, then rounding with the p-bits in mind.
//!
//! Around the ideal endpoints, a channel's error is `stiffness`·δ² for moving the low one by δ,
//! plus `pull`·ε² for missing by ε the high one that best makes up for that. So each setting of
//! the p-bits rounds the low endpoint, and then rounds the high one to cancel the first error. A
//! mode without p-bits spends those four turns on four low codes instead, each channel on its own.
//! A part of one colour sits at index 1, where the pair reaches values between the codes.

use super::{
    layout::Part,
    line::Sums,
    modes::{NO_P_BITS, P_BIT_PER_SUBSET},
    texels::{Color, Texels, is_opaque, is_transparent},
};
use crate::{
    codec::common::{
        divide::{divide, divide_each},
        math::WORST,
        ruler::{index_stride, index_weight},
    },
    simd::{Int, Mask, Simd, select, selectable, simd},
};

/// Two endpoints, as they decode to 8 bits.
#[derive(Clone, Copy)]
pub(super) struct Line<S: Simd> {
    pub low: Color<S>,
    pub high: Color<S>,
}
selectable!(Line { low, high });

#[derive(Clone, Copy)]
pub(super) struct Ideal<S: Simd> {
    /// In 16ths.
    pub line: Line<S>,
    pub stiffness: Int<S>,
    pub pull: Int<S>,
    /// How far the high endpoint moves against the low one, in 256ths.
    pub lever: Int<S>,
}

#[simd]
pub(super) fn least_squares<S: Simd>(simd: S, part: &Part<S>, sums: &Sums<S>) -> Ideal<S> {
    let count = part.members.count_ones();
    let spread = count * sums.squares - sums.total * sums.total;
    let span = divide_each(sums.products * count - sums.colors * sums.total, spread, 10);
    let low = divide_each(sums.colors * 1024 - span * sums.total, count, -6);
    let first = index_weight(Int::splat(simd, 1), index_stride(part.last_index));
    let total = select(sums.total, count * first, spread.eq(0));
    let squares = select(sums.squares, count * first * first, spread.eq(0));
    Ideal {
        line: Line { low, high: low + span },
        stiffness: divide(spread, squares, 8).max(1),
        pull: squares >> 4,
        lever: divide(total * 64 - squares, squares, 8),
    }
}

/// The 8-bit value of the code nearest to `wanted` 16ths, moved by `offset` 2^16ths of a step.
#[inline(always)]
fn snap<S: Simd>(part: &Part<S>, wanted: Color<S>, offset: Int<S>, p_bit: i32) -> Color<S> {
    let codes = Int::splat(offset.simd(), 1) << part.bits;
    let has_p_bit = part.p_bits.ne(NO_P_BITS).int();
    let p_bit = has_p_bit & p_bit;
    let scale = ((codes - 1) * 257) >> (has_p_bit + 4);
    let steps = (wanted * scale + (offset + 32768 - p_bit * 32768)) >> 16;
    // A code times this, over 256, repeats its top bits.
    let widen = (codes + 1) << (-part.bits * 2 + 16);
    (steps.max(0).min((codes >> has_p_bit) - 1) * (widen << has_p_bit) + p_bit * widen) >> 8
}

/// Whether the mode has these p-bits, and they let an opaque or transparent block stay so.
#[inline(always)]
fn allows_p_bits<S: Simd>(texels: &Texels<S>, part: &Part<S>, pair: i32) -> Mask<S> {
    let pair = Int::splat(texels.simd, pair);
    let mixed = pair.eq(1) | pair.eq(2);
    let spoils = (is_opaque(texels) & pair.ne(3)) | (is_transparent(texels) & pair.ne(0));
    !((part.p_bits.eq(P_BIT_PER_SUBSET) & mixed) | (part.has_alpha & spoils))
}

#[simd]
pub(super) fn round_line<S: Simd>(texels: &Texels<S>, part: &Part<S>, ideal: &Ideal<S>) -> Line<S> {
    let zero = Color::zero(texels.simd);
    let (tries, free) = (texels.preset.roundings, part.p_bits.eq(NO_P_BITS));
    let wanted =
        Line { low: ideal.line.low.max(-256).min(4336), high: ideal.line.high.max(-256).min(4336) };
    let mut best = Line { low: zero, high: zero };
    let mut best_costs = zero + WORST;
    let mut best_total = zero[0] + WORST;
    for pair in 0..4 {
        let mut line = best;
        let mut costs = select(zero + WORST, best_costs, free);
        for n in 0..tries {
            let offset = (free.then((2 * pair - 3) * tries) + (2 * n + 1 - tries)) * 32768;
            let low = snap(part, wanted.low, offset, pair & 1);
            let moved = (low * 16 - wanted.low).max(-511).min(511);
            let making_up = wanted.high - ((moved * ideal.lever) >> 8);
            let high = snap(part, making_up, zero[0], pair >> 1);
            let missed = (high * 16 - making_up).max(-511).min(511);
            let cost = (moved * moved * ideal.stiffness + missed * missed * ideal.pull) >> 7;
            for c in 0..4 {
                line.low[c] = select(line.low[c], low[c], cost[c].lt(costs[c]));
                line.high[c] = select(line.high[c], high[c], cost[c].lt(costs[c]));
            }
            costs = costs.min(cost);
        }
        let total = costs.dot(part.weights);
        let wins = free | (allows_p_bits(texels, part, pair) & total.lt(best_total));
        best = select(best, line, wins);
        best_costs = costs;
        best_total = select(best_total, total, wins);
    }
    let settled = is_opaque(texels) | is_transparent(texels);
    best.low[3] = select(best.low[3], texels.most[3], settled);
    best.high[3] = select(best.high[3], texels.most[3], settled);
    best
}
