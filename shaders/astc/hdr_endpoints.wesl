// Quantises a partition's endpoints for an HDR endpoint mode.
//
// Every sub-mode is tried, by filling in its `hdr_fields`. Colours here are on the 16-bit logarithmic
// scale.
//
// In: what `endpoints` solved, a mode and a quant level. Out: the best values, and what they decode to.

import package::astc::arithmetic::luminance_of;
import package::astc::endpoints::offer_endpoints;
import package::astc::hdr_fields::{
    BRIGHTEST, Fields, compensate, major_component, new_fields, quantize_field, quantize_single,
    swap_major,
};
import package::astc::hdr_texels::ALPHA_STEP;
import package::astc::memory::{block, load_hdr_base, load_hdr_unit};
import package::astc::quantize::quantize;
import package::astc::scales::{
    COLOR_BITS, COLOR_ONE, COMPENSATION_BITS, FINE_BITS, FINE_MAX, FULL_COMPENSATION,
};
import package::astc::scratch::{
    COMPENSATION, GOAL, HDR_GOAL_BIAS, IDEAL, WEIGHT_MOMENTS, load_alphas, load_channel,
    load_hdr_goal, load_hdr_goal_channel, load_pair, store_alphas, store_pair,
};
import package::astc::tables::{
    ALPHA_SUBMODES, LUMINANCE_SUBMODES, QuantTable, RGB_SUBMODES, SCALE_SUBMODES,
};
import package::common::color::Color;
import package::common::math::{WORST, quotient};

// Takes what a sub-mode's fields decode to back to the block's bytes, adds alpha, and offers the result.
fn offer_fields(least_error: ptr<function, i32>, fields: Fields, cem: i32, low: Color, high: Color) {
    const FACTOR_BITS = 16u;
    let factor = quotient(COLOR_ONE << FACTOR_BITS, load_hdr_unit());
    // Endpoints this far from the block's values would overflow, and are of no use.
    let limit = load_hdr_unit() * 1000;
    var is_valid = fields.is_valid;
    var decoded = array(Color(), Color());
    @unroll for (var c = 0; c < 4; c++) {
        let both = select(vec2(low[c], high[c]), load_hdr_goal_channel(3), c == 3);
        let above_base = clamp(both, vec2(0), vec2(BRIGHTEST)) - load_hdr_base(c);
        is_valid &= all(abs(above_base) < vec2(limit));
        let colors = (clamp(above_base, vec2(-limit), vec2(limit)) * factor + (1i << (FACTOR_BITS - 1u))) >> vec2(FACTOR_BITS);
        decoded[0][c] = colors.x;
        decoded[1][c] = colors.y;
    }
    offer_endpoints(least_error, fields.values | (load_alphas() << vec2(24u)), cem, decoded[0], decoded[1], is_valid);
}

// Sub-modes 0 to 7 of mode 11, which is also the colour of modes 14 and 15. The fields are the
// specification's a, c, b0, b1, d0 and d1: the high endpoint's major component, and then differences.
fn quantize_rgb(least_error: ptr<function, i32>, quant: QuantTable, submode: i32, cem: i32) {
    let major = major_component(load_hdr_goal()[1]);
    let channels = swap_major(Color(0, 1, 2, 3), major);
    var fields = new_fields(RGB_SUBMODES + submode, quant, (major << 3u) | submode);
    var low = Color();
    var high = Color();
    let major_goals = load_hdr_goal_channel(major);
    high.r = quantize_field(&fields, 0, major_goals.y, false);
    let major_low = compensate(major_goals.x, load_channel(COMPENSATION, major).y, high.r - major_goals.y);
    // Field c, by which the major component falls to the low endpoint.
    let fall = quantize_field(&fields, 1, high.r - major_low, false);
    low.r = high.r - fall;
    @unroll for (var c = 1; c < 3; c++) {
        high[c] = high.r - quantize_field(&fields, 1 + c, high.r - load_hdr_goal_channel(channels[c]).y, false);
    }
    @unroll for (var c = 1; c < 3; c++) {
        let goals = load_hdr_goal_channel(channels[c]);
        let wanted_d = high[c] - fall - compensate(goals.x, load_channel(COMPENSATION, channels[c]).y, high[c] - goals.y);
        low[c] = high[c] - fall - quantize_field(&fields, 3 + c, wanted_d, true);
    }
    offer_fields(least_error, fields, cem, swap_major(low, major), swap_major(high, major));
}

// The sub-mode of mode 11 that holds both endpoints directly, and so never fails.
fn quantize_rgb_direct(least_error: ptr<function, i32>, quant: QuantTable, cem: i32) {
    var fields = new_fields(RGB_SUBMODES + 8, quant, 8);
    var low = Color();
    var high = Color();
    @unroll for (var c = 0; c < 3; c++) {
        let goals = load_hdr_goal_channel(c);
        high[c] = quantize_field(&fields, 2 * c + 1, goals.y, false);
        low[c] = quantize_field(&fields, 2 * c, compensate(goals.x, load_channel(COMPENSATION, c).y, high[c] - goals.y), false);
    }
    offer_fields(least_error, fields, cem, low, high);
}

