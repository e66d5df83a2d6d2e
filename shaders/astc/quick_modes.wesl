// The few block modes of `instant` and `realtime`, and the tables that go with them.
//
// A block has one endpoint mode, which follows from its texels: whether they are opaque, and whether they
// are grey. Each has a row of the tables, with one block mode for `instant`, and at 4×4 seven for
// `realtime`.

import package::dispatch::job::tables;

const INSTANT_MODES_AT: u32 = constants::INSTANT_MODES_AT;
const REALTIME_MODES_AT: u32 = constants::REALTIME_MODES_AT;
const NEAREST_VALUES_AT: u32 = constants::NEAREST_VALUES_AT;

// A block mode's own 11 bits, the steps of its weights in 5, its colour quant level in 5, and the bits of
// all its weights.
alias QuickMode = u32;

fn instant_mode(row: u32) -> QuickMode {
    return tables[INSTANT_MODES_AT + row];
}

fn realtime_mode(row: u32, number: u32) -> QuickMode {
    return tables[REALTIME_MODES_AT + 16u * row + number];
}

// For a mode of `realtime`: the share of the scatter along its lines that its weights leave as error, in
// 4096ths, and what rounding its endpoints adds.
fn mode_costs(row: u32, number: u32) -> vec2<f32> {
    let word = realtime_mode(row, number + 8u);
    return vec2(f32(word & 0xffffu), bitcast<f32>(word & 0xffff0000u));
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
