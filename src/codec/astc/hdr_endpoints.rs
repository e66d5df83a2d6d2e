//! Quantises a partition's endpoints for an HDR endpoint mode.
//!
//! Every sub-mode is tried, by filling in its `hdr_fields`. Colours here are on the 16-bit logarithmic
//! scale.
//!
//! In: what `endpoints` solved, a mode and a quant level. Out: the best values, and what they decode to.

use super::{
    arithmetic::luminance_of,
    endpoints::{Endpoints, Ideal, offer_endpoints},
    hdr_fields::{
        BRIGHTEST, Fields, compensate, major_component, new_fields, quantize_field,
        quantize_single, swap_major,
    },
    hdr_texels::ALPHA_STEP,
    memory::{Block, Color, Work},
    quantize::quantize,
    scales::{COLOR_BITS, COLOR_ONE, COMPENSATION_BITS, FINE_BITS, FINE_MAX, FULL_COMPENSATION},
    tables::submodes::{ALPHA_SUBMODES, LUMINANCE_SUBMODES, RGB_SUBMODES, SCALE_SUBMODES},
};
use crate::{
    codec::common::math::{WORST, quotient},
    simd::{Int, Ints, Mask, Simd, select, simd},
};

/// Takes what a sub-mode's fields decode to back to the block's bytes, and offers the result.
#[inline(always)]
fn offer_fields<S: Simd>(
    work: &Work<S>,
    block: &Block<S>,
    ideal: &Ideal<S>,
    best: &mut Endpoints<S>,
    fields: &Fields<S>,
    cem: Int<S>,
    mut decoded: [Color<S>; 2],
) {
    const FACTOR_BITS: i32 = 16;
    let factor = quotient(work.int(COLOR_ONE << FACTOR_BITS), block.hdr_unit);
    // Endpoints this far from the block's values would overflow, and are of no use.
    let limit = block.hdr_unit * 1000;
    let mut is_valid = fields.is_valid;
    for end in &mut decoded {
        let above_base = end.max(0).min(BRIGHTEST) - block.hdr_base;
        is_valid = is_valid & above_base.abs().largest().lt(limit);
        *end =
            (above_base.max(-limit).min(limit) * factor + (1 << (FACTOR_BITS - 1))) >> FACTOR_BITS;
    }
    offer_endpoints(&work.twin, ideal, best, (fields.values, cem), decoded, is_valid);
}

/// Sub-modes 0 to 7 of mode 11, which is also the colour of modes 14 and 15. The fields are the
/// specification's a, c, b0, b1, d0 and d1: the high endpoint's major component, and then differences.
#[inline(always)]
fn quantize_rgb<S: Simd>(
    work: &Work<S>,
    quant: Int<S>,
    submode: i32,
    goals: [Color<S>; 2],
    compensation: Color<S>,
) -> (Fields<S>, [Color<S>; 2]) {
    let major = major_component(goals[1]);
    let mut fields = new_fields(RGB_SUBMODES + submode, quant, major << 3 | submode);
    let [mut low, mut high] = [swap_major(goals[0], major), swap_major(goals[1], major)];
    let (goals, compensation) = ([low, high], swap_major(compensation, major));
    high[0] = quantize_field(work.twin.tables, &mut fields, 0, goals[1][0], false);
    let major_low = compensate(goals[0][0], compensation[0], high[0] - goals[1][0]);
    let fall = quantize_field(work.twin.tables, &mut fields, 1, high[0] - major_low, false);
    low[0] = high[0] - fall;
    for c in 1..3 {
        high[c] = high[0]
            - quantize_field(
                work.twin.tables,
                &mut fields,
                1 + c as i32,
                high[0] - goals[1][c],
                false,
            );
    }
    for c in 1..3 {
        let wanted_d =
            high[c] - fall - compensate(goals[0][c], compensation[c], high[c] - goals[1][c]);
        low[c] = high[c]
            - fall
            - quantize_field(work.twin.tables, &mut fields, 3 + c as i32, wanted_d, true);
    }
    (fields, [swap_major(low, major), swap_major(high, major)])
}

