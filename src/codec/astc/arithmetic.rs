//! The arithmetic that the stages share. `scales` has its units.

use super::{
    memory::{Color, Twin, Vector},
    scales::{CHANNEL_WEIGHT_BITS, COLOR_BITS, ERROR_CAP, LOG_ERROR_BITS, OCTAVE},
};
use crate::{
    Settings,
    codec::common::math::{excess_bits, quotient},
    simd::{Int, Operand, Simd, select},
};

/// A normal's X fills three channels and its Y one, so each of the three counts a third.
fn normal_weights([x, y, ..]: [i32; 4]) -> [i32; 4] {
    let largest = x.max(y).max(1);
    let third = (10 * x / largest).max(1);
    [third, third, third, 30 * y / largest]
}

/// How much the error of each channel counts.
pub(super) fn error_weights(settings: &Settings) -> [i32; 4] {
    let given = settings.weights.to_array().map(i32::from);
    if settings.normal_map { normal_weights(given) } else { given }
}

/// Scales each channel by its weight, the heaviest by 1.
#[inline(always)]
pub(super) fn weigh<S: Simd>(twin: &Twin, color: Color<S>) -> Color<S> {
    if twin.has_channel_weights {
        (color * twin.error_weights + (1 << (CHANNEL_WEIGHT_BITS - 1))) >> CHANNEL_WEIGHT_BITS
    } else {
        color
    }
}

/// The same for floats of up to 19 bits.
#[inline(always)]
pub(super) fn weigh_floats<S: Simd>(twin: &Twin, color: Vector<S>) -> Vector<S> {
    if twin.has_channel_weights {
        let shares =
            twin.error_weights.map(|weight| weight as f32 / (1 << CHANNEL_WEIGHT_BITS) as f32);
        color.mul_add(shares, 0.5).floor()
    } else {
        color
    }
}

/// The weighted square of a difference of colours, as an estimated error.
#[inline(always)]
pub(super) fn squared_error<S: Simd>(twin: &Twin, difference: Color<S>) -> Int<S> {
    weigh(twin, difference).dot(difference) >> COLOR_BITS
}

/// The sum of the four channels.
#[inline(always)]
pub(super) fn total<S: Simd>(color: Color<S>) -> Int<S> {
    color[0] + color[1] + color[2] + color[3]
}

/// The weighted mean of red, green and blue, each within 2^16 of zero.
#[inline(always)]
pub(super) fn luminance_of<S: Simd>(twin: &Twin, color: Color<S>) -> Int<S> {
    // `quotient` takes no negative number.
    const LIFT: i32 = 1 << 17;
    let [red, green, blue, _] = twin.error_weights;
    let sum = red + green + blue;
    let lifted = (color + LIFT).dot([red, green, blue, 0]) + sum / 2;
    quotient(lifted, Int::splat(lifted.simd(), sum)) - LIFT
}

/// `second` in the channel of the second plane, which is −1 if there is none, and `first` in the others.
#[inline(always)]
pub(super) fn by_plane<S: Simd>(first: Int<S>, second: Int<S>, channel: Int<S>) -> Color<S> {
    let mut color = Color::all(first);
    for c in 0..4 {
        color[c] = select(first, second, channel.eq(c as i32));
    }
    color
}

/// 1 in the channels of the first plane, and 0 in `channel`.
#[inline(always)]
pub(super) fn first_plane<S: Simd>(channel: Int<S>) -> Vector<S> {
    let mut plane = Vector::zero(channel.simd());
    for c in 0..4 {
        plane[c] = channel.ne(c as i32).then_float(1.0);
    }
    plane
}

/// Byte `n` of a word, counted from the lowest.
#[inline(always)]
pub(super) fn byte_of<S: Simd>(word: Int<S>, n: Int<S>) -> Int<S> {
    (word >> (n * 8)) & 255
}

/// `a` times `b` over 2^`shift`, to 15 significant bits and at most `ERROR_CAP`. Neither is negative.
#[inline(always)]
pub(super) fn capped_product<S: Simd>(a: Int<S>, b: Int<S>, shift: impl Operand<S>) -> Int<S> {
    let (from_a, from_b) = (excess_bits(a, 15), excess_bits(b, 15));
    let power = from_a + from_b - shift;
    let product = ((a >> from_a) * (b >> from_b)) >> (-power).clamp(0, 31);
    let up = power.clamp(0, 28);
    product.min(Int::splat(a.simd(), ERROR_CAP) >> up) << up
}

/// Nearly the logarithm of an error, in 15 bits: the exponent and the mantissa that a float would have.
/// It leaves room in a word for what the error belongs to, so one comparison orders both.
#[inline(always)]
pub(super) fn log_error<S: Simd>(error: Int<S>) -> Int<S> {
    let exponent = (error + 1).bit_length() - 1;
    let mantissa = (((error + 1) << (-exponent + 30)) >> (30 - LOG_ERROR_BITS)) & (OCTAVE - 1);
    (exponent << LOG_ERROR_BITS) + mantissa
}
