//! Filters along rows, then columns, then slices, and rounds after each.
//!
//! What is summed is colour times alpha, and alpha in 256ths; their quotient is the new colour.
//! Where little alpha is left, negative weights make that quotient wild, and where none is left
//! there is no quotient. There the colour comes from the positive weights alone.

use super::{
    Image, Rules,
    tables::{CURVE, Curve},
    taps::{Taps, WEIGHT_BITS, span},
    values::{round_even, to_texel, to_values},
};
use crate::Swizzle;

/// A texel with less alpha than this, in 256ths, is faint.
pub(crate) const FAINT: i32 = 32 << 8;

/// The columns that are made together, so that their sums stay in the cache.
const COLUMNS: usize = 128;

type Sums = [i32; 4];

pub(crate) struct Filter<'a> {
    source: Image<'a>,
    rules: Rules,
    curve: &'static Curve,
}

impl<'a> Filter<'a> {
    pub(crate) fn new(source: Image<'a>, rules: Rules) -> Self {
        Self { source, rules, curve: &CURVE }
    }

    #[inline(always)]
    fn load_values(&self, mut texel: [u8; 4]) -> [i32; 4] {
        if self.rules.swizzle != Swizzle::IDENTITY {
            texel = self.rules.swizzle.apply(texel);
        }
        to_values(texel, self.rules, self.curve)
    }

    #[inline(always)]
    fn weighted(&self, [red, green, blue, alpha]: [i32; 4]) -> Sums {
        let weight = if self.rules.by_alpha { alpha } else { 1 };
        [red * weight, green * weight, blue * weight, alpha << 8]
    }

    /// Appends one source row, filtered to `columns`. `line` is room to work in.
    #[inline(always)]
    fn filter_row(&self, columns: &[Taps], [y, z]: [i32; 2], line: &mut [Sums], out: &mut [Sums]) {
        let start = span(columns).start;
        let mut rest = &mut *line;
        for run in self.source.run(&(start..start + rest.len() as i32), y, z) {
            let (sums, after) = rest.split_at_mut(run.len());
            for (sums, &texel) in sums.iter_mut().zip(run) {
                *sums = self.weighted(self.load_values(texel));
            }
            rest = after;
        }
        for (out, taps) in out.iter_mut().zip(columns) {
            let mut sums = [0; 4];
            let read = &line[(taps.first - start) as usize..][..taps.count as usize];
            for (values, &weight) in read.iter().zip(&taps.weights) {
                add_weighted(&mut sums, values, weight);
            }
            *out = sums.map(unweigh);
        }
    }

    /// Adds `weight` times one source slice, filtered to `columns` and `rows`, to `out`.
    #[inline(always)]
    fn filter_slice(
        &self,
        columns: &[Taps],
        rows: &[Taps],
        (z, weight): (i32, i32),
        out: &mut [Sums],
    ) {
        let (width, read) = (columns.len(), span(rows));
        let mut line = vec![[0; 4]; span(columns).len()];
        let mut narrow = vec![[0; 4]; width * read.len()];
        for (y, row) in read.clone().zip(narrow.chunks_exact_mut(width)) {
            self.filter_row(columns, [y, z], &mut line, row);
        }
        for (out, taps) in out.chunks_exact_mut(width).zip(rows) {
            let sums = &mut [0; 4 * COLUMNS][..4 * width];
            for (y, weight) in taps.each() {
                let row = &narrow[(y - read.start) as usize * width..][..width];
                add_weighted(sums, row.as_flattened(), weight);
            }
            for (out, &sum) in out.as_flattened_mut().iter_mut().zip(&*sums) {
                *out += unweigh(sum) * weight;
            }
        }
    }

    /// The mean colour under the positive weights: by alpha if there is any, else plain.
    fn faint_color(&self, [column, row, slice]: [&Taps; 3]) -> [i32; 3] {
        let (mut by_alpha, mut plain) = ([0_u32; 4], [0_u32; 4]);
        for (z, z_weight) in slice.each().filter(|tap| tap.1 > 0) {
            for (y, y_weight) in row.each().filter(|tap| tap.1 > 0) {
                let texels = self.source.row(y, z);
                for (x, x_weight) in column.each().filter(|tap| tap.1 > 0) {
                    let weight = ((x_weight * y_weight * z_weight) as u32 + 0xffff) >> 16;
                    let texel = texels[super::wrap(x, self.source.size[0])];
                    let [red, green, blue, alpha] = self.load_values(texel).map(|v| v as u32);
                    for (c, value) in [red, green, blue, 1].into_iter().enumerate() {
                        plain[c] += value * weight;
                        by_alpha[c] += value * weight * alpha;
                    }
                }
            }
        }
        let sums = if by_alpha[3] > 0 { by_alpha } else { plain };
        [0, 1, 2].map(|c| ((sums[c] + sums[3] / 2) / sums[3]) as i32)
    }

    #[inline(always)]
    fn finish(&self, [red, green, blue, alpha]: Sums, taps: [&Taps; 3]) -> [u8; 4] {
        let mut color = [red, green, blue];
        if self.rules.by_alpha && alpha < FAINT {
            color = self.faint_color(taps);
        } else if self.rules.by_alpha {
            for c in 0..3 {
                color[c] = ((color[c].max(0) << 8) + alpha / 2) / alpha;
            }
        }
        to_texel([color[0], color[1], color[2], round_even(alpha, 8)], self.rules, self.curve)
    }

    /// Fills `out` with some whole rows of one slice of the result.
    #[inline(always)]
    pub(crate) fn filter_band(
        &self,
        columns: &[Taps],
        rows: &[Taps],
        slice: &Taps,
        out: &mut [[u8; 4]],
    ) {
        let width = columns.len();
        for (left, columns) in (0..).step_by(COLUMNS).zip(columns.chunks(COLUMNS)) {
            let mut sums = vec![[0; 4]; columns.len() * rows.len()];
            for tap in slice.each() {
                self.filter_slice(columns, rows, tap, &mut sums);
            }
            for (y, (sums, row)) in sums.chunks_exact(columns.len()).zip(rows).enumerate() {
                let out = &mut out[y * width + left..][..columns.len()];
                for x in 0..columns.len() {
                    out[x] = self.finish(sums[x].map(unweigh), [&columns[x], row, slice]);
                }
            }
        }
    }
}

#[inline(always)]
fn add_weighted(sums: &mut [i32], values: &[i32], weight: i32) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += value * weight;
    }
}

#[inline(always)]
fn unweigh(sum: i32) -> i32 {
    (sum + (1 << (WEIGHT_BITS - 1))) >> WEIGHT_BITS
}
