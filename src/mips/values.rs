//! Texels to the values that are filtered, and back. Nothing here branches, so loops vectorise.
//!
//! A normal's components are values measured from `UNIT`, the middle of the range.

use super::{
    Rules,
    scalar::{nearest, quotient},
    tables::{Curve, FROM_SRGB, FULL, POLYNOMIAL, TOE, TOE_SLOPE, VALUE_BITS},
};

/// The length of a unit normal.
pub(crate) const UNIT: i32 = FULL / 2;

/// How far from that length rounding to bytes can take a normal.
pub(crate) const UNIT_SLACK: i32 = 58;

/// The square root, rounded down.
#[inline(always)]
fn root(square: i32) -> i32 {
    let estimate = nearest((square as f32).sqrt());
    estimate - i32::from(estimate * estimate > square)
}

/// The value of blue. Z is absent where it is 0, or is 255 in a vector that is too long for that.
#[inline(always)]
pub(super) fn with_z([red, green, blue]: [i32; 3]) -> i32 {
    let across = (red - UNIT) * (red - UNIT) + (green - UNIT) * (green - UNIT);
    let absent = (blue == 0) | ((blue == FULL) & (across > UNIT_SLACK * (2 * UNIT + UNIT_SLACK)));
    let rebuilt = UNIT + root((UNIT * UNIT - across).max(0));
    if absent { rebuilt } else { blue }
}

/// A normal that is as near to unit length as bytes allow is left alone, so that flat stays flat.
#[inline(always)]
pub(super) fn unit_length(mut color: [i32; 3]) -> [i32; 3] {
    let mut square = 0;
    for c in 0..3 {
        color[c] = color[c].clamp(0, FULL);
        square += (color[c] - UNIT) * (color[c] - UNIT);
    }
    let length = root(square);
    for c in 0..3 {
        let scaled = quotient((color[c] - UNIT + length) * UNIT + (length >> 1), length.max(1));
        let scaled = if length <= UNIT_SLACK { [UNIT, UNIT, FULL][c] } else { scaled };
        color[c] = if (length - UNIT).abs() <= UNIT_SLACK { color[c] } else { scaled };
    }
    color
}

/// The sRGB polynomial takes a byte as a fraction of 256, and gives 256ths of a value.
#[inline(always)]
pub(super) fn to_value(byte: i32, srgb: bool) -> i32 {
    let mut sum = POLYNOMIAL[0];
    for power in 1..POLYNOMIAL.len() {
        sum = ((sum * byte) >> 8) + POLYNOMIAL[power];
    }
    let linear = if byte <= TOE { byte * TOE_SLOPE + 128 } else { sum };
    if srgb { linear >> 8 } else { byte << VALUE_BITS }
}

/// The values of red, green and blue, then alpha as the byte that it is.
#[inline(always)]
pub(crate) fn to_values(texel: [u8; 4], rules: Rules) -> [i32; 4] {
    let from_srgb = &*FROM_SRGB;
    let value = |c: usize| {
        if rules.srgb { from_srgb[usize::from(texel[c])] } else { to_value(texel[c].into(), false) }
    };
    let (red, green, blue) = (value(0), value(1), value(2));
    [red, green, if rules.normals { with_z([red, green, blue]) } else { blue }, texel[3].into()]
}

/// A half goes to the even side, so that a chain of levels grows no brighter.
#[inline(always)]
pub(super) fn round_even(value: i32, bits: u32) -> i32 {
    (value + (1 << (bits - 1)) - 1 + (value >> bits & 1)) >> bits
}

#[inline(always)]
pub(super) fn to_byte(value: i32, srgb: bool, curve: &Curve) -> u8 {
    let value = value.clamp(0, FULL);
    if srgb { curve[value as usize] } else { round_even(value, VALUE_BITS) as u8 }
}

#[inline(always)]
pub(crate) fn to_texel(
    [red, green, blue, alpha]: [i32; 4],
    rules: Rules,
    curve: &Curve,
) -> [u8; 4] {
    let color = if rules.normals { unit_length([red, green, blue]) } else { [red, green, blue] };
    let byte = |c: usize| to_byte(color[c], rules.srgb, curve);
    [byte(0), byte(1), byte(2), alpha.clamp(0, 255) as u8]
}
