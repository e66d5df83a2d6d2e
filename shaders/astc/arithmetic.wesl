// The arithmetic that the stages share. `scales` has its units.

import package::astc::parameters::NORMAL_MAP;
import package::astc::scales::{CHANNEL_WEIGHT_BITS, COLOR_BITS, ERROR_CAP, LOG_ERROR_BITS, OCTAVE};
import package::astc::vectors::RED_GREEN_BLUE;
import package::common::color::{Color, Vector};
import package::common::math::{excess_bits, quotient};
import package::dispatch::job::{WEIGHTED, channel_weights};

// A normal's X fills three channels and its Y one, so each of the three counts a third.
fn normal_weights(given: Color) -> Color {
    let largest = max(max(given.x, given.y), 1);
    return Color(vec3(max(quotient(10 * given.x, largest), 1)), quotient(30 * given.y, largest));
}

// Whether the channels count differently. Otherwise the weight of each is 1.
const HAS_CHANNEL_WEIGHTS = WEIGHTED || NORMAL_MAP;

// How much the error of each channel counts.
fn error_weights() -> Color {
    @if(NORMAL_MAP) return normal_weights(channel_weights());
    @else return channel_weights();
}

// Scales each channel by its weight, the heaviest by 1.
fn weigh(color: Color) -> Color {
    @if(WEIGHTED || NORMAL_MAP) return (color * error_weights() + (1i << (CHANNEL_WEIGHT_BITS - 1u))) >> vec4(CHANNEL_WEIGHT_BITS);
    @else return color;
}

// The same for floats of up to 19 bits.
fn weigh_floats(color: Vector) -> Vector {
    @if(WEIGHTED || NORMAL_MAP) return floor(color * (Vector(error_weights()) * (1.0 / f32(1u << CHANNEL_WEIGHT_BITS))) + 0.5);
    @else return color;
}

// The weighted square of a difference of colours, as an estimated error.
fn squared_error(difference: Color) -> i32 {
    return dot(weigh(difference), difference) >> COLOR_BITS;
}

// The sum of the four channels.
fn total(color: Color) -> i32 {
    return color.x + color.y + color.z + color.w;
}

// The weighted mean of red, green and blue, each within 2^16 of zero.
fn luminance_of(color: Color) -> i32 {
    // `quotient` takes no negative number.
    const LIFT = 1i << 17u;
    let weights = error_weights() & RED_GREEN_BLUE;
    return quotient(dot(color + LIFT, weights) + (total(weights) >> 1u), total(weights)) - LIFT;
}

// `second` in the channel of the second plane, which is −1 if there is none, and `first` in the others.
fn by_plane(first: i32, second: i32, channel: i32) -> Color {
    return select(Color(first), Color(second), Color(0, 1, 2, 3) == Color(channel));
}

// 1 in the channels of the first plane, and 0 in `channel`.
fn first_plane(channel: i32) -> Vector {
    return Vector(Color(0, 1, 2, 3) != Color(channel));
}

// Byte `n` of a word, counted from the lowest.
fn byte_of(word: i32, n: i32) -> i32 {
    return (word >> u32(8 * n)) & 255;
}

// `a` times `b` over 2^`shift`, to 15 significant bits and at most ERROR_CAP. Neither is negative.
fn capped_product(a: i32, b: i32, shift: i32) -> i32 {
    let from_a = excess_bits(a, 15);
    let from_b = excess_bits(b, 15);
    let power = i32(from_a + from_b) - shift;
    let product = ((a >> from_a) * (b >> from_b)) >> u32(clamp(-power, 0, 31));
    let up = u32(clamp(power, 0, 28));
    return min(product, ERROR_CAP >> up) << up;
}

// Nearly the logarithm of an error, in 15 bits: the exponent and the mantissa that a float would have.
// It leaves room in a word for what the error belongs to, so one comparison orders both.
fn log_error(error: i32) -> i32 {
    let exponent = firstLeadingBit(u32(error + 1));
    let mantissa = (((error + 1) << (30u - exponent)) >> (30u - LOG_ERROR_BITS)) & (OCTAVE - 1);
    return i32(exponent << LOG_ERROR_BITS) + mantissa;
}
