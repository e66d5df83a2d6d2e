// The few block modes of `instant` and `realtime`, and the tables that go with them.
//
// A block has one endpoint mode, which follows from its texels: whether they are opaque, and whether they
// are grey. For each endpoint mode the host lists one block mode for `instant`, and at 4×4 seven for
// `realtime`.

import package::dispatch::job::tables;

const INSTANT_MODES_AT: u32 = constants::INSTANT_MODES_AT;
const REALTIME_MODES_AT: u32 = constants::REALTIME_MODES_AT;
const NEAREST_VALUES_AT: u32 = constants::NEAREST_VALUES_AT;

// A block mode's own 11 bits, the steps of its weights in 5, its colour quant level in 5, and the bits of
// all its weights.
alias QuickMode = u32;

// Luminance, luminance and alpha, RGB and RGBA have the rows 0 to 3. HDR's RGB and RGBA follow.
fn mode_row(cem: u32) -> u32 {
    return (cem >> 2u) + select(0u, 2u, (cem == 11u) | (cem >= 14u));
}

fn instant_mode(cem: u32) -> QuickMode {
    return tables[INSTANT_MODES_AT + mode_row(cem)];
}

fn realtime_mode(cem: u32, number: u32) -> QuickMode {
    return tables[REALTIME_MODES_AT + 16u * mode_row(cem) + number];
}

// For a mode of `realtime`: the share of the scatter along its lines that its weights leave as error, in
// 4096ths, and what rounding its endpoints adds.
fn mode_costs(cem: u32, number: u32) -> vec2<f32> {
    let word = realtime_mode(cem, number + 8u);
    return vec2<f32>(vec2(word & 0xffffu, word >> 16u));
}

fn weight_steps(mode: QuickMode) -> u32 {
    return (mode >> 11u) & 31u;
}

fn color_level(mode: QuickMode) -> u32 {
    return (mode >> 16u) & 31u;
}

// The endpoint value nearest to `wanted`, which lies from 0 to 255. Its code is in byte 1.
fn nearest_value(mode: QuickMode, wanted: f32) -> u32 {
    let halves = bitcast<u32>(floor(wanted * 2.0) + 0x1p23f) & 511u;
    return tables[NEAREST_VALUES_AT + 512u * color_level(mode) + halves];
}

// The codes of endpoints that `nearest_value` gave, a byte each, in the order that a block stores them.
// Those that `cem` lacks are 0.
fn endpoint_codes(cem: u32, even: vec4<u32>, odd: vec4<u32>) -> vec2<u32> {
    let pairs = (even >> vec4(8u)) | (odd & vec4(0xff00u));
    let alpha = select(0u, pairs.a << 16u, (cem & 4u) != 0u);
    return select(vec2(pairs.r | alpha, 0u), vec2(pairs.r | (pairs.g << 16u), pairs.b | alpha), cem >= 8u);
}
