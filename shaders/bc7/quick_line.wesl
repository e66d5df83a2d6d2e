// Rounds a line's endpoints for `instant` and `realtime`, and gives its texels their indices.
//
// Each endpoint takes the p-bit that most of its channels lie nearer to. The low one is then rounded, and
// the high one makes up for that.
//
// In: ideal endpoints, and how a mode stores them. Out: the line as `pack` takes it.

import package::bc7::parameters::{NO_P_BITS, P_BIT_PER_SUBSET};
import package::common::color::Vector;
import package::common::exact::{inverse_power, nearest_bits};
import package::quick::fit::{IdealLine, compensated_high, index_pairs, nearest_indices};
import package::quick::texels::{CommonBits, is_opaque, is_transparent, word_of_floats};

// How a mode stores one line.
struct LineFormat {
    // 2 to the power of the bits of an endpoint's channel, with its p-bit.
    codes: f32,
    p_bits: i32,
    // 1 for each channel that the line has, and 0 for the others.
    channels: Vector,
    steps: f32,
}

struct QuickLine {
    // The low and the high endpoint, a byte for each channel.
    ends: vec2<u32>,
    // Four bits for each texel, 0 for those of the other subset.
    indices: vec2<u32>,
}

// The codes in one step of a byte, with 11 bits. An ideal endpoint has 12.
fn codes_per_byte(format: LineFormat) -> f32 {
    return nearest_bits((format.codes - 1.0) * (257.0 / 65536.0), 11u);
}

// Above 0 if a p-bit of 1 suits an endpoint better. A channel's squared distances from the nearest even
// and the nearest odd code differ by a linear function of either.
fn odd_preference(format: LineFormat, end: Vector) -> f32 {
    let from_odd = abs(fract(end * (codes_per_byte(format) * 0.5)) - 0.5);
    return dot(0.25 - from_odd, format.channels);
}

// The bytes that the nearest codes with this p-bit decode to.
fn round_endpoint(format: LineFormat, end: Vector, p_bit: f32) -> Vector {
    let stride = select(2.0, 1.0, format.p_bits == NO_P_BITS);
    let places = end * (codes_per_byte(format) * inverse_power(stride)) + (0.5 - 0.5 * p_bit);
    let codes = min(floor(places), Vector(format.codes * inverse_power(stride) - 1.0)) * stride + p_bit;
    // This repeats a code's top bits below it.
    let inverse = inverse_power(format.codes);
    return floor(codes * ((format.codes + 1.0) * 256.0 * inverse * inverse));
}

fn index_words(pairs: array<f32, 8>) -> vec2<u32> {
    let first = word_of_floats(Vector(pairs[0], pairs[1], pairs[2], pairs[3]));
    return vec2(first, word_of_floats(Vector(pairs[4], pairs[5], pairs[6], pairs[7])));
}

// Modes 6 and 7 share a p-bit with alpha, and an opaque or transparent block must stay so.
fn choose_p_bits(format: LineFormat, ideal: IdealLine, bits: CommonBits) -> vec2<f32> {
    let own = vec2(odd_preference(format, ideal.low), odd_preference(format, ideal.high));
    var odd = vec2<f32>(select(own, vec2(own.x + own.y), format.p_bits == P_BIT_PER_SUBSET) > vec2(0.0));
    let is_bound = (format.channels.a > 0.0) & (is_opaque(bits) | is_transparent(bits));
    odd = select(odd, vec2(f32(is_opaque(bits))), is_bound);
    return select(odd, vec2(0.0), format.p_bits == NO_P_BITS);
}

fn finish_line(format: LineFormat, ideal: IdealLine, members: u32, p_bits: vec2<f32>) -> QuickLine {
    let low = round_endpoint(format, ideal.low, p_bits.x);
    let high = round_endpoint(format, compensated_high(ideal, low), p_bits.y);
    let ends = vec2(word_of_floats(low), word_of_floats(high));
    let indices = nearest_indices(low, high, format.channels, format.steps);
    return QuickLine(ends, index_words(index_pairs(indices, members, 4u)));
}

// A block of one colour, exactly, as the endpoints of mode 5 at index 1. A 7-bit code decodes to an even
// byte in the lower half of the scale, and to an odd one in the upper. The high endpoint is the next code
// on the colour's other side, so a third of the way between them rounds to the colour.
fn flat_ends(word: u32) -> vec2<u32> {
    let upper = (word >> 7u) & 0x010101u;
    return vec2(word, word + (upper ^ 0x010101u) - upper);
}
