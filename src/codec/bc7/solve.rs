//! Finds a subset's endpoints by least squares, and quantises them with the p-bits in mind.
//!
//! Suppose that the low endpoint is δ from its ideal, and the high one ε from the value that best
//! makes up for that. A channel's error then grows by `low_curvature`·δ² + `high_curvature`·ε². So
//! each of the four settings of the p-bits rounds the low endpoint, and then rounds the high one to
//! cancel the first error. A mode without p-bits spends those four iterations on four low codes
//! instead, each channel on its own. A subset of one colour sits at index 1, where a pair of
//! endpoints reaches values between the codes.
//!
//! In: sums over a subset's texels and their indices. Out: two endpoints that the mode can store.

use super::{
    candidate::Subset,
    line::Sums,
    modes::{NO_P_BITS, P_BIT_PER_SUBSET},
    scales::{IDEAL_BITS, IDEAL_ONE},
    texels::{Color, Texels, Vector, is_opaque, is_transparent},
};
use crate::{
    codec::common::{
        divide::divide_each,
        exact::{floor_quotients, inverse_power, nearest_bits, rough_quotient},
        indices::{index_stride, index_weight},
        math::WORST,
        scales::{FULL_WEIGHT, INDEX_WEIGHT_BITS},
    },
    simd::{Float, Int, Mask, Simd, select, simd},
};

/// Two endpoints, as they decode to 8 bits.
#[derive(Clone, Copy)]
pub(super) struct Line<S: Simd> {
    pub low: Vector<S>,
    pub high: Vector<S>,
}

#[derive(Clone, Copy)]
pub(super) struct IdealLine<S: Simd> {
    /// With IDEAL_BITS fraction bits.
    pub line: Line<S>,
    /// Each has 6 significant bits, and is 2 for one texel at the endpoint.
    pub low_curvature: Float<S>,
    pub high_curvature: Float<S>,
    /// How far the high endpoint moves against the low one, with 12 significant bits.
    pub compensation: Float<S>,
}

/// The values that a channel of an endpoint can have. Its code does not include the p-bit.
struct Grid<S: Simd> {
    /// The codes in one unit of an ideal endpoint, with at most 8 significant bits.
    scale: Float<S>,
    last_code: Float<S>,
    /// What a code and a set p-bit add to the byte. Their fractions repeat the top bits.
    code_size: Float<S>,
    p_bit_size: Float<S>,
}

#[simd]
pub(super) fn least_squares<S: Simd>(simd: S, subset: &Subset<S>, sums: &Sums<S>) -> IdealLine<S> {
    // A batch may hold blocks with no members.
    let count = subset.members.count_ones().max(1).to_float();
    // These terms are under 2^22.
    let spread = count * sums.squares - sums.total * sums.total;
    let moment = sums.products * count - sums.colors * sums.total;
    // A block of two colours needs every bit of this quotient. With 13 of them, its product with Σw is exact.
    let quotients = divide_each(moment.to_ints(), spread.to_int(), INDEX_WEIGHT_BITS + IDEAL_BITS);
    let span = quotients.to_floats().clamp(-8191.0, 8191.0);
    let low_sum =
        (sums.colors * IDEAL_ONE + count * 0.5 - span * (sums.total * (1.0 / FULL_WEIGHT))).floor();
    let low = floor_quotients(low_sum, count);
    let first = index_weight(Float::splat(simd, 1.0), index_stride(subset.last_index.to_float()));
    let total = select(sums.total, count * first, spread.eq(0.0));
    let squares = select(sums.squares, count * first * first, spread.eq(0.0));
    IdealLine {
        line: Line { low, high: low + span },
        low_curvature: nearest_bits((rough_quotient(spread, squares) * 2.0).max(1.0 / 128.0), 6),
        high_curvature: nearest_bits(squares * (2.0 / (FULL_WEIGHT * FULL_WEIGHT)), 6),
        compensation: nearest_bits(rough_quotient(total * FULL_WEIGHT - squares, squares), 12),
    }
}

