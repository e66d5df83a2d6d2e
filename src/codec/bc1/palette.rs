//! The colours that a pair of endpoints decodes to: the specification's real-valued palette,
//! rounded to 8 bits.

use super::{
    colors::Vector,
    scales::{BYTE_UNIT, CODE_UNIT, bytes_per_step, fractions},
};
use crate::{
    codec::Constant,
    simd::{Float, Simd, select, selectable},
};

const LARGEST_CODES: [i32; 3] = [31, 63, 31];
const CODE_PARTS_PER_BYTE: [i32; 3] = [249, 506, 249];

/// The largest code of each channel, and the codes in a byte.
pub(super) const MAX_CODE: [f32; 3] = fractions(LARGEST_CODES, 1.0);
pub(super) const CODES_PER_BYTE: [f32; 3] = fractions(CODE_PARTS_PER_BYTE, CODE_UNIT);
/// The bytes in a code, in half of one and in a third of one.
const BYTES_PER_CODE: [f32; 3] = fractions(bytes_per_step(1), BYTE_UNIT);
const BYTES_PER_HALF_CODE: [f32; 3] = fractions(bytes_per_step(2), BYTE_UNIT);
const BYTES_PER_THIRD_CODE: [f32; 3] = fractions(bytes_per_step(3), BYTE_UNIT);

pub(super) const CONSTANTS: [(&str, Constant); 5] = [
    ("MAX_CODE", Constant::Vec3(LARGEST_CODES)),
    ("CODES_PER_BYTE", Constant::Vec3(CODE_PARTS_PER_BYTE)),
    ("BYTES_PER_CODE", Constant::Vec3(bytes_per_step(1))),
    ("BYTES_PER_HALF_CODE", Constant::Vec3(bytes_per_step(2))),
    ("BYTES_PER_THIRD_CODE", Constant::Vec3(bytes_per_step(3))),
];

/// Two endpoints as 5:6:5 codes, and the steps between them.
#[derive(Clone, Copy)]
pub(super) struct Line<S: Simd> {
    pub low: Vector<S>,
    pub high: Vector<S>,
    pub steps: Float<S>,
}
selectable!(Line { low, high, steps });

/// An endpoint's codes as bytes.
#[inline(always)]
pub(super) fn expand<S: Simd>(codes: Vector<S>) -> Vector<S> {
    codes.mul_add(BYTES_PER_CODE, 0.5).floor()
}

/// The colour at `position`. A three-colour line's position 3 repeats its position 2.
#[inline(always)]
pub(super) fn palette_color<S: Simd>(line: Line<S>, position: f32) -> Vector<S> {
    let simd = line.steps.simd();
    let [halves, thirds] =
        [Vector::splat(simd, BYTES_PER_HALF_CODE), Vector::splat(simd, BYTES_PER_THIRD_CODE)];
    let mixed = (line.high - line.low).mul_add(line.steps.min(position), line.low * line.steps);
    mixed.mul_add(select(halves, thirds, line.steps.eq(3.0)), 0.5).floor()
}
