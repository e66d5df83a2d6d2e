// The HDR side of `instant` and `realtime`: a block's texels, its endpoint mode, and its endpoints.
//
// As in `hdr_texels`, the texels become bytes that span the block's own range of logarithms. The endpoint
// mode is 11, or with alpha 14 or 15, and each line takes the finest sub-mode that holds it.

import package::astc::hdr_fields::{
    BRIGHTEST, Fields, compensate, major_component, new_fields, quantize_field, quantize_single,
    swap_major,
};
import package::astc::hdr_texels::{ALPHA_STEP, HALF_ONE, halves_of, to_scale};
import package::astc::quantize::quantize;
import package::astc::quick_modes::{QuickMode, color_level, endpoint_codes};
import package::astc::quick_pack::Rounded;
import package::astc::tables::{
    ALPHA_SUBMODES, QuantTable, RGB_SUBMODES, code_of, color_quant_table,
};
import package::astc::vectors::largest_of;
import package::common::color::{Color, Vector};
import package::common::exact::floor_quotient;
import package::common::load_halves::load_halves;
import package::common::math::bytes_of;
import package::dispatch::block::{BLOCK_WIDTH, TEXELS, row_position};
import package::drivers::registers::texel_shifts;
import package::quick::fit::IdealLine;
import package::quick::scatter::Moments;
import package::quick::texels::{CommonBits, word_of_floats};
import package::source::read::source_halves;

// For each sub-mode of mode 11, the bits that its fields b, c and d reach on the 12-bit scale, a hex digit
// each. The finest comes last.
const SUBMODE_REACHES: array<i32, 8> = constants::SUBMODE_REACHES;

const IS_4X4: bool = constants::IS_4X4;

// A block's least half floats, and how its bytes stand for the logarithmic scale: as `base + unit × byte`.
struct HdrRange {
    least: vec2<u32>,
    base: vec2<u32>,
    unit: f32,
    is_constant: bool,
    cem: u32,
}
var<private> hdr_range: HdrRange;

// The texels are needed twice, and at 4×4 they fit the registers.
var<private> kept_halves: array<vec2<u32>, 16>;

fn row_halves(x: u32, row: u32) -> Color {
    @if(IS_4X4) return halves_of(kept_halves[4u * row + x] >> texel_shifts(4u * row + x).xx);
    @else {
        let at = row_position(x, row);
        return halves_of(vec2(source_halves(at, 0u), source_halves(at, 1u)));
    }
}

fn pack_halves(halves: Color) -> vec2<u32> {
    return vec2<u32>(halves.rb) | (vec2<u32>(halves.ga) << vec2(16u));
}

fn range_base() -> Color {
    return Color((hdr_range.base.xxyy >> vec4(0u, 16u, 0u, 16u)) & vec4(0xffffu));
}

fn scan_row(least: ptr<function, Color>, most: ptr<function, Color>, row: u32) {
    @unroll for (var x = 0u; x < BLOCK_WIDTH; x++) {
        let halves = row_halves(x, row);
        *least = min(*least, halves);
        *most = max(*most, halves);
    }
}

// It must come before the other functions.
fn scan_block() {
    var least = Color(0x7fff);
    var most = Color();
    @if(IS_4X4) kept_halves = load_halves();
    @if(IS_4X4) @unroll for (var row = 0u; row < 4u; row++) {
        scan_row(&least, &most, row);
    }
    @else @at_least_once for (var row = 0u; row < u32(TEXELS / BLOCK_WIDTH); row++) {
        scan_row(&least, &most, row);
    }
    let hdr_alpha = most.a > HALF_ONE;
    let base = to_scale(least, hdr_alpha);
    let unit = max(floor_quotient(f32(largest_of(to_scale(most, hdr_alpha) - base) + 254), 255.0), 4.0);
    let cem = select(14u + u32(hdr_alpha), 11u, (least.a == HALF_ONE) & (most.a == HALF_ONE));
    hdr_range = HdrRange(pack_halves(least), pack_halves(base), unit, all(least == most), cem);
}

// Values of the scale as bytes, which need not lie from 0 to 255.
fn to_bytes(color: Color) -> Vector {
    let tops = Vector(color - range_base()) + floor(hdr_range.unit * 0.5);
    let first = vec2(floor_quotient(tops.r, hdr_range.unit), floor_quotient(tops.g, hdr_range.unit));
    return Vector(first, floor_quotient(tops.b, hdr_range.unit), floor_quotient(tops.a, hdr_range.unit));
}

// Texel `x` of a row, as bytes.
fn stored_word(x: u32, row: u32) -> u32 {
    return word_of_floats(to_bytes(to_scale(row_halves(x, row), hdr_range.cem == 15u)));
}

fn is_constant(bits: CommonBits) -> bool {
    return hdr_range.is_constant;
}

// The block of a constant colour.
fn void_extent(bits: CommonBits) -> vec4<u32> {
    return vec4(0xfffffffcu, 0xffffffffu, hdr_range.least);
}

// Whether bytes of 0 stand for black.
fn reaches_black() -> bool {
    return all(range_base().rgb == vec3(0));
}

fn block_cem(bits: CommonBits, moments: Moments) -> u32 {
    return hdr_range.cem;
}

// The rows of `quick_modes` for RGB and RGBA. Two more have only modes with 256 levels of endpoint values,
// without which blue cannot be black beside a bright colour, and the alpha of mode 15 is coarse.
fn mode_row(cem: u32) -> u32 {
    return select(4u, 6u, (cem == 15u) | reaches_black()) + u32(cem != 11u);
}