#[inline(always)]
fn grid_of<S: Simd>(subset: &Subset<S>) -> Grid<S> {
    let values = (Int::splat(subset.bits.simd(), 1) << subset.bits).to_float();
    let has_p_bit = subset.p_bits.ne(NO_P_BITS);
    let share = (!has_p_bit).then_float(0.5) + 0.5;
    let size = (values + 1.0) * 256.0 * inverse_power(values * values);
    Grid {
        // This is nearly `values` − 1 over 255.
        scale: (values * (257.0 / 65536.0) - 1.0 / 256.0) * (share * (1.0 / IDEAL_ONE)),
        last_code: values * share - 1.0,
        code_size: select(size, size * 2.0, has_p_bit),
        p_bit_size: has_p_bit.then_float(size),
    }
}

/// The byte of the code nearest to `wanted`, which has IDEAL_BITS fraction bits and 14 in all. `offset` is
/// first added, in codes.
#[inline(always)]
fn quantize<S: Simd>(
    grid: &Grid<S>,
    wanted: Vector<S>,
    offset: Float<S>,
    low_bit: i32,
) -> Vector<S> {
    let p_bit_size = grid.p_bit_size * low_bit as f32;
    let code = wanted.mul_add(grid.scale, offset + p_bit_size.eq(0.0).then_float(0.5)).floor();
    code.clamp(0.0, grid.last_code).mul_add(grid.code_size, p_bit_size).floor()
}

/// Whether the mode has these p-bits, and they let an opaque or transparent block stay so.
#[inline(always)]
fn allows_p_bits<S: Simd>(texels: &Texels<S>, subset: &Subset<S>, pair: i32) -> Mask<S> {
    let pair = Int::splat(texels.simd, pair);
    let mixed = pair.eq(1) | pair.eq(2);
    let spoils = (is_opaque(texels) & pair.ne(3)) | (is_transparent(texels) & pair.ne(0));
    !((subset.p_bits.eq(P_BIT_PER_SUBSET) & mixed) | (subset.has_alpha & spoils))
}

/// The best endpoints that the mode can store. The ideal ones may first lie 16 steps outside the range of
/// a byte.
#[simd]
pub(super) fn round_line<S: Simd>(
    texels: &Texels<S>,
    subset: &Subset<S>,
    ideal: &IdealLine<S>,
) -> Line<S> {
    let (grid, zero) = (grid_of(subset), Vector::zero(texels.simd));
    let (tries, no_p_bits) = (texels.preset.roundings, subset.p_bits.eq(NO_P_BITS));
    let wanted_low = ideal.line.low.clamp(-16.0 * IDEAL_ONE, 271.0 * IDEAL_ONE);
    let wanted_high = ideal.line.high.clamp(-16.0 * IDEAL_ONE, 271.0 * IDEAL_ONE);
    // A channel's key is the top half of its cost as a float, then its high byte and its low byte.
    let worst = Color::zero(texels.simd) + WORST;
    let (mut keys, mut best) = (worst, worst);
    let mut best_total = Int::splat(texels.simd, WORST);
    for pair in 0..4 {
        keys = select(worst, keys, no_p_bits);
        for n in 0..tries {
            let offset =
                (no_p_bits.then((2 * pair - 3) * tries) + (2 * n + 1 - tries)).to_float() * 0.5;
            let low = quantize(&grid, wanted_low, offset, pair & 1);
            let low_residual = low.mul_add(IDEAL_ONE, -wanted_low).clamp(-511.0, 511.0);
            let compensated = wanted_high - (low_residual * ideal.compensation).floor();
            let high = quantize(&grid, compensated, zero[0], pair >> 1);
            let high_residual = (high * IDEAL_ONE - compensated).clamp(-511.0, 511.0);
            // Each square has 18 bits, and each term is under 2^23.
            let low_cost = (low_residual * low_residual * ideal.low_curvature).floor();
            let cost = low_cost + (high_residual * high_residual * ideal.high_curvature).floor();
            for c in 0..4 {
                keys[c] = keys[c]
                    .min(cost[c].to_bits() & !0xffff | high[c].mul_add(256.0, low[c]).to_int());
            }
        }
        let mut costs = zero;
        for c in 0..4 {
            costs[c] = Float::from_bits(keys[c] & !0xffff);
        }
        let total = costs.to_ints().dot(subset.weights.to_ints());
        let wins = no_p_bits | (allows_p_bits(texels, subset, pair) & total.lt(best_total));
        best = select(best, keys, wins);
        best_total = select(best_total, total, wins);
    }
    best[3] = (!is_transparent(texels)).then(best[3]) | is_opaque(texels).then(0xffff);
    Line { low: (best & 255).to_floats(), high: ((best >> 8) & 255).to_floats() }
}
