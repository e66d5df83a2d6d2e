//! The HDR side of `instant` and `realtime`: a block's texels, its endpoint mode, and its endpoints.
//!
//! As in `hdr_texels`, the texels become bytes that span the block's own range of logarithms. The endpoint
//! mode is 11, or with alpha 14 or 15, and each line takes the finest sub-mode that holds it.

use super::{
    hdr_fields::{
        BRIGHTEST, compensate, major_component, new_fields, quantize_field, quantize_single,
        swap_major,
    },
    hdr_texels::{ALPHA_STEP, HALF_ONE, halves_of, to_scale},
    memory::Color,
    quantize::quantize,
    quick::Batch,
    quick_modes::{QuickMode, color_level, endpoint_codes},
    quick_pack::Rounded,
    tables::{
        COLOR_QUANT_AT, Tables,
        submodes::{ALPHA_SUBMODES, RGB_SUBMODES, SUBMODE_REACHES},
    },
};
use crate::{
    codec::{
        common::{exact::floor_quotient, math::bytes_of},
        quick::{
            fit::IdealLine,
            texels::{Vector, word_of_floats},
        },
    },
    simd::{Float, Int, Ints, Mask, Simd, select, simd},
};

/// A block's least half floats, and how its bytes stand for the logarithmic scale: as `base + unit × byte`.
pub(super) struct HdrRange<S: Simd> {
    least: Color<S>,
    base: Color<S>,
    unit: Float<S>,
    is_constant: Mask<S>,
    cem: Int<S>,
}

/// `source` has two words for each texel.
#[simd]
pub(super) fn scan_block<S: Simd>(simd: S, source: &[Int<S>]) -> HdrRange<S> {
    let (mut least, mut most) = (Color::zero(simd) + 0x7fff, Color::zero(simd));
    for &pair in source.as_chunks().0 {
        let halves = halves_of(pair);
        (least, most) = (least.min(halves), most.max(halves));
    }
    let hdr_alpha = most[3].gt(HALF_ONE);
    let base = to_scale(least, hdr_alpha);
    let extent = (to_scale(most, hdr_alpha) - base).largest();
    HdrRange {
        least,
        base,
        unit: floor_quotient((extent + 254).to_float(), Float::splat(simd, 255.0)).max(4.0),
        is_constant: (most - least).largest().eq(0),
        cem: select(
            hdr_alpha.int() + 14,
            Int::splat(simd, 11),
            least[3].eq(HALF_ONE) & most[3].eq(HALF_ONE),
        ),
    }
}

/// Values of the scale as bytes, which need not lie from 0 to 255.
#[inline(always)]
fn to_bytes<S: Simd>(range: &HdrRange<S>, color: Color<S>) -> Vector<S> {
    let mut bytes = (color - range.base).to_floats() + (range.unit * 0.5).floor();
    for c in 0..4 {
        bytes[c] = floor_quotient(bytes[c], range.unit);
    }
    bytes
}

/// A texel as bytes.
#[inline(always)]
pub(super) fn stored_word<S: Simd>(range: &HdrRange<S>, pair: [Int<S>; 2]) -> Int<S> {
    word_of_floats(to_bytes(range, to_scale(halves_of(pair), range.cem.eq(15))))
}

#[inline(always)]
pub(super) fn is_constant<S: Simd>(range: &HdrRange<S>) -> Mask<S> {
    range.is_constant
}

/// The block of a constant colour.
#[inline(always)]
pub(super) fn void_extent<S: Simd>(range: &HdrRange<S>) -> [Int<S>; 4] {
    let (ones, [red, green, blue, alpha]) = (Int::splat(range.cem.simd(), -1), range.least.0);
    [ones ^ 3, ones, red | green << 16, blue | alpha << 16]
}

/// Whether bytes of 0 stand for black.
#[inline(always)]
pub(super) fn reaches_black<S: Simd>(range: &HdrRange<S>) -> Mask<S> {
    (range.base[0] | range.base[1] | range.base[2]).eq(0)
}

#[inline(always)]
pub(super) fn block_cem<S: Simd>(range: &HdrRange<S>) -> Int<S> {
    range.cem
}

/// The rows of `quick_modes` for RGB and RGBA. Two more have only modes with 256 levels of endpoint values,
/// without which blue cannot be black beside a bright colour, and the alpha of mode 15 is coarse.
#[inline(always)]
pub(super) fn mode_row<S: Simd>(range: &HdrRange<S>, cem: Int<S>) -> Int<S> {
    (cem.eq(15) | reaches_black(range)).then(2) + 4 + cem.ne(11).int()
}

/// An ideal endpoint on the scale. Less than one of the block's bytes from black is black.
#[inline(always)]
fn goal_of<S: Simd>(range: &HdrRange<S>, end: Vector<S>) -> Color<S> {
    let mut goal = range.base + (end * range.unit).to_ints();
    for c in 0..4 {
        goal[c] = goal[c].ge(range.unit.to_int()).then(goal[c].min(BRIGHTEST));
    }
    goal
}

/// The last sub-mode whose fields reach, or 8, which holds both endpoints directly. Red is the major component.
#[inline(always)]
fn choose_submode<S: Simd>(low: Color<S>, high: Color<S>) -> Int<S> {
    let fall = high[0] - low[0];
    let differences = (high - low - fall).abs();
    let needed = [high[0] - high[1].min(high[2]), fall, differences[1].max(differences[2])];
    let mut submode = Int::splat(fall.simd(), 8);
    for (n, reaches) in (0..).zip(SUBMODE_REACHES) {
        let fits = needed[0].lt(16 << (reaches >> 8))
            & needed[1].lt(16 << (reaches >> 4 & 15))
            & needed[2].lt(16 << (reaches & 15));
        submode = select(submode, Int::splat(fall.simd(), n), fits);
    }
    submode
}

