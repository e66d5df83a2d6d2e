// Gives each texel its nearest value, and turns the result into a block's 64 bits.
//
// The order of the endpoints is the mode: a larger first endpoint means seven steps. Indices 0 and
// 1 are the endpoints, and the next ones run from the first to the second. With five steps, 6 and
// 7 are the ends of the scale, which win a tie.

import package::bc4::parameters::{REGRESSES, SIGNED};
import package::bc4::ramp::{Quantizer, Ramp, open_position, quantizer_of};
import package::bc4::values::{TOP, UNIT, values};

// 1 in each of eight indices.
const INDEX_ONES: u32 = 0x249249u;

// The indices of eight places. A place counts from the first endpoint, which is 0, to the second, which
// is 7. With five steps that is 5 instead, 6 is the top of the scale and 7 its bottom.
fn indices_of(places: u32, five: bool) -> u32 {
    let swapped = places ^ ((places & (places >> 2u) & select(0u, INDEX_ONES, five)) << 1u);
    let above_first = (swapped | (swapped >> 1u) | (swapped >> 2u)) & INDEX_ONES;
    let second = swapped & (swapped >> 1u) & (swapped >> 2u) & INDEX_ONES;
    return swapped + above_first + second - (second << 3u);
}

// The places of texels `t` and `t` + 8, where those of seven steps still count from the low endpoint. A
// value past one of the two `cuts` goes to that end of the scale.
fn places_of(ramp: Ramp, quantizer: Quantizer, cuts: vec2<f32>, t: i32) -> vec2<f32> {
    let pair = vec2(values[t], values[t + 8]);
    var positions = vec2(open_position(quantizer, pair.x), open_position(quantizer, pair.y));
    // The first ramp leaves no unsigned value half a step outside it.
    @if(REGRESSES || SIGNED) positions = clamp(positions, vec2(0.0), vec2(ramp.steps));
    return select(select(vec2(7.0), positions, pair > cuts.xx), vec2(6.0), pair >= cuts.yy);
}

fn pack_ramp(ramp: Ramp) -> vec2<u32> {
    let five = ramp.steps == 5.0;
    let quantizer = quantizer_of(ramp);
    let cuts = select(vec2(-1.0, TOP + 1.0), vec2(ramp.low * UNIT, ramp.high * UNIT + TOP) * 0.5, five);
    // Eight places fill a float's 24 bits.
    var places = vec2(0.0);
    @unroll for (var t = 0; t < 8; t++) {
        places = places * 8.0 + places_of(ramp, quantizer, cuts, 7 - t);
    }
    let reversed = vec2<u32>(places) ^ vec2(select(0xffffffu, 0u, five));
    let halves = vec2(indices_of(reversed.x, five), indices_of(reversed.y, five));
    let low = u32(i32(ramp.low) - 127 * i32(SIGNED)) & 255u;
    let high = u32(i32(ramp.high) - 127 * i32(SIGNED)) & 255u;
    let endpoints = select(high | (low << 8u), low | (high << 8u), five);
    return vec2(endpoints | (halves[0] << 16u), (halves[0] >> 16u) | (halves[1] << 8u));
}