/// The sub-mode of mode 11 that holds both endpoints directly, and so never fails.
#[inline(always)]
fn quantize_rgb_direct<S: Simd>(
    work: &Work<S>,
    quant: Int<S>,
    goals: [Color<S>; 2],
    compensation: Color<S>,
) -> (Fields<S>, [Color<S>; 2]) {
    let mut fields = new_fields(RGB_SUBMODES + 8, quant, work.int(8));
    let [mut low, mut high] = goals;
    for c in 0..3 {
        high[c] =
            quantize_field(work.twin.tables, &mut fields, 2 * c as i32 + 1, goals[1][c], false);
        let goal = compensate(goals[0][c], compensation[c], high[c] - goals[1][c]);
        low[c] = quantize_field(work.twin.tables, &mut fields, 2 * c as i32, goal, false);
    }
    (fields, [low, high])
}

/// Mode 7: the high endpoint, and a scale by which every channel falls to the low one. Green and blue are
/// differences from the major component, except in sub-mode 5.
#[inline(always)]
fn quantize_rgb_scale<S: Simd>(
    work: &Work<S>,
    ideal: &Ideal<S>,
    quant: Int<S>,
    submode: i32,
    goals: [Color<S>; 2],
) -> (Fields<S>, [Color<S>; 2]) {
    let span = goals[1] - goals[0];
    let fall = luminance_of(&work.twin, span).max(0);
    // The line with that fall through the partition's mean colour.
    let above_mean = Color::all(work.int(FINE_MAX)) - ideal.mean;
    let goal = goals[1] + (((Color::all(fall) - span) * above_mean) >> FINE_BITS);
    let major = if submode == 5 { work.int(0) } else { major_component(goal) };
    let mode_bits =
        if submode < 4 { major << 2 | submode } else { major + if submode == 4 { 12 } else { 15 } };
    let mut fields = new_fields(SCALE_SUBMODES + submode, quant, mode_bits);
    let mut high = swap_major(goal, major);
    high[0] = quantize_field(work.twin.tables, &mut fields, 0, high[0], false);
    for c in 1..3 {
        high[c] = if submode == 5 {
            quantize_field(work.twin.tables, &mut fields, c as i32, high[c], false)
        } else {
            high[0]
                - quantize_field(work.twin.tables, &mut fields, c as i32, high[0] - high[c], false)
        };
    }
    let mut high = swap_major(high, major);
    let gain = ideal.compensation[1][1] + FULL_COMPENSATION;
    let extra_fall = (luminance_of(&work.twin, high - goal) * gain) >> COMPENSATION_BITS;
    let mut low = high - quantize_field(work.twin.tables, &mut fields, 3, fall + extra_fall, false);
    (low[3], high[3]) = (goals[0][3], goals[1][3]);
    (fields, [low, high])
}

/// The alpha of modes 14 and 15: its two values, and what they decode to.
#[inline(always)]
fn quantize_alpha<S: Simd>(
    work: &Work<S>,
    block: &Block<S>,
    quant: Int<S>,
    goals: [Int<S>; 2],
    compensation: Int<S>,
) -> [[Int<S>; 2]; 2] {
    // In mode 14 alpha is linear, and a byte is ALPHA_STEP, which is twice COLOR_ONE.
    let values = [
        quantize(work.twin.tables, quant, goals[0] >> 1, 0, 255),
        quantize(work.twin.tables, quant, goals[1] >> 1, 0, 255),
    ];
    let mut best = [values, [values[0] * ALPHA_STEP, values[1] * ALPHA_STEP]];
    let mut least_distance = work.int(WORST);
    for submode in 0..4 {
        let mut fields = new_fields(ALPHA_SUBMODES + submode, quant, work.int(submode));
        let decoded = quantize_single(work.twin.tables, &mut fields, goals, compensation);
        let off = (decoded[0] - goals[0]).abs() + (decoded[1] - goals[1]).abs();
        let is_better = block.hdr_alpha & fields.is_valid & off.lt(least_distance);
        best = select(best, [fields.values, decoded], is_better);
        least_distance = select(least_distance, off, is_better);
    }
    best
}

