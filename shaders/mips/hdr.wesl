// Filters half floats, in linear light.
//
// The filter is always the box. It has no negative weight, so nothing rings around a sun, and every
// result lies between the values that make it. A sum is exact in 17 bits below the largest of them.
//
// A texel is two words, and each is filtered as if it were a texel of an image twice as wide. So
// the columns' taps count words, and only every other one has a weight. Alpha is a channel like
// the others.

import package::common::math::quotient;
import package::dispatch::mips::{
    begin_strip, end_strip, job, level, level_at, row_taps, slice_taps, tap_range, tap_weight,
};
import package::mips::parameters::{GUARD_BITS, STRIP, WEIGHT_BITS};
import package::source::read::source_halves;

// The product of three weights is at most 2^24, and keeps 12 fraction bits.
const PRODUCT_SCALE = 1.0 / f32(1u << (3u * WEIGHT_BITS - 12u));

// A denormal counts as the least exponent.
fn exponent_of(halves: vec2<i32>) -> vec2<i32> {
    return max((halves >> vec2(10u)) & vec2(31), vec2(1));
}

// Halves in units of the last guard bit at `exponents`.
fn aligned(halves: vec2<i32>, exponents: vec2<i32>) -> vec2<i32> {
    let size = (halves & vec2(0x7fff)) - ((exponent_of(halves) - 1) << vec2(10u));
    let shifted = (size << vec2(u32(GUARD_BITS))) >> vec2<u32>(exponents - exponent_of(halves));
    return select(shifted, -shifted, halves > vec2(0x7fff));
}

fn to_half(sum: i32, total: i32, exponent: i32) -> u32 {
    let mean = quotient(abs(sum) + (total >> 1u), total);
    let raise = clamp(10 + GUARD_BITS - firstLeadingBit(mean | 1), 0, exponent - 1);
    let mantissa = ((mean << u32(raise)) + (1i << u32(GUARD_BITS - 1))) >> u32(GUARD_BITS);
    let size = min(((exponent - raise - 1) << 10u) + mantissa, 0x7bff);
    return select(u32(size) | select(0u, 0x8000u, sum < 0), 0u, mantissa == 0);
}

// One word of the result. The first sweep finds the exponents, and the second sums.
fn filter_word(column: u32, row: u32, slice: u32) -> u32 {
    let ranges = array(tap_range(column), tap_range(row), tap_range(slice));
    var exponents = vec2(1);
    var sums = vec2(0);
    var total = 0;
    for (var sweep = 0; sweep < 2; sweep++) {
        for (var z = 0; z < ranges[2].y; z++) {
            for (var y = 0; y < ranges[1].y; y++) {
                let outer = tap_weight(slice, z) * tap_weight(row, y) * select(0.0, PRODUCT_SCALE, sweep == 1);
                let line = vec2<u32>(vec2(ranges[1].x + y, ranges[2].x + z));
                for (var x = 0; x < ranges[0].y; x += 2) {
                    let at = u32(ranges[0].x + x);
                    let word = source_halves(vec3(at / 2u, line), at % 2u);
                    let halves = vec2(i32(word & 0xffffu), i32(word >> 16u));
                    let weight = i32(outer * tap_weight(column, x) + 0.5);
                    exponents = max(exponents, exponent_of(halves));
                    sums += weight * aligned(halves, exponents);
                    total += weight;
                }
            }
        }
    }
    return to_half(sums.x, total, exponents.x) | (to_half(sums.y, total, exponents.y) << 16u);
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    let top = begin_strip(group, thread);
    for (var y = top.y; y < min(top.y + u32(STRIP), job.height) && top.x < job.width; y++) {
        level[level_at(top.x, y)] = filter_word(top.x, row_taps(y), slice_taps());
    }
    end_strip(thread);
}
