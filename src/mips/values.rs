//! Texels to the values that are filtered, and back.
//!
//! A normal's components are values measured from `UNIT`, the middle of the range.

use super::{
    Rules,
    tables::{Curve, FULL},
};

/// The length of a unit normal.
pub(crate) const UNIT: i32 = FULL / 2;

/// How far from that length rounding to bytes can take a normal.
pub(crate) const UNIT_SLACK: i32 = 58;

/// The square root, rounded down. A double's root of so small a number is exact enough.
#[inline(always)]
fn root(square: i32) -> i32 {
    f64::from(square).sqrt() as i32
}

/// Z is absent where blue is 0, or is 255 in a vector that is too long for that.
#[inline(always)]
fn with_z([red, green, blue]: [i32; 3]) -> [i32; 3] {
    let across = (red - UNIT) * (red - UNIT) + (green - UNIT) * (green - UNIT);
    if blue == 0 || (blue == FULL && across > UNIT_SLACK * (2 * UNIT + UNIT_SLACK)) {
        return [red, green, UNIT + root((UNIT * UNIT - across).max(0))];
    }
    [red, green, blue]
}

/// A normal that is as near to unit length as bytes allow is left alone, so that flat stays flat.
#[inline(always)]
fn unit_length(color: [i32; 3]) -> [i32; 3] {
    let normal = color.map(|value| value - UNIT);
    let length = root(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    if (length - UNIT).abs() <= UNIT_SLACK {
        return color;
    }
    if length <= UNIT_SLACK {
        return [UNIT, UNIT, FULL];
    }
    normal.map(|part| ((part + length) * UNIT + length / 2) / length)
}

/// The values of red, green and blue, then alpha as the byte that it is.
#[inline(always)]
pub(crate) fn to_values(texel: [u8; 4], rules: Rules, curve: &Curve) -> [i32; 4] {
    let mut color = [0; 3];
    for c in 0..3 {
        color[c] = if rules.srgb {
            curve.to_linear[usize::from(texel[c])]
        } else {
            i32::from(texel[c]) << 6
        };
    }
    if rules.normals {
        color = with_z(color);
    }
    [color[0], color[1], color[2], texel[3].into()]
}

/// A half goes to the even side, so that a chain of levels grows no brighter.
#[inline(always)]
pub(super) fn round_even(value: i32, bits: u32) -> i32 {
    (value + (1 << (bits - 1)) - 1 + (value >> bits & 1)) >> bits
}

#[inline(always)]
pub(crate) fn to_texel(values: [i32; 4], rules: Rules, curve: &Curve) -> [u8; 4] {
    let mut color = [values[0].clamp(0, FULL), values[1].clamp(0, FULL), values[2].clamp(0, FULL)];
    if rules.normals {
        color = unit_length(color);
    }
    let mut texel = [values[3].clamp(0, 255) as u8; 4];
    for c in 0..3 {
        texel[c] = match rules.srgb {
            true => curve.to_srgb.as_flattened()[color[c] as usize],
            false => round_even(color[c], 6) as u8,
        };
    }
    texel
}
