//! Quantises a partition's endpoints for an LDR endpoint mode.
//!
//! Each form that the mode allows is tried: direct or as a base and an offset, and either plain or with
//! blue contraction. The first endpoint is rounded, and the second makes up for that. A decoder tells a
//! contracted pair by the order of the two sums of red, green and blue, so green, which is rounded after
//! the other two, is held to that order.
//!
//! In: what `endpoints` solved, a mode and a quant level. Out: the best values, and what they decode to.

use super::{
    arithmetic::{luminance_of, weigh},
    endpoints::{Endpoints, Ideal, offer_endpoints},
    memory::{Color, Work},
    quantize::quantize,
    scales::{COLOR_BITS, COLOR_MAX, COLOR_ONE, COMPENSATION_BITS, FINE_BITS, FINE_MAX},
};
use crate::{
    codec::common::{divide::divide, math::word_of},
    simd::{Int, Ints, Mask, Simd, select, simd},
};

/// Blue comes first, since contraction stores red and green relative to it.
const CHANNEL_ORDER: [usize; 4] = [2, 0, 1, 3];

/// The top bit of a base, which its offset's value carries.
const TOP_BIT: i32 = 128;

/// What every form of one partition's endpoints starts from.
struct Request<'a, S: Simd> {
    ideal: &'a Ideal<S>,
    /// The ideal endpoints as the mode needs them: clamped, and perhaps made grey.
    goals: [Color<S>; 2],
    quant: Int<S>,
    cem: Int<S>,
}

/// What channel `c` must store to decode as `goal`, given the byte that is stored for blue.
#[inline(always)]
fn uncontract<S: Simd>(goal: Int<S>, blue: Int<S>, c: usize, contracts: bool) -> Int<S> {
    if contracts && c < 2 { goal * 2 - blue * COLOR_ONE + COLOR_ONE / 2 } else { goal }
}

/// The colour that stored bytes decode to.
#[inline(always)]
fn decode_endpoint<S: Simd>(mut bytes: Color<S>, contracts: bool) -> Color<S> {
    if contracts {
        (bytes[0], bytes[1]) = ((bytes[0] + bytes[2]) >> 1, (bytes[1] + bytes[2]) >> 1);
    }
    bytes.max(0).min(255) * COLOR_ONE
}

/// Modes 4, 5, 10, 12 and 13 do.
#[inline(always)]
fn has_alpha<S: Simd>(cem: Int<S>) -> Mask<S> {
    ((Int::splat(cem.simd(), 0x3430) >> cem) & 1).ne(0)
}

