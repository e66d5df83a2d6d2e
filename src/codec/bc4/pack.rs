//! Gives each texel its nearest value, and turns the result into a block's 64 bits.
//!
//! The order of the endpoints is the mode: a larger first endpoint means seven steps. Indices 0 and
//! 1 are the endpoints, and the next ones run from the first to the second. With five steps, 6 and
//! 7 are the ends of the scale, which win a tie.

use super::{
    ramp::{Ramp, open_position, quantizer_of},
    values::{UNIT, Values},
};
use crate::simd::{Float, Int, Mask, Simd, select};

/// 1 in each of eight indices.
const INDEX_ONES: i32 = 0x24_9249;

/// The indices of eight places. A place counts from the first endpoint, which is 0, to the second, which
/// is 7. With five steps that is 5 instead, 6 is the top of the scale and 7 its bottom.
#[inline(always)]
fn indices_of<S: Simd>(places: Int<S>, five: Mask<S>) -> Int<S> {
    let swapped = places ^ ((places & places >> 2 & five.then(INDEX_ONES)) << 1);
    let above_first = (swapped | swapped >> 1 | swapped >> 2) & INDEX_ONES;
    let second = swapped & swapped >> 1 & swapped >> 2 & INDEX_ONES;
    swapped + above_first + second - (second << 3)
}

#[inline(always)]
pub(super) fn pack_ramp<S: Simd>(
    values: &Values<S>,
    ramp: Ramp<S>,
    regresses: bool,
) -> [Int<S>; 2] {
    let zero = Float::splat(values.simd, 0.0);
    let five = ramp.steps.eq(5.0);
    let quantizer = quantizer_of(ramp);
    let bottom_cut = select(zero - 1.0, ramp.low * (UNIT / 2.0), five);
    let top_cut =
        select(zero + (values.top + 1.0), ramp.high.mul_add(UNIT, values.top) * 0.5, five);
    let mut each = values.texels;
    for place in &mut each {
        *place = open_position(quantizer, *place);
    }
    // The first ramp leaves no unsigned value half a step outside it.
    if regresses || values.signed {
        for place in &mut each {
            *place = place.clamp(0.0, ramp.steps);
        }
    }
    if five.any() {
        for t in 0..16 {
            each[t] = select(zero + 7.0, each[t], values.texels[t].gt(bottom_cut));
            each[t] = select(each[t], zero + 6.0, values.texels[t].ge(top_cut));
        }
    }
    // Eight places fill a float's 24 bits.
    let mut places = [zero; 2];
    for t in 0..16 {
        each[t].assert_below(8.0);
        places[t / 8] = each[t].mul_add((1 << (t % 8 * 3)) as f32, places[t / 8]);
    }
    let reversed = (!five).then(0xff_ffff);
    let halves = [
        indices_of(places[0].to_int() ^ reversed, five),
        indices_of(places[1].to_int() ^ reversed, five),
    ];
    let low = (ramp.low.to_int() - 127 * i32::from(values.signed)) & 255;
    let high = (ramp.high.to_int() - 127 * i32::from(values.signed)) & 255;
    let endpoints = select(high | low << 8, low | high << 8, five);
    [endpoints | halves[0] << 16, halves[0] >> 16 | halves[1] << 8]
}