// Mode 7: the high endpoint, and a scale by which every channel falls to the low one. Green and blue are
// differences from the major component, except in sub-mode 5.
fn quantize_rgb_scale(least_error: ptr<function, i32>, quant: QuantTable, submode: i32) {
    let goals = load_hdr_goal();
    let span = goals[1] - goals[0];
    let fall = max(luminance_of(span), 0);
    // The line with that fall through the partition's mean colour.
    let goal = goals[1] + (((fall - span) * (FINE_MAX - load_pair(WEIGHT_MOMENTS)[0])) >> vec4(FINE_BITS));
    let major = select(major_component(goal), 0, submode == 5);
    let mode_bits = select(major + select(15, 12, submode == 4), (major << 2u) | submode, submode < 4);
    var fields = new_fields(SCALE_SUBMODES + submode, quant, mode_bits);
    var high = swap_major(goal, major);
    high.r = quantize_field(&fields, 0, high.r, false);
    @unroll for (var c = 1; c < 3; c++) {
        let value = quantize_field(&fields, c, select(high.r - high[c], high[c], submode == 5), false);
        high[c] = select(high.r - value, value, submode == 5);
    }
    high = swap_major(high, major);
    let extra_fall = (luminance_of(high - goal) * (load_channel(COMPENSATION, 1).y + FULL_COMPENSATION)) >> COMPENSATION_BITS;
    let scale = quantize_field(&fields, 3, fall + extra_fall, false);
    offer_fields(least_error, fields, 7, high - scale, high);
}

// The alpha of modes 14 and 15: its two values, and what they decode to.
fn quantize_alpha(quant: QuantTable, goals: vec2<i32>) -> vec4<i32> {
    // In mode 14 alpha is linear, and a byte is ALPHA_STEP, which is twice COLOR_ONE.
    let values = vec2(quantize(quant, goals.x >> 1u, 0, 255), quantize(quant, goals.y >> 1u, 0, 255));
    var best = vec4(values, values * ALPHA_STEP);
    var least_distance = WORST;
    for (var submode = 0; submode < select(0, 4, block.hdr_alpha); submode++) {
        var fields = new_fields(ALPHA_SUBMODES + submode, quant, submode);
        let decoded = quantize_single(&fields, goals, load_channel(COMPENSATION, 3).x);
        let off = abs(decoded.x - goals.x) + abs(decoded.y - goals.y);
        if fields.is_valid && off < least_distance {
            best = vec4(fields.values, decoded);
            least_distance = off;
        }
    }
    return best;
}

// Ideal endpoints on the logarithmic scale. Less than one of the block's bytes from black is black.
fn ideal_on_scale(c: i32) -> vec2<i32> {
    let unit = load_hdr_unit();
    let both = load_hdr_base(c) + ((load_channel(IDEAL, c) * unit + COLOR_ONE / 2) >> vec2(COLOR_BITS));
    return select(vec2(0), min(both, vec2(BRIGHTEST)), both >= vec2(unit));
}

// Quantises the endpoints for `cem`. If `may_change`, mode 2 may become mode 3. Returns the error that
// they add, which is WORST if no sub-mode was valid.
fn quantize_endpoints(quant: QuantTable, cem: i32, may_change: bool) -> i32 {
    // Alpha is quantised first, and its goal becomes what it decodes to.
    var alpha = vec4(0, 0, ideal_on_scale(3));
    if cem >= 14 {
        alpha = quantize_alpha(quant, alpha.zw);
    }
    store_alphas(alpha.xy);
    let red_green = vec4(ideal_on_scale(0), ideal_on_scale(1)) - HDR_GOAL_BIAS;
    let blue_alpha = vec4(ideal_on_scale(2), clamp(alpha.zw, vec2(0), vec2(BRIGHTEST))) - HDR_GOAL_BIAS;
    store_pair(GOAL, Color(red_green.xz, blue_alpha.xz), Color(red_green.yw, blue_alpha.yw));

    var least_error = WORST;
    if cem >= 11 {
        for (var submode = 0; submode < 8; submode++) {
            quantize_rgb(&least_error, quant, submode, cem);
        }
        quantize_rgb_direct(&least_error, quant, cem);
    } else if cem == 7 {
        for (var submode = 0; submode < 6; submode++) {
            quantize_rgb_scale(&least_error, quant, submode);
        }
    } else if cem == 2 {
        // The two sub-modes of mode 3, and then mode 2.
        for (var submode = select(2, 0, may_change); submode < 3; submode++) {
            var fields = new_fields(LUMINANCE_SUBMODES + submode, quant, submode);
            let goals = load_hdr_goal();
            let luminances = vec2(luminance_of(goals[0]), luminance_of(goals[1]));
            let decoded = quantize_single(&fields, luminances, load_channel(COMPENSATION, 1).x);
            offer_fields(&least_error, fields, select(3, 2, submode == 2), Color(decoded.x), Color(decoded.y));
        }
    }
    return least_error;
}