/// Mode 11. The second of `ends` has the largest component of both, and both become what they decode to.
/// The twin takes the sub-modes of a batch in turn.
#[inline(always)]
fn round_rgb<S: Simd>(
    tables: &Tables,
    quant: Int<S>,
    ends: &mut [Color<S>; 2],
    compensation: Int<S>,
) -> [Int<S>; 2] {
    let (given, major) = (*ends, major_component(ends[1]));
    let goals = [swap_major(given[0], major), swap_major(given[1], major)];
    let chosen = choose_submode(goals[0], goals[1]);
    let mut values = [quant; 2];
    for submode in 0..9 {
        if !chosen.eq(submode).any() {
            continue;
        }
        let is_direct = submode == 8;
        let mode_bits = if is_direct { Int::splat(quant.simd(), 8) } else { major << 3 | submode };
        let mut fields = new_fields(RGB_SUBMODES + submode, quant, mode_bits);
        let mut decoded = given;
        if is_direct {
            for field in 0..6 {
                decoded[field % 2][field / 2] = quantize_field(
                    tables,
                    &mut fields,
                    field as i32,
                    given[field % 2][field / 2],
                    false,
                );
            }
        } else {
            // The fields a, c, b0, b1, d0 and d1.
            let [mut low, mut high] = goals;
            high[0] = quantize_field(tables, &mut fields, 0, high[0], false);
            let major_low = compensate(low[0], compensation, high[0] - goals[1][0]);
            let fall = quantize_field(tables, &mut fields, 1, high[0] - major_low, false);
            low[0] = high[0] - fall;
            for c in 1..3 {
                high[c] = high[0]
                    - quantize_field(tables, &mut fields, 1 + c as i32, high[0] - high[c], false);
            }
            for c in 1..3 {
                let wanted =
                    high[c] - fall - compensate(low[c], compensation, high[c] - goals[1][c]);
                low[c] = high[c]
                    - fall
                    - quantize_field(tables, &mut fields, 3 + c as i32, wanted, true);
            }
            decoded = [swap_major(low, major), swap_major(high, major)];
        }
        *ends = select(*ends, decoded, chosen.eq(submode));
        values = select(values, fields.values, chosen.eq(submode));
    }
    values
}

/// The two values of alpha in mode 14 or 15, and what they decode to.
#[inline(always)]
fn round_alpha<S: Simd>(
    tables: &Tables,
    range: &HdrRange<S>,
    quant: Int<S>,
    goals: [Int<S>; 2],
) -> [Int<S>; 4] {
    // In mode 14 alpha is linear, and a byte is ALPHA_STEP, which is twice COLOR_ONE.
    let values = [
        quantize(tables, quant, goals[0] >> 1, 0, 255),
        quantize(tables, quant, goals[1] >> 1, 0, 255),
    ];
    let mut rounded = [values[0], values[1], values[0] * ALPHA_STEP, values[1] * ALPHA_STEP];
    // The offsets of sub-modes 1 and 0 reach one stop and four stops. Sub-mode 2 needs too many levels.
    let rise = (goals[1] - goals[0]).abs();
    let chosen = rise.lt(2048).int() + rise.ge(8192).then(3);
    for submode in [0, 1, 3] {
        let takes = range.cem.eq(15) & chosen.eq(submode);
        if takes.any() {
            let zero = Int::splat(quant.simd(), 0);
            let mut fields = new_fields(ALPHA_SUBMODES + submode, quant, zero + submode);
            let [low, high] = quantize_single(tables, &mut fields, goals, zero);
            rounded = select(rounded, [fields.values[0], fields.values[1], low, high], takes);
        }
    }
    rounded
}

#[inline(always)]
fn codes_of<S: Simd>(batch: &Batch<S>, quant: Int<S>, values: Int<S>) -> Ints<S, 4> {
    let mut codes = bytes_of(values);
    for c in 0..4 {
        codes[c] = (batch.table(quant + codes[c]) >> 16) << 8;
    }
    codes
}

#[simd]
pub(super) fn round_endpoints<S: Simd>(
    batch: &Batch<S>,
    range: &HdrRange<S>,
    ideal: &IdealLine<S>,
    mode: QuickMode<S>,
    cem: Int<S>,
) -> Rounded<S> {
    let goals = [goal_of(range, ideal.low), goal_of(range, ideal.high)];
    let swaps = (goals[0] & [-1, -1, -1, 0]).largest().gt((goals[1] & [-1, -1, -1, 0]).largest());
    let mut ends = select(goals, [goals[1], goals[0]], swaps);
    let (tables, quant) = (batch.twin.tables, (color_level(mode) << 8) + COLOR_QUANT_AT);
    // Half of an endpoint's rounding is what the other makes up for if the texels are spread evenly.
    let mut values = round_rgb(tables, quant, &mut ends, Int::splat(batch.simd, 128));
    if cem.ne(11).any() {
        let alpha = round_alpha(tables, range, quant, [ends[0][3], ends[1][3]]);
        for end in 0..2 {
            values[end] |= cem.ne(11).then(alpha[end] << 24);
            ends[end][3] = select(ends[end][3], alpha[2 + end], cem.ne(11));
        }
    }
    Rounded {
        low: to_bytes(range, ends[0].max(0).min(BRIGHTEST)).clamp(-128.0, 383.0),
        high: to_bytes(range, ends[1].max(0).min(BRIGHTEST)).clamp(-128.0, 383.0),
        codes: endpoint_codes(
            cem,
            codes_of(batch, quant, values[0]),
            codes_of(batch, quant, values[1]),
        ),
    }
}
