// One channel of a block, in 35ths of a code, where sevenths and fifths are both whole.
//
// Signed codes −127…127 count here as 0…254, and a source's 0…255 is spread over them.

import package::bc4::parameters::{SIGNED, SIGNED_SCALE};
import package::bc4::scales::SIGNED_SCALE_UNIT;
import package::common::exact::floor_quotient;

const UNIT: f32 = 35.0;
const TOP_CODE: f32 = select(255.0, 254.0, SIGNED);
const TOP: f32 = TOP_CODE * UNIT;

// The lowest and the highest of some values.
struct Extent {
    least: f32,
    most: f32,
}

var<private> values: array<f32, 16>;

// The signed scale has 16 bits, so its product with a byte is exact.
fn value_of(byte: f32) -> f32 {
    @if(SIGNED) return floor(byte * (SIGNED_SCALE / SIGNED_SCALE_UNIT) + 0.5);
    @else return byte * UNIT;
}

fn add_value(whole: Extent, byte: f32, t: i32) -> Extent {
    values[t] = value_of(byte);
    return Extent(min(whole.least, values[t]), max(whole.most, values[t]));
}

// Returns their extent.
fn gather_values(bytes: array<f32, 16>) -> Extent {
    var whole = Extent(TOP, 0.0);
    @unroll for (var t = 0; t < 16; t++) {
        whole = add_value(whole, bytes[t], t);
    }
    return whole;
}

// The code at or below a whole `value`.
fn code_below(value: f32) -> f32 {
    return floor_quotient(value, UNIT);
}

// How far a value is from the nearer end of the scale.
fn distance_to_end(value: f32) -> f32 {
    return min(value, TOP - value);
}

// Takes in texels 2`t` and 2`t` + 1. A gap is the bits of how far a value lies inside a bound, and a negative
// distance has the highest.
fn narrow(gaps: vec2<u32>, bounds: Extent, t: i32) -> vec2<u32> {
    let pair = vec2(values[2 * t], values[2 * t + 1]);
    let inside = bitcast<vec4<u32>>(vec4(pair - bounds.least, bounds.most - pair));
    return min(gaps, min(inside.xz, inside.yw));
}

// The extent of the values that are more than `margin` from both ends of the scale, or 0 to 0 if
// there are none.
fn inner_extent(margin: f32) -> Extent {
    // The least distance inside each bound. None is 0.
    let bounds = Extent(margin + 0.5, TOP - 0.5 - margin);
    var gaps = bitcast<vec2<u32>>(vec2(TOP));
    @unroll for (var t = 0; t < 8; t++) {
        gaps = narrow(gaps, bounds, t);
    }
    let extent = Extent(bounds.least + bitcast<f32>(gaps.x), bounds.most - bitcast<f32>(gaps.y));
    let any_inner = extent.least <= extent.most;
    return Extent(select(0.0, extent.least, any_inner), select(0.0, extent.most, any_inner));
}
