//! Filters half floats, in linear light.
//!
//! The filter is always the box. It has no negative weight, so nothing rings around a sun, and every
//! result lies between the values that make it. A sum is exact in 17 bits below the largest of them.
//!
//! A texel is two words, and each is filtered as if it were a texel of an image twice as wide. So
//! the columns' taps count words, and only every other one has a weight. Alpha is a channel like
//! the others.

use super::taps::{Taps, WEIGHT_BITS};
use crate::source::Source;

/// The bits of a sum below those of a half's mantissa.
pub(crate) const GUARD_BITS: i32 = 6;

/// A denormal counts as the least exponent.
fn exponent_of(half: i32) -> i32 {
    (half >> 10 & 31).max(1)
}

/// A half in units of the last guard bit at `exponent`.
fn aligned(half: i32, exponent: i32) -> i32 {
    let size = (half & 0x7fff) - ((exponent_of(half) - 1) << 10);
    (size << GUARD_BITS >> (exponent - exponent_of(half))) * (1 - (half >> 15) * 2)
}

fn to_half(sum: i32, total: i32, exponent: i32) -> i32 {
    let mean = (sum.abs() + total / 2) / total;
    let raise = (11 + GUARD_BITS - ((mean | 1).ilog2() as i32 + 1)).clamp(0, exponent - 1);
    let mantissa = ((mean << raise) + (1 << (GUARD_BITS - 1))) >> GUARD_BITS;
    let size = (((exponent - raise - 1) << 10) + mantissa).min(0x7bff);
    if mantissa == 0 { 0 } else { size | i32::from(sum < 0) << 15 }
}

/// One word of the result, from whole rows of the source, each with its weight.
fn filter_word(lines: &[(i32, Vec<u32>)], column: &Taps) -> [u8; 4] {
    let each = |visit: &mut dyn FnMut(i32, [i32; 2])| {
        for (outer, words) in lines {
            for (x, x_weight) in column.each().step_by(2) {
                let word = words[x as usize] as i32;
                let weight = (outer * x_weight + 2048) >> (3 * WEIGHT_BITS - 12);
                visit(weight, [word & 0xffff, word >> 16 & 0xffff]);
            }
        }
    };
    let (mut exponents, mut sums, mut total) = ([1; 2], [0; 2], 0);
    each(&mut |_, halves| exponents = [0, 1].map(|c| exponents[c].max(exponent_of(halves[c]))));
    each(&mut |weight, halves| {
        sums = [0, 1].map(|c| sums[c] + weight * aligned(halves[c], exponents[c]));
        total += weight;
    });
    (to_half(sums[0], total, exponents[0]) | to_half(sums[1], total, exponents[1]) << 16)
        .to_le_bytes()
}

/// One row of the result.
pub(crate) fn filter_row(
    source: Source,
    columns: &[Taps],
    [row, slice]: [&Taps; 2],
    out: &mut [[u8; 4]],
) {
    let mut lines = Vec::new();
    for (z, z_weight) in slice.each() {
        for (y, y_weight) in row.each() {
            let mut words = vec![0; source.size[0] as usize * 2];
            source.read(source.index([0, y, z]), &mut words);
            lines.push((z_weight * y_weight, words));
        }
    }
    for (word, column) in out.iter_mut().zip(columns) {
        *word = filter_word(&lines, column);
    }
}