/// The modes with two whole endpoints: 0, 4, 8 and 12, or with an offset 5, 9 and 13. Contraction swaps
/// the two, so the first is then the high one. Returns the decoded alphas, which mode 10 takes.
#[inline(always)]
fn quantize_pair<S: Simd>(
    work: &Work<S>,
    request: &Request<S>,
    best: &mut Endpoints<S>,
    [has_offset, contracts]: [bool; 2],
    is_allowed: Mask<S>,
) -> [Int<S>; 2] {
    let Request { ideal, goals, quant, cem } = *request;
    let channels = &CHANNEL_ORDER[..3 + usize::from(has_alpha(cem).any())];
    let (start, zero) = (usize::from(contracts), work.int(0));
    let black = Ints([zero, zero, zero, zero + 255]);
    let (mut evens, mut odds, mut first, mut second) = (black, black, black, black);

    // The first endpoint. A base has its low seven bits in the top of an even value.
    for &c in channels {
        let goal = uncontract(goals[start][c], first[2], c, contracts);
        if has_offset {
            let top = goal.ge(COLOR_MAX / 2).then(TOP_BIT);
            evens[c] = quantize(
                work.twin.tables,
                quant,
                (goal - top * COLOR_ONE) * 2 + COLOR_ONE / 2,
                0,
                255,
            );
            first[c] = (evens[c] >> 1) + top;
        } else {
            evens[c] = quantize(work.twin.tables, quant, goal, 0, 255);
            first[c] = evens[c];
        }
    }

    // The second endpoint, as a difference from the first.
    let decoded_first = decode_endpoint(first, contracts);
    let residual = decoded_first - goals[start];
    let goal = goals[1 - start] - ((residual * ideal.compensation[start]) >> COMPENSATION_BITS);
    let (has_color, mut is_valid) = (cem.ge(8), is_allowed);
    for &c in channels {
        let difference = uncontract(goal[c], second[2], c, contracts) - first[c] * COLOR_ONE;
        let (mut least, mut most) =
            if has_offset { (zero - 32, zero + 31) } else { (-first[c], -first[c] + 255) };
        if c == 1 {
            let equal_sums = first[0] + first[2] - second[0] - second[2];
            if contracts {
                most = select(most, (equal_sums - 1).clamp(least, most), has_color);
            } else {
                least = select(least, equal_sums.clamp(least, most), has_color);
            }
        }
        if has_offset {
            // An offset's value has the base's top bit, and then six bits of two's complement.
            let difference = difference.clamp(least * COLOR_ONE, most * COLOR_ONE);
            let is_negative = difference.lt(-COLOR_ONE / 2);
            let origin = (first[c] & TOP_BIT) + is_negative.then(128);
            let (least, most) =
                (select(least.max(0), least, is_negative), select(most, most.min(-1), is_negative));
            let wanted = origin * COLOR_ONE + difference * 2 + COLOR_ONE / 2;
            odds[c] = quantize(
                work.twin.tables,
                quant,
                wanted,
                origin + least * 2,
                origin + most * 2 + 1,
            );
            is_valid = is_valid & ((odds[c] ^ first[c]) & TOP_BIT).eq(0);
            second[c] = first[c] + ((odds[c] << 25) >> 26);
        } else {
            let wanted = difference + first[c] * COLOR_ONE;
            odds[c] = quantize(work.twin.tables, quant, wanted, first[c] + least, first[c] + most);
            second[c] = odds[c];
        }
    }

    let reads_as_contracted = (second - first).dot([1, 1, 1, 0]).lt(0) & has_color;
    if has_offset || contracts {
        is_valid = is_valid & if contracts { reads_as_contracted } else { !reads_as_contracted };
    } else {
        // Equal colours are always in order, so the direct form never fails.
        for c in 0..3 {
            second[c] = select(second[c], first[c], reads_as_contracted);
        }
        odds = second;
    }
    let mut decoded = [decoded_first, decode_endpoint(second, contracts)];
    for end in &mut decoded {
        *end = select(Ints([end[0], end[0], end[0], end[3]]), *end, has_color);
        end[3] = select(zero + COLOR_MAX, end[3], has_alpha(cem));
    }
    // The luminance modes store red, and then alpha.
    let mut values = [word_of(evens), word_of(odds)];
    for value in &mut values {
        *value = select((*value & 255) | value.shr_unsigned(24) << 8, *value, has_color);
    }
    let (low, high) = (decoded[start], decoded[1 - start]);
    let stored = (values, (cem & 12) + i32::from(has_offset));
    offer_endpoints(&work.twin, ideal, best, stored, [low, high], is_valid);
    [low[3], high[3]]
}

/// Mode 1: a luminance whose top two bits are in the second value, and an offset of up to 63.
#[inline(always)]
fn quantize_luminance_offset<S: Simd>(
    work: &Work<S>,
    request: &Request<S>,
    best: &mut Endpoints<S>,
    is_allowed: Mask<S>,
) {
    let Request { ideal, goals, quant, .. } = *request;
    let top = ((goals[0][0] + COLOR_ONE / 2) >> COLOR_BITS).clamp(0, 255) & 0xc0;
    let even = quantize(
        work.twin.tables,
        quant,
        (goals[0][0] - top * COLOR_ONE) * 4 + 3 * COLOR_ONE / 2,
        0,
        255,
    );
    let low = (even >> 2) + top;
    let goal = goals[1][0]
        - (((low * COLOR_ONE - goals[0][0]) * ideal.compensation[0][0]) >> COMPENSATION_BITS);
    let odd = quantize(work.twin.tables, quant, goal + (top - low) * COLOR_ONE, top, top + 63);
    let (high, alpha) = ((low + odd - top).min(255), work.int(255));
    let decoded =
        [Ints([low, low, low, alpha]) * COLOR_ONE, Ints([high, high, high, alpha]) * COLOR_ONE];
    offer_endpoints(&work.twin, ideal, best, ([even, odd], work.int(1)), decoded, is_allowed);
}

