// Texels to the values that are filtered, and back.
//
// A normal's components are values measured from UNIT, the middle of the range.

import package::common::math::{bytes_of, quotient};
import package::dispatch::mips::tables;
import package::drivers::mip_curve::byte_values;
import package::mips::parameters::{
    FULL, NORMALS, POLYNOMIAL_HIGH, POLYNOMIAL_LOW, SRGB, TOE, TOE_SLOPE, UNIT, UNIT_SLACK,
    VALUE_BITS,
};

// The square root, rounded down. A float's root is within 1 of it on every device.
fn root(square: i32) -> i32 {
    let estimate = i32(sqrt(f32(square)));
    let rest = square - estimate * estimate;
    return estimate + i32(rest > 2 * estimate) - i32(rest < 0);
}

// The value of blue. Z is absent where it is 0, or is 255 in a vector that is too long for that.
fn with_z(color: vec3<f32>) -> f32 {
    // A linear value is 32 times at most 8 bits from UNIT, so the squares are exact.
    let across = dot(color.rg - f32(UNIT), color.rg - f32(UNIT));
    let absent = color.b == 0.0 || (color.b == f32(FULL) && across > f32(UNIT_SLACK * (2 * UNIT + UNIT_SLACK)));
    return select(color.b, f32(UNIT + root(i32(max(f32(UNIT * UNIT) - across, 0.0)))), absent);
}

// A normal that is as near to unit length as bytes allow is left alone, so that flat stays flat.
fn unit_length(color: vec3<i32>) -> vec3<i32> {
    let normal = color - UNIT;
    let span = root(dot(normal, normal));
    if abs(span - UNIT) <= UNIT_SLACK {
        return color;
    }
    if span <= UNIT_SLACK {
        return vec3(UNIT, UNIT, FULL);
    }
    // UNIT is 255 times a power of two, and shifts are quicker than a product.
    let raised = (normal + span) << vec3(VALUE_BITS - 1u);
    return quotients((raised << vec3(8u)) - raised + (span >> 1u), span);
}

fn quotients(top: vec3<i32>, bottom: i32) -> vec3<i32> {
    return vec3(quotient(top.x, bottom), quotient(top.y, bottom), quotient(top.z, bottom));
}

// The sRGB polynomial takes a byte as a fraction of 256, and gives 256ths of a value.
fn to_value(bytes: vec3<i32>) -> vec3<i32> {
    var sum = vec3(0);
    @unroll for (var power = 0; power < 6; power++) {
        sum = ((sum * bytes) >> vec3(8u)) + array(POLYNOMIAL_HIGH, POLYNOMIAL_LOW)[power / 3][power % 3];
    }
    return select(sum, bytes * TOE_SLOPE + 128, bytes <= vec3(TOE)) >> vec3(8u);
}

// The values of red, green and blue, then alpha as the byte that it is.
fn to_values(texel: u32) -> vec4<f32> {
    let bytes = bytes_of(texel);
    var color = byte_values(bytes.rgb);
    @if(NORMALS) color.b = with_z(color);
    return vec4(color, f32(bytes.a));
}

// A half goes to the even side, so that a chain of levels grows no brighter.
fn round_even(value: i32, bits: u32) -> i32 {
    return (value + (1i << (bits - 1u)) - 1 + ((value >> bits) & 1)) >> bits;
}

// `value` is from 0 to FULL.
fn to_byte(value: i32) -> u32 {
    @if(SRGB) return (tables.to_srgb[value >> 2u] >> (u32(value & 3) * 8u)) & 255u;
    @else return u32(round_even(value, VALUE_BITS));
}

fn to_texel(values: vec4<i32>) -> u32 {
    var color = clamp(values.rgb, vec3(0), vec3(FULL));
    @if(NORMALS) color = unit_length(color);
    var texel = u32(clamp(values.a, 0, 255)) << 24u;
    @unroll for (var c = 0u; c < 3u; c++) {
        texel |= to_byte(color[c]) << (c * 8u);
    }
    return texel;
}
