//! Filters along rows, then columns, then slices, and rounds after each.
//!
//! Where colour counts by alpha, the new colour is the filtered product of the two over the
//! filtered alpha. Alpha is also filtered with every weight made positive, which gives its *mass*.
//! With no mass the area is transparent, and colour is filtered as it is. Where alpha is small
//! beside its mass, the negative weights make the quotient wild, so the positive ones decide alone.
//!
//! The shader carries all of a texel's sums together. This takes a tile through one sum at a time,
//! so that it vectorises, and skips the sums that no texel of the tile needs.

use super::{
    Rules,
    tables::{CURVE, Curve},
    taps::{Taps, WEIGHT_BITS},
    values::{channel, quotient, round_even, to_byte, to_value, to_values, unit_length, with_z},
    window::{LANES, Lanes, Window},
};
use crate::{Swizzle, source::Source};

/// Alpha is filtered in 256ths.
pub(crate) const ALPHA_BITS: u32 = 8;

/// The most that a mass may be beside its alpha. Even alpha has a mass of under 1¾ times itself.
pub(crate) const MAX_MASS: i32 = 3;

/// One sum for each texel of a tile, in rows of whole `Lanes`.
type Plane = Vec<i32>;

/// Some columns and rows of one slice of the result.
pub(crate) struct Tile<'a> {
    source: Source<'a>,
    taps: [&'a [Taps]; 3],
    window: Window,
    rules: Rules,
    curve: &'static Curve,
}