/// Modes 6 and 10: the low endpoint is the high one times a scale, which is in 256ths. Alpha is direct.
#[inline(always)]
fn quantize_rgb_scale<S: Simd>(
    work: &Work<S>,
    request: &Request<S>,
    best: &mut Endpoints<S>,
    alphas: [Int<S>; 2],
    is_allowed: Mask<S>,
) {
    let Request { ideal, quant, cem, .. } = *request;
    // The decoder rounds the low endpoint down.
    let (dark, bright) = (ideal.low + (COLOR_ONE / 2 - 1), ideal.high);
    let mean_color = (dark + (((bright - dark) * ideal.mean) >> FINE_BITS)).max(0);
    let hue = weigh(&work.twin, (mean_color >> 2) & [-1, -1, -1, 0]);
    let ratio = divide(hue.dot(dark).max(0).min(hue.dot(bright)), hue.dot(bright), 8 + COLOR_BITS);
    let scale = quantize(work.twin.tables, quant, ratio, 0, 255);
    let (mut low, mut high) = (Color::all(alphas[0]), Color::all(alphas[1]));
    for c in 0..3 {
        // A texel at weight w is the high endpoint times g = scale + (1 − scale) w, with FINE_MAX as 1.
        // Least squares makes that endpoint mean(texel × g) / mean(g²).
        let slope = -scale * 4 + FINE_MAX;
        let mean_gain = scale * 4 + ((slope * ideal.mean[c]) >> FINE_BITS);
        let covariance = (slope * ideal.variance[c]) >> FINE_BITS;
        let product = mean_color[c] * mean_gain + (bright[c] - dark[c]) * covariance;
        let goal = divide(product, mean_gain * mean_gain + slope * covariance, FINE_BITS);
        let value = quantize(work.twin.tables, quant, goal, 0, 255);
        (low[c], high[c]) = (((value * scale) >> 8) * COLOR_ONE, value * COLOR_ONE);
    }
    let even = word_of(Ints([high[0], high[2], low[3], work.int(0)]) >> COLOR_BITS);
    let odd = word_of(Ints([high[1], scale * COLOR_ONE, high[3], work.int(0)]) >> COLOR_BITS);
    offer_endpoints(&work.twin, ideal, best, ([even, odd], cem), [low, high], is_allowed);
}

/// The endpoints for `cem`, or if `may_change` for the better of its direct and offset forms.
#[simd]
pub(super) fn quantize_endpoints<S: Simd>(
    work: &Work<S>,
    ideal: &Ideal<S>,
    quant: Int<S>,
    cem: Int<S>,
    may_change: Mask<S>,
) -> Endpoints<S> {
    // Modes below 6 are luminance. The high endpoint is clamped, and the low one makes up for that.
    let mut goals = [ideal.low, ideal.high];
    for end in &mut goals {
        let gray = luminance_of(&work.twin, *end);
        *end = select(*end, Ints([gray, gray, gray, end[3]]), cem.lt(6));
    }
    let cut = goals[1].max(0).min(COLOR_MAX) - goals[1];
    goals = [goals[0] - ((cut * ideal.compensation[1]) >> COMPENSATION_BITS), goals[1] + cut];
    let request = Request { ideal, goals, quant, cem };

    let has_scale = (cem & 3).eq(2);
    let tries_direct = (may_change | (cem & 1).eq(0)) & !has_scale;
    let tries_offset = (may_change | (cem & 1).eq(1)) & !has_scale;
    // Direct, direct and contracted, offset, offset and contracted.
    let forms = [
        tries_direct,
        tries_direct & cem.ge(8),
        tries_offset & cem.ge(4),
        tries_offset & cem.ge(8),
    ];
    let (mut best, mut alphas) = (Endpoints::none(work.simd), [work.int(0); 2]);
    for (form, is_allowed) in forms.into_iter().enumerate() {
        if form == 0 || is_allowed.any() {
            let found =
                quantize_pair(work, &request, &mut best, [form >= 2, form % 2 == 1], is_allowed);
            alphas = if form == 0 { found } else { alphas };
        }
    }
    if (tries_offset & cem.lt(2)).any() {
        quantize_luminance_offset(work, &request, &mut best, tries_offset & cem.lt(2));
    }
    if has_scale.any() {
        quantize_rgb_scale(work, &request, &mut best, alphas, has_scale);
    }
    best
}