// An ideal endpoint on the scale. Less than one of the block's bytes from black is black.
fn goal_of(end: Vector) -> Color {
    let goal = range_base() + Color(end * hdr_range.unit);
    return select(Color(), min(goal, Color(BRIGHTEST)), goal >= Color(i32(hdr_range.unit)));
}

// The last sub-mode whose fields reach, or 8, which holds both endpoints directly. Red is the major component.
fn choose_submode(low: Color, high: Color) -> i32 {
    let fall = high.r - low.r;
    let differences = abs(high.gb - low.gb - fall);
    let needed = vec3(high.r - min(high.g, high.b), fall, max(differences.x, differences.y));
    var submode = 8;
    @unroll for (var n = 0; n < 8; n++) {
        const REACH = vec3(16i) << ((vec3(u32(SUBMODE_REACHES[n])) >> vec3(8u, 4u, 0u)) & vec3(15u));
        submode = select(submode, n, all(needed < REACH));
    }
    return submode;
}

// Mode 11. `high` has the largest component of both endpoints, and both become what they decode to.
fn round_rgb(quant: QuantTable, low: ptr<function, Color>, high: ptr<function, Color>, compensation: i32) -> Fields {
    let largest = major_component(*high);
    let submode = choose_submode(swap_major(*low, largest), swap_major(*high, largest));
    let is_direct = submode == 8;
    let major = select(largest, 0, is_direct);
    let goals = array(swap_major(*low, major), swap_major(*high, major));
    var fields = new_fields(RGB_SUBMODES + submode, quant, select((major << 3u) | submode, 8, is_direct));
    // The fields a, c, b0, b1, d0 and d1, or directly each channel's low and then its high endpoint.
    let a = quantize_field(&fields, 0, select(goals[1].r, goals[0].r, is_direct), false);
    let major_low = compensate(goals[0].r, compensation, a - goals[1].r);
    let c = quantize_field(&fields, 1, select(a - major_low, goals[1].r, is_direct), false);
    let b0 = quantize_field(&fields, 2, select(a - goals[1].g, goals[0].g, is_direct), false);
    let b1 = quantize_field(&fields, 3, select(a - goals[1].b, goals[1].g, is_direct), false);
    let green_low = compensate(goals[0].g, compensation, a - b0 - goals[1].g);
    let d0 = quantize_field(&fields, 4, select(a - b0 - c - green_low, goals[0].b, is_direct), !is_direct);
    let blue_low = compensate(goals[0].b, compensation, a - b1 - goals[1].b);
    let d1 = quantize_field(&fields, 5, select(a - b1 - c - blue_low, goals[1].b, is_direct), !is_direct);
    let bright = a - vec3(0, b0, b1);
    *low = swap_major(Color(select(bright - c - vec3(0, d0, d1), vec3(a, b0, d0), is_direct), goals[0].a), major);
    *high = swap_major(Color(select(bright, vec3(c, b1, d1), is_direct), goals[1].a), major);
    return fields;
}

// The two values of alpha in mode 14 or 15, and what they decode to.
fn round_alpha(quant: QuantTable, goals: vec2<i32>) -> vec4<i32> {
    // In mode 14 alpha is linear, and a byte is ALPHA_STEP, which is twice COLOR_ONE.
    let values = vec2(quantize(quant, goals.x >> 1u, 0, 255), quantize(quant, goals.y >> 1u, 0, 255));
    // The offsets of sub-modes 1 and 0 reach one stop and four stops. Sub-mode 2 needs too many levels.
    let rise = abs(goals.y - goals.x);
    let submode = select(i32(rise < 2048), 3, rise >= 8192);
    var fields = new_fields(ALPHA_SUBMODES + submode, quant, submode);
    let decoded = quantize_single(&fields, goals, 0);
    return select(vec4(values, values * ALPHA_STEP), vec4(fields.values, decoded), hdr_range.cem == 15u);
}

fn codes_of(quant: QuantTable, values: i32) -> vec4<u32> {
    let bytes = bytes_of(bitcast<u32>(values));
    let codes = Color(code_of(quant, bytes.r), code_of(quant, bytes.g), code_of(quant, bytes.b), code_of(quant, bytes.a));
    return vec4<u32>(codes) << vec4(8u);
}

fn round_endpoints(ideal: IdealLine, mode: QuickMode, cem: u32) -> Rounded {
    let goals = array(goal_of(ideal.low), goal_of(ideal.high));
    let swaps = largest_of(goals[0].rgbb) > largest_of(goals[1].rgbb);
    var low = select(goals[0], goals[1], swaps);
    var high = select(goals[1], goals[0], swaps);
    let quant = color_quant_table(i32(color_level(mode)));
    // Half of an endpoint's rounding is what the other makes up for if the texels are spread evenly.
    var values = round_rgb(quant, &low, &high, 128).values;
    if cem != 11u {
        let alpha = round_alpha(quant, vec2(low.a, high.a));
        values |= alpha.xy << vec2(24u);
        low.a = alpha.z;
        high.a = alpha.w;
    }
    return Rounded(
        clamp(to_bytes(clamp(low, Color(), Color(BRIGHTEST))), Vector(-128.0), Vector(383.0)),
        clamp(to_bytes(clamp(high, Color(), Color(BRIGHTEST))), Vector(-128.0), Vector(383.0)),
        endpoint_codes(cem, codes_of(quant, values.x), codes_of(quant, values.y)),
    );
}