impl<'a> Tile<'a> {
    #[inline(always)]
    pub(crate) fn new(source: Source<'a>, taps: [&'a [Taps]; 3], rules: Rules) -> Self {
        let window = Window::new(source, taps, rules.swizzle);
        Self { source, taps, window, rules, curve: &CURVE }
    }

    /// `line` is one row of the window, as values.
    #[inline(always)]
    fn filter_row(&self, line: &[i32], weights: &[Lanes], out: &mut [Lanes]) {
        let (evens, odds) = line.split_at(line.len() / 2);
        let groups = out.iter_mut().zip(weights.chunks_exact(self.window.steps * 2));
        for (group, (out, weights)) in groups.enumerate() {
            let mut sums = [0; LANES];
            for (step, [even, odd]) in weights.as_chunks().0.iter().enumerate() {
                let at = group * LANES + step;
                let (evens, odds) = (&evens[at..at + LANES], &odds[at..at + LANES]);
                for lane in 0..LANES {
                    sums[lane] += evens[lane] * even[lane] + odds[lane] * odd[lane];
                }
            }
            for lane in 0..LANES {
                out[lane] = unweigh(sums[lane]);
            }
        }
    }

    /// Adds `weight` times a slice whose rows have been filtered.
    #[inline(always)]
    fn filter_slice(&self, narrow: &[Lanes], weight: i32, mass: bool, out: &mut [Lanes]) {
        let (groups, top) = (self.window.groups, self.window.top);
        for (out, taps) in out.chunks_exact_mut(groups).zip(self.taps[1]) {
            for (group, out) in out.iter_mut().enumerate() {
                let mut sums = [0; LANES];
                for (y, weight) in taps.each() {
                    let (row, weight) =
                        (&narrow[(y - top) as usize * groups + group], signed(weight, mass));
                    for lane in 0..LANES {
                        sums[lane] += row[lane] * weight;
                    }
                }
                for lane in 0..LANES {
                    out[lane] += unweigh(sums[lane]) * signed(weight, mass);
                }
            }
        }
    }

    /// Filters one value of every texel. For a mass, every weight is positive.
    #[inline(always)]
    fn plane(&self, mass: bool, value: impl Fn(u32) -> i32) -> Plane {
        let Window { groups, pitch, height, ref texels, ref weights, .. } = self.window;
        let mut line = vec![0; pitch];
        let mut narrow = vec![[0; LANES]; groups * height];
        let mut sums = vec![[0; LANES]; groups * self.taps[1].len()];
        for (slice, (_, weight)) in texels.chunks_exact(pitch * height).zip(self.taps[2][0].each())
        {
            for (row, out) in slice.chunks_exact(pitch).zip(narrow.chunks_exact_mut(groups)) {
                for (line, &texel) in line.iter_mut().zip(row) {
                    *line = value(texel);
                }
                self.filter_row(&line, &weights[usize::from(mass)], out);
            }
            self.filter_slice(&narrow, weight, mass, &mut sums);
        }
        let mut plane = sums.into_flattened();
        for sum in &mut plane {
            *sum = unweigh(*sum);
        }
        plane
    }

    /// Filters one colour, or its product with alpha.
    #[inline(always)]
    fn color_plane(&self, c: usize, by_alpha: bool) -> Plane {
        if self.rules.srgb {
            self.plane(
                false,
                #[inline(always)]
                |texel| color_value(texel, c, true, by_alpha),
            )
        } else if self.rules.normals && c == 2 {
            self.plane(false, z_value)
        } else {
            self.plane(
                false,
                #[inline(always)]
                |texel| color_value(texel, c, false, by_alpha),
            )
        }
    }

    /// The mean colour under the positive weights: by alpha if there is any, else plain.
    fn faint_color(&self, [column, row, slice]: [&Taps; 3]) -> [i32; 3] {
        let (mut by_alpha, mut plain) = ([0_u32; 4], [0_u32; 4]);
        for (z, z_weight) in slice.each().filter(|tap| tap.1 > 0) {
            for (y, y_weight) in row.each().filter(|tap| tap.1 > 0) {
                for (x, x_weight) in column.each().filter(|tap| tap.1 > 0) {
                    let weight = ((x_weight * y_weight * z_weight) as u32 + 0xffff) >> 16;
                    let mut word = [0];
                    self.source.read(self.source.index([x, y, z]), &mut word);
                    let mut texel = word[0].to_le_bytes();
                    if self.rules.swizzle != Swizzle::IDENTITY {
                        texel = self.rules.swizzle.apply(texel);
                    }
                    let [red, green, blue, alpha] = to_values(texel, self.rules);
                    for (c, value) in [red, green, blue, 1].into_iter().enumerate() {
                        plain[c] += value as u32 * weight;
                        by_alpha[c] += (value * alpha) as u32 * weight;
                    }
                }
            }
        }
        let sums = if by_alpha[3] > 0 { by_alpha } else { plain };
        [0, 1, 2].map(|c| ((sums[c] + sums[3] / 2) / sums[3]) as i32)
    }

    #[inline(always)]
    fn color_by_alpha(&self, alpha: &[i32]) -> Vec<Plane> {
        let mass = self.plane(true, |texel| channel(texel, 3) << ALPHA_BITS);
        let ([columns, rows, slice], pitch) = (self.taps, self.window.groups * LANES);
        let real = || mass.chunks_exact(pitch).map(|row| &row[..columns.len()]);
        let (any_clear, any_mass) =
            (real().any(|row| row.contains(&0)), mass.iter().any(|&m| m > 0));
        let mut colors = Vec::new();
        for c in 0..3 {
            let mut color =
                if any_clear { self.color_plane(c, false) } else { vec![0; mass.len()] };
            let products = if any_mass { self.color_plane(c, true) } else { Vec::new() };
            for (((color, product), &alpha), &mass) in
                color.iter_mut().zip(products).zip(alpha).zip(&mass)
            {
                let alpha = alpha.max(1 << (ALPHA_BITS - 1)).max(mass / 4);
                let mean = quotient((product.max(0) << ALPHA_BITS) + (alpha >> 1), alpha);
                *color = if mass > 0 { mean } else { *color };
            }
            colors.push(color);
        }
        for (y, row) in real().enumerate() {
            for (x, (&mass, &alpha)) in row.iter().zip(&alpha[y * pitch..]).enumerate() {
                if is_faint(alpha, mass) {
                    let color = self.faint_color([&columns[x], &rows[y], &slice[0]]);
                    (0..3).for_each(|c| colors[c][y * pitch + x] = color[c]);
                }
            }
        }
        colors
    }

    /// Writes the tile to `out`, whose rows are `out_pitch` texels apart.
    #[inline(always)]
    pub(crate) fn finish(&self, out: &mut [[u8; 4]], out_pitch: usize) {
        let (rules, pitch) = (self.rules, self.window.groups * LANES);
        let (mut texels, mut colors) =
            (vec![0xff00_0000_u32; pitch * self.taps[1].len()], Vec::new());
        if rules.channels == 4 {
            let alpha = self.plane(false, |texel| channel(texel, 3) << ALPHA_BITS);
            for (texel, &alpha) in texels.iter_mut().zip(&alpha) {
                *texel = (round_even(alpha, ALPHA_BITS).clamp(0, 255) as u32) << 24;
            }
            if rules.by_alpha {
                colors = self.color_by_alpha(&alpha);
            }
        }
        for c in colors.len()..rules.channels.min(3) {
            colors.push(self.color_plane(c, false));
        }
        if let (true, [reds, greens, blues]) = (rules.normals, &mut colors[..]) {
            for ((red, green), blue) in reds.iter_mut().zip(greens).zip(blues) {
                [*red, *green, *blue] = unit_length([*red, *green, *blue]);
            }
        }
        for (c, color) in colors.iter().enumerate() {
            for (texel, &value) in texels.iter_mut().zip(color) {
                *texel |= u32::from(to_byte(value, rules.srgb, self.curve)) << (8 * c);
            }
        }
        for (out, row) in out.chunks_mut(out_pitch).zip(texels.chunks_exact(pitch)) {
            for (out, texel) in out.iter_mut().zip(&row[..self.taps[0].len()]) {
                *out = texel.to_le_bytes();
            }
        }
    }
}

#[inline(always)]
fn color_value(texel: u32, c: usize, srgb: bool, by_alpha: bool) -> i32 {
    to_value(channel(texel, c), srgb) * if by_alpha { channel(texel, 3) } else { 1 }
}

#[inline(always)]
fn z_value(texel: u32) -> i32 {
    let value = |c| to_value(channel(texel, c), false);
    with_z([value(0), value(1), value(2)])
}

#[inline(always)]
fn is_faint(alpha: i32, mass: i32) -> bool {
    mass > 0 && (alpha < 1 << (ALPHA_BITS - 1) || alpha * MAX_MASS < mass)
}

#[inline(always)]
fn signed(weight: i32, mass: bool) -> i32 {
    if mass { weight.abs() } else { weight }
}

#[inline(always)]
fn unweigh(sum: i32) -> i32 {
    (sum + (1 << (WEIGHT_BITS - 1))) >> WEIGHT_BITS
}
