//! Rounds a line's endpoints for `instant` and `realtime`, and gives its texels their indices.
//!
//! Each endpoint takes the p-bit that most of its channels lie nearer to. The low one is then rounded, and
//! the high one makes up for that.
//!
//! In: ideal endpoints, and how a mode stores them. Out: the line as `pack` takes it.

use super::modes::{NO_P_BITS, P_BIT_PER_SUBSET};
use crate::{
    codec::{
        common::exact::{inverse_power, nearest_bits},
        quick::{
            fit::{IdealLine, Members, compensated_high, index_pairs, nearest_indices},
            texels::{CommonBits, Texels, Vector, is_opaque, is_transparent, word_of_floats},
        },
    },
    simd::{Float, Floats, Int, Simd, select, selectable},
};

/// How a mode stores one line.
pub(super) struct LineFormat<S: Simd> {
    /// 2 to the power of the bits of an endpoint's channel, with its p-bit.
    pub codes: Float<S>,
    pub p_bits: Int<S>,
    /// 1 for each channel that the line has, and 0 for the others.
    pub channels: Vector<S>,
    pub steps: Float<S>,
}

#[derive(Clone, Copy)]
pub(super) struct QuickLine<S: Simd> {
    /// The low and the high endpoint, a byte for each channel.
    pub ends: [Int<S>; 2],
    /// Four bits for each texel, 0 for those of the other subset.
    pub indices: [Int<S>; 2],
}
selectable!(QuickLine { ends, indices });

/// The codes in one step of a byte, with 11 bits. An ideal endpoint has 12.
#[inline(always)]
fn codes_per_byte<S: Simd>(format: &LineFormat<S>) -> Float<S> {
    nearest_bits((format.codes - 1.0) * (257.0 / 65536.0), 11)
}

/// Above 0 if a p-bit of 1 suits an endpoint better. A channel's squared distances from the nearest even
/// and the nearest odd code differ by a linear function of either.
#[inline(always)]
fn odd_preference<S: Simd>(format: &LineFormat<S>, end: Vector<S>) -> Float<S> {
    let pairs = end * (codes_per_byte(format) * 0.5);
    let from_odd = (pairs - pairs.floor() - 0.5).abs();
    (-from_odd + 0.25).dot(format.channels)
}

/// The bytes that the nearest codes with this p-bit decode to.
#[inline(always)]
fn round_endpoint<S: Simd>(format: &LineFormat<S>, end: Vector<S>, p_bit: Float<S>) -> Vector<S> {
    let stride = format.p_bits.ne(NO_P_BITS).then_float(1.0) + 1.0;
    let places =
        end.mul_add(codes_per_byte(format) * inverse_power(stride), p_bit.mul_add(-0.5, 0.5));
    let codes =
        places.floor().min(format.codes * inverse_power(stride) - 1.0).mul_add(stride, p_bit);
    // This repeats a code's top bits below it.
    let inverse = inverse_power(format.codes);
    (codes * ((format.codes + 1.0) * 256.0 * inverse * inverse)).floor()
}

#[inline(always)]
pub(super) fn index_words<S: Simd>([a, b, c, d, e, f, g, h]: [Float<S>; 8]) -> [Int<S>; 2] {
    [word_of_floats(Floats([a, b, c, d])), word_of_floats(Floats([e, f, g, h]))]
}

/// Modes 6 and 7 share a p-bit with alpha, and an opaque or transparent block must stay so.
#[inline(always)]
pub(super) fn choose_p_bits<S: Simd>(
    format: &LineFormat<S>,
    ideal: &IdealLine<S>,
    bits: CommonBits<S>,
) -> [Float<S>; 2] {
    let own = [odd_preference(format, ideal.low), odd_preference(format, ideal.high)];
    let mut odd = select(own, [own[0] + own[1]; 2], format.p_bits.eq(P_BIT_PER_SUBSET));
    let is_bound = format.channels[3].gt(0.0) & (is_opaque(bits) | is_transparent(bits));
    for end in 0..2 {
        odd[end] = (select(odd[end].gt(0.0), is_opaque(bits), is_bound)
            & format.p_bits.ne(NO_P_BITS))
        .then_float(1.0);
    }
    odd
}

#[inline(always)]
pub(super) fn finish_line<S: Simd>(
    texels: &Texels<S>,
    format: &LineFormat<S>,
    ideal: &IdealLine<S>,
    members: Members<S>,
    p_bits: [Float<S>; 2],
) -> QuickLine<S> {
    let low = round_endpoint(format, ideal.low, p_bits[0]);
    let high = round_endpoint(format, compensated_high(ideal, low), p_bits[1]);
    let indices = nearest_indices(texels, low, high, format.channels, format.steps);
    QuickLine {
        ends: [word_of_floats(low), word_of_floats(high)],
        indices: index_words(index_pairs(&indices, members, 4)),
    }
}

/// A block of one colour, exactly, as the endpoints of mode 5 at index 1. A 7-bit code decodes to an even
/// byte in the lower half of the scale, and to an odd one in the upper. The high endpoint is the next code
/// on the colour's other side, so a third of the way between them rounds to the colour.
#[inline(always)]
pub(super) fn flat_ends<S: Simd>(word: Int<S>) -> [Int<S>; 2] {
    let upper = (word >> 7) & 0x01_0101;
    [word, word + ((upper ^ 0x01_0101) - upper)]
}