/// Ideal endpoints on the logarithmic scale. Less than one of the block's bytes from black is black.
#[inline(always)]
fn ideal_on_scale<S: Simd>(block: &Block<S>, ideal: Color<S>) -> Color<S> {
    let mut color = block.hdr_base + ((ideal * block.hdr_unit + COLOR_ONE / 2) >> COLOR_BITS);
    for c in 0..4 {
        color[c] = color[c].ge(block.hdr_unit).then(color[c].min(BRIGHTEST));
    }
    color
}

/// The endpoints for `cem`. If `may_change`, mode 2 may become mode 3.
#[simd]
pub(super) fn quantize_endpoints<S: Simd>(
    work: &Work<S>,
    block: &Block<S>,
    ideal: &Ideal<S>,
    quant: Int<S>,
    cem: Int<S>,
    may_change: Mask<S>,
) -> Endpoints<S> {
    // Alpha is quantised first, and its goal becomes what it decodes to.
    let mut goals = [ideal_on_scale(block, ideal.low), ideal_on_scale(block, ideal.high)];
    let mut alphas = [work.int(0); 2];
    if cem.ge(14).any() {
        let [values, decoded] = quantize_alpha(
            work,
            block,
            quant,
            [goals[0][3], goals[1][3]],
            ideal.compensation[0][3],
        );
        for end in 0..2 {
            alphas[end] = cem.ge(14).then(values[end] << 24);
            goals[end][3] = select(goals[end][3], decoded[end], cem.ge(14));
        }
    }
    let mut best = Endpoints::none(work.simd);
    for submode in RGB_SUBMODES..ALPHA_SUBMODES {
        let is_mode_2 = submode == LUMINANCE_SUBMODES + 2;
        let is_allowed = match submode {
            RGB_SUBMODES..SCALE_SUBMODES => cem.ge(11),
            SCALE_SUBMODES..LUMINANCE_SUBMODES => cem.eq(7),
            _ if is_mode_2 => cem.eq(2),
            _ => cem.eq(2) & may_change,
        };
        if !is_allowed.any() {
            continue;
        }
        let ((mut fields, decoded), cem) = if submode < RGB_SUBMODES + 8 {
            (quantize_rgb(work, quant, submode - RGB_SUBMODES, goals, ideal.compensation[1]), cem)
        } else if submode < SCALE_SUBMODES {
            (quantize_rgb_direct(work, quant, goals, ideal.compensation[1]), cem)
        } else if submode < LUMINANCE_SUBMODES {
            (quantize_rgb_scale(work, ideal, quant, submode - SCALE_SUBMODES, goals), cem)
        } else {
            let mut fields = new_fields(submode, quant, work.int(submode - LUMINANCE_SUBMODES));
            let luminances =
                [luminance_of(&work.twin, goals[0]), luminance_of(&work.twin, goals[1])];
            let [low, high] = quantize_single(
                work.twin.tables,
                &mut fields,
                luminances,
                ideal.compensation[0][1],
            );
            let decoded =
                [Ints([low, low, low, goals[0][3]]), Ints([high, high, high, goals[1][3]])];
            ((fields, decoded), work.int(if is_mode_2 { 2 } else { 3 }))
        };
        fields.is_valid = fields.is_valid & is_allowed;
        offer_fields(work, block, ideal, &mut best, &fields, cem, decoded);
    }
    best.values = [best.values[0] | alphas[0], best.values[1] | alphas[1]];
    best
}
