// Fills in the fields of an HDR endpoint mode's sub-mode.
//
// The fields are rounded one after another, each measured from what the earlier ones decode to, so
// rounding does not add up. Colours here are on the 16-bit logarithmic scale, which is the
// specification's 12-bit scale with 4 fraction bits.

import package::astc::quantize::quantize;
import package::astc::scales::{COLOR_BITS, COLOR_ONE, COMPENSATION_BITS};
import package::astc::tables::{
    ALPHA_SUBMODES, LUMINANCE_SUBMODES, MODE_BITS_AT, QuantTable, field_shape, variable_bit_sources,
};
import package::common::color::Color;

// The top of the scale.
const BRIGHTEST = 0xfff0;

// The endpoint values of a sub-mode, while its fields are filled in.
struct Fields {
    // Its number in the tables' list.
    submode: i32,
    quant: QuantTable,
    // The bits that name the sub-mode and the high bits of the fields so far; see `tables::FieldShape`.
    variable_bits: i32,
    // The even and the odd values.
    values: vec2<i32>,
    // Whether the quant level had a value with the right top bits for every field.
    is_valid: bool,
}

// `mode_bits` is the bits that name the sub-mode and the major component.
fn new_fields(submode: i32, quant: QuantTable, mode_bits: i32) -> Fields {
    return Fields(submode, quant, mode_bits << MODE_BITS_AT, vec2(0), true);
}

// Stores the nearest that a field can come to `goal`, and returns what that decodes to.
fn quantize_field(fields: ptr<function, Fields>, field: i32, goal: i32, has_sign: bool) -> i32 {
    let shape = field_shape((*fields).submode, field);
    // The goal in the field's own steps, and its high bits, which are stored exactly.
    let least = select(0, -(1i << shape.bits) >> 1u, has_sign);
    let steps = clamp(goal >> shape.power, least * COLOR_ONE, (least + (1i << shape.bits) - 1) * COLOR_ONE);
    let high = (steps + COLOR_ONE / 2) >> (COLOR_BITS + shape.low_bits);
    (*fields).variable_bits |= (high & ((1i << (shape.bits - shape.low_bits)) - 1)) << shape.high_bits_at;
    // The top of this field's value is other fields' bits, which quantising must not change.
    let sources = variable_bit_sources((*fields).submode, field);
    var top = 0;
    @unroll for (var bit = 3u; bit < 8u; bit++) {
        top |= (((*fields).variable_bits >> ((sources >> (5u * (bit - 3u))) & 31u)) & 1) << bit;
    }
    let value_to_field = (high << shape.low_bits) - top;
    let value = quantize((*fields).quant, steps - value_to_field * COLOR_ONE, top, top + (1i << shape.low_bits) - 1);
    (*fields).is_valid &= (value >> shape.low_bits) == (top >> shape.low_bits);
    (*fields).values |= select(vec2(value, 0), vec2(0, value), (field & 1) == 1) << vec2(u32(field >> 1u) * 8u);
    return (value + value_to_field) << (shape.power + COLOR_BITS);
}

// Swaps red with the major component.
fn swap_major(color: Color, major: i32) -> Color {
    return select(select(color, color.grba, major == 1), color.bgra, major == 2);
}

// The largest of red, green and blue.
fn major_component(color: Color) -> i32 {
    return select(i32(color.g > color.r), 2, color.b > max(color.r, color.g));
}

// Where one endpoint should go, once the other is off by `residual`. Black stays black.
fn compensate(goal: i32, compensation: i32, residual: i32) -> i32 {
    return select(0, goal - ((residual * compensation) >> COMPENSATION_BITS), goal > 0);
}

// One channel as a base and an offset, or directly: modes 3 and 2, or the alpha of mode 15. Returns the
// two endpoints.
fn quantize_single(fields: ptr<function, Fields>, goals: vec2<i32>, compensation: i32) -> vec2<i32> {
    let is_alpha = (*fields).submode >= ALPHA_SUBMODES;
    let is_direct = (*fields).submode == LUMINANCE_SUBMODES + 2 || (*fields).submode == ALPHA_SUBMODES + 3;
    let low = quantize_field(fields, 0, goals.x, false);
    let goal = compensate(goals.y, compensation, low - goals.x);
    // Mode 2 decodes differently if its values fall.
    let direct_goal = select(max(goal, low), goal, is_alpha);
    let value = quantize_field(fields, 1, select(goal - low, direct_goal, is_direct), is_alpha && !is_direct);
    return vec2(low, value + select(low, 0, is_direct));
}
