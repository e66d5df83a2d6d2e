// Fits one line: a range fit gives the first indices, and least squares the ideal endpoints. Once a codec
// has rounded those, each texel takes the index nearest to its projection between them.
//
// In: a subset, an axis and the steps of its indices, at most 31. Out: endpoints, and then indices.

import package::common::color::Vector;
import package::common::exact::{
    floor_quotient, inverse_power, nearest_bits, normalizer, reciprocal,
};
import package::common::moments::is_member;
import package::drivers::registers::unpack_floats;
import package::quick::texels::{HAS_WEIGHTS, error_shares, member_color, texel_color};

// Whether a line can have only some of the texels.
const HAS_SUBSETS: bool = constants::HAS_SUBSETS;

// Over a subset's texels x and their indices i: n, Σx, Σi, Σi² and Σix.
struct Sums {
    count: f32,
    colors: Vector,
    total: f32,
    squares: f32,
    products: Vector,
}

struct IdealLine {
    // In 16ths, from 0 to 255.
    low: Vector,
    high: Vector,
    // How far the high endpoint should move against the low one's rounding, in 16ths: from 0 to 32.
    compensation: Vector,
}

fn add_index(sums: ptr<function, Sums>, members: u32, t: u32, place: f32) {
    @if(HAS_SUBSETS) let color = member_color(members, t);
    @else let color = texel_color(t);
    let index = select(0.0, floor(place), !HAS_SUBSETS || is_member(members, t));
    @if(HAS_SUBSETS) (*sums).colors += color;
    (*sums).total += index;
    (*sums).squares += index * index;
    (*sums).products += color * index;
}

// A texel's projection. If the texel is a member, `range` grows to hold it.
fn project(range: ptr<function, vec2<f32>>, members: u32, t: u32, axis: Vector) -> f32 {
    let projection = dot(texel_color(t), axis);
    let both = select(*range, vec2(projection), !HAS_SUBSETS || is_member(members, t));
    *range = vec2(min((*range).x, both.x), max((*range).y, both.y));
    return projection;
}

// Without subsets, `colors` is the sum of all texels, and otherwise 0.
fn first_sums(members: u32, colors: Vector, axis: Vector, steps: f32) -> Sums {
    var along = array<f32, 16>();
    var range = vec2(32768.0, -32768.0);
    @unroll for (var t = 0u; t < 16u; t++) {
        along[t] = project(&range, members, t, axis);
    }
    // The indices' ends lie an eighth of a step inside the range. A projection has 15 bits, and the scale 8.
    let scale = nearest_bits((steps + 0.25) * reciprocal(max(range.y - range.x, 16.0)), 8u);
    let bias = 0.375 - range.x * scale;
    var sums = Sums(f32(countOneBits(members)), colors, 0.0, 0.0, Vector());
    @unroll for (var t = 0u; t < 16u; t++) {
        add_index(&sums, members, t, along[t] * scale + bias);
    }
    return sums;
}

// `exact::nearest_bits` of each channel.
fn shorten(values: Vector, bits: u32) -> Vector {
    let raised = bitcast<vec4<u32>>(values) + (1u << (23u - bits));
    return bitcast<Vector>(raised & vec4(0xffffffffu << (24u - bits)));
}

// Every product is of two values of at most 13 and 11 bits, or 12 and 12.
fn least_squares(sums: Sums, steps: f32) -> IdealLine {
    let inverse_count = reciprocal(sums.count);
    let inverse_spread = reciprocal(max(sums.count * sums.squares - sums.total * sums.total, 1.0));
    let moments = sums.products * sums.count - sums.colors * sums.total;
    let below = nearest_bits(sums.total * inverse_count, 12u) * 16.0;
    let above = nearest_bits((sums.count * steps - sums.total) * inverse_count, 12u) * 16.0;
    let slopes = shorten(shorten(moments, 13u) * inverse_spread, 12u);
    let mean = floor(sums.colors * inverse_count * 16.0 + 0.5);
    let low = clamp(mean - floor(slopes * below), Vector(), Vector(4080.0));
    let high = clamp(mean + floor(slopes * above), Vector(), Vector(4080.0));
    // It is Σi(steps − i) over Σi². A subset of one colour gets the most, to reach values between codes.
    let sixteenths = floor_quotient(16.0 * (sums.total * steps + 3.0), sums.squares + 1.0);
    return IdealLine(low / 16.0, high / 16.0, Vector(clamp(sixteenths - 16.0, 0.0, 32.0)));
}

// Where the high endpoint should go, once the low one is rounded to `low`. It is in 16ths, from 0 to 255.
fn compensated_high(line: IdealLine, low: Vector) -> Vector {
    let moved = floor((low - line.low) * line.compensation) / 16.0;
    return clamp(line.high - moved, Vector(), Vector(255.0));
}

fn index_of(t: u32, slopes: Vector, bias: f32, steps: f32) -> f32 {
    let terms = texel_color(t) * slopes;
    // The bias comes first, so that each product fuses with a sum.
    return floor(clamp(bias + terms.r + terms.g + terms.b + terms.a, 0.0, steps));
}

// The index of every texel. The endpoints are whole, from −128 to 383, and only `channels` count.
fn nearest_indices(low: Vector, high: Vector, channels: Vector, steps: f32) -> array<f32, 16> {
    let span = (high - low) * channels;
    @if(HAS_WEIGHTS) let weighted = floor(span * unpack_floats(error_shares, 0u) / 8.0 + 0.5);
    @else let weighted = span;
    let factor = nearest_bits(steps * reciprocal(max(dot(weighted, span), 1.0)), 11u);
    // The slopes are cut to 11 bits of the steepest, so that a dot product with bytes is exact.
    let sizes = abs(weighted);
    let power = normalizer(max(max(max(sizes.r, sizes.g), max(sizes.b, sizes.a)), 1.0) * factor, 11u);
    let slopes = floor(weighted * (factor * power)) * inverse_power(power);
    let bias = 0.5 - dot(low, slopes);
    var indices = array<f32, 16>();
    @unroll for (var t = 0u; t < 16u; t++) {
        indices[t] = index_of(t, slopes, bias, steps);
    }
    return indices;
}

// A subset's indices, and 0 for the other texels. Each value has two, `spacing` bits apart.
fn index_pairs(indices: array<f32, 16>, members: u32, spacing: u32) -> array<f32, 8> {
    var own = indices;
    @if(HAS_SUBSETS) @unroll for (var t = 0u; t < 16u; t++) {
        own[t] = select(0.0, indices[t], is_member(members, t));
    }
    var pairs = array<f32, 8>();
    @unroll for (var n = 0u; n < 8u; n++) {
        pairs[n] = own[2u * n + 1u] * f32(1u << spacing) + own[2u * n];
    }
    return pairs;
}
