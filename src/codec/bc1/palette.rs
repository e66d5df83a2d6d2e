//! The colours that a pair of endpoints decodes to: the specification's real-valued palette,
//! rounded to 8 bits.

use super::colors::Color;
use crate::{
    codec::Constant,
    simd::{Int, Simd, select, selectable},
};

/// The largest code of each channel.
pub(super) const MAX_CODE: [i32; 3] = [31, 63, 31];
/// Codes per 8-bit value, in 4096ths.
pub(super) const CODES_PER_VALUE: [i32; 3] = [498, 1012, 498];
/// 8-bit values per code, per half of a code and per third, in 65536ths.
pub(super) const WHOLE: [i32; 3] = values_per_step(1);
pub(super) const HALF: [i32; 3] = values_per_step(2);
pub(super) const THIRD: [i32; 3] = values_per_step(3);

pub(super) const CONSTANTS: [(&str, Constant); 5] = [
    ("MAX_CODE", Constant::Vec3(MAX_CODE)),
    ("CODES_PER_VALUE", Constant::Vec3(CODES_PER_VALUE)),
    ("WHOLE", Constant::Vec3(WHOLE)),
    ("HALF", Constant::Vec3(HALF)),
    ("THIRD", Constant::Vec3(THIRD)),
];

/// Rounded up, so that a value halfway between two bytes goes to the higher.
const fn values_per_step(steps: u32) -> [i32; 3] {
    let five = (255u32 << 16).div_ceil(31 * steps) as i32;
    [five, (255u32 << 16).div_ceil(63 * steps) as i32, five]
}

/// Two endpoints as 5:6:5 codes, and the steps between them.
#[derive(Clone, Copy)]
pub(super) struct Line<S: Simd> {
    pub low: Color<S>,
    pub high: Color<S>,
    pub steps: Int<S>,
}
selectable!(Line { low, high, steps });

#[inline(always)]
pub(super) fn expand<S: Simd>(codes: Color<S>) -> Color<S> {
    (codes * WHOLE + 32768) >> 16
}

/// The colour at `position`. A three-colour line's position 3 repeats its position 2.
#[inline(always)]
pub(super) fn palette_color<S: Simd>(line: Line<S>, position: i32) -> Color<S> {
    let zero = Color::zero(line.steps.simd());
    let scale = select(zero + HALF, zero + THIRD, line.steps.eq(3));
    let mixed = line.low * line.steps + (line.high - line.low) * line.steps.min(position);
    (mixed * scale + 32768) >> 16
}
