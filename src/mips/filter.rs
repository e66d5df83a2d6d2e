//! Filters along rows, then columns, then slices, and rounds after each.
//!
//! Where colour counts by alpha, the new colour is the filtered product of the two over the
//! filtered alpha. Alpha is also filtered with the absolute values of the weights, which gives
//! `abs_alpha`. Where that is 0 the area is transparent, and colour is filtered as it is. Where
//! alpha is small beside it, the negative weights make the quotient wild, so the positive ones
//! decide alone.
//!
//! The shader carries all of a texel's sums together. This takes a tile through one sum at a time,
//! so that it vectorises, and skips the sums that no texel of the tile needs.

use super::{
    scalar::{channel, quotient},
    taps::Taps,
    tile::{Tile, color_value, filter_row, normalize_sums, signed, z_value},
    values::{round_even, to_byte, to_values, unit_length},
    window::{GROUP_WIDTH, Group, Window},
};

/// Alpha is filtered in 256ths.
pub(crate) const ALPHA_BITS: u32 = 8;

/// How many times as large as alpha `abs_alpha` may be. Where alpha is even, it is under 1¾ times.
pub(crate) const MAX_CANCELLATION: i32 = 3;

/// One sum for each texel of a tile, in rows of whole groups.
type Plane = Vec<i32>;

/// Adds `weight` times a slice whose rows have been filtered.
#[inline(always)]
fn filter_slice(tile: &Tile, narrow: &[Group], weight: i32, abs_alpha: bool, out: &mut [Group]) {
    let (groups, top) = (tile.window.groups, tile.window.top);
    for (out, taps) in out.chunks_exact_mut(groups).zip(tile.taps[1]) {
        for (group, out) in out.iter_mut().enumerate() {
            let mut sums = [0; GROUP_WIDTH];
            for (y, weight) in taps.each() {
                let (row, weight) =
                    (&narrow[(y - top) as usize * groups + group], signed(weight, abs_alpha));
                for element in 0..GROUP_WIDTH {
                    sums[element] += row[element] * weight;
                }
            }
            for element in 0..GROUP_WIDTH {
                out[element] += normalize_sums(sums[element]) * signed(weight, abs_alpha);
            }
        }
    }
}

/// Filters one value of every texel. For `abs_alpha`, every weight is positive.
#[inline(always)]
fn filter_volume(tile: &Tile, abs_alpha: bool, value: impl Fn(u32) -> i32) -> Plane {
    let Window { groups, pitch, height, ref texels, ref weights, .. } = tile.window;
    let mut line = vec![0; pitch];
    let mut narrow = vec![[0; GROUP_WIDTH]; groups * height];
    let mut sums = vec![[0; GROUP_WIDTH]; groups * tile.taps[1].len()];
    for (slice, (_, weight)) in texels.chunks_exact(pitch * height).zip(tile.taps[2][0].each()) {
        for (row, out) in slice.chunks_exact(pitch).zip(narrow.chunks_exact_mut(groups)) {
            for (line, &texel) in line.iter_mut().zip(row) {
                *line = value(texel);
            }
            filter_row(tile, &line, &weights[usize::from(abs_alpha)], out);
        }
        filter_slice(tile, &narrow, weight, abs_alpha, &mut sums);
    }
    let mut plane = sums.into_flattened();
    for sum in &mut plane {
        *sum = normalize_sums(*sum);
    }
    plane
}

/// Filters one colour, or its product with alpha.
#[inline(always)]
fn color_plane(tile: &Tile, c: usize, by_alpha: bool) -> Plane {
    if tile.rules.srgb {
        filter_volume(
            tile,
            false,
            #[inline(always)]
            |texel| color_value(texel, c, true, by_alpha),
        )
    } else if tile.rules.normals && c == 2 {
        filter_volume(tile, false, z_value)
    } else {
        filter_volume(
            tile,
            false,
            #[inline(always)]
            |texel| color_value(texel, c, false, by_alpha),
        )
    }
}

/// Whether alpha is too small for a quotient to be trusted.
#[inline(always)]
fn is_faint(alpha: i32, abs_alpha: i32) -> bool {
    abs_alpha > 0 && (alpha < 1 << (ALPHA_BITS - 1) || alpha * MAX_CANCELLATION < abs_alpha)
}

/// The mean colour under the positive weights: by alpha if there is any, else plain.
fn faint_color(tile: &Tile, [column, row, slice]: [&Taps; 3]) -> [i32; 3] {
    let (mut by_alpha, mut plain) = ([0_u32; 4], [0_u32; 4]);
    for (z, z_weight) in slice.each().filter(|tap| tap.1 > 0) {
        for (y, y_weight) in row.each().filter(|tap| tap.1 > 0) {
            for (x, x_weight) in column.each().filter(|tap| tap.1 > 0) {
                let weight = ((x_weight * y_weight * z_weight) as u32 + 0xffff) >> 16;
                let texel = tile.window.texel(x, y, z - slice.first).to_le_bytes();
                let [red, green, blue, alpha] = to_values(texel, tile.rules);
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
fn color_by_alpha(tile: &Tile, alpha: &[i32]) -> Vec<Plane> {
    let abs_alpha = filter_volume(tile, true, |texel| channel(texel, 3) << ALPHA_BITS);
    let ([columns, rows, slice], pitch) = (tile.taps, tile.window.groups * GROUP_WIDTH);
    let real = || abs_alpha.chunks_exact(pitch).map(|row| &row[..columns.len()]);
    let (any_clear, any_alpha) =
        (real().any(|row| row.contains(&0)), abs_alpha.iter().any(|&m| m > 0));
    let mut colors = Vec::new();
    for c in 0..3 {
        let mut color =
            if any_clear { color_plane(tile, c, false) } else { vec![0; abs_alpha.len()] };
        let products = if any_alpha { color_plane(tile, c, true) } else { Vec::new() };
        for (((color, product), &alpha), &abs_alpha) in
            color.iter_mut().zip(products).zip(alpha).zip(&abs_alpha)
        {
            let alpha = alpha.max(1 << (ALPHA_BITS - 1)).max(abs_alpha / 4);
            let mean = quotient((product.max(0) << ALPHA_BITS) + (alpha >> 1), alpha);
            *color = if abs_alpha > 0 { mean } else { *color };
        }
        colors.push(color);
    }
    for (y, row) in real().enumerate() {
        for (x, (&abs_alpha, &alpha)) in row.iter().zip(&alpha[y * pitch..]).enumerate() {
            if is_faint(alpha, abs_alpha) {
                let color = faint_color(tile, [&columns[x], &rows[y], &slice[0]]);
                (0..3).for_each(|c| colors[c][y * pitch + x] = color[c]);
            }
        }
    }
    colors
}

/// Writes the tile to `out`, whose rows are `out_pitch` texels apart.
#[inline(always)]
pub(crate) fn finish(tile: &Tile, out: &mut [[u8; 4]], out_pitch: usize) {
    let (rules, pitch) = (tile.rules, tile.window.groups * GROUP_WIDTH);
    let (mut texels, mut colors) = (vec![0xff00_0000_u32; pitch * tile.taps[1].len()], Vec::new());
    if rules.channels == 4 {
        let alpha = filter_volume(tile, false, |texel| channel(texel, 3) << ALPHA_BITS);
        for (texel, &alpha) in texels.iter_mut().zip(&alpha) {
            *texel = (round_even(alpha, ALPHA_BITS).clamp(0, 255) as u32) << 24;
        }
        if rules.by_alpha {
            colors = color_by_alpha(tile, &alpha);
        }
    }
    for c in colors.len()..rules.channels.min(3) {
        colors.push(color_plane(tile, c, false));
    }
    if let (true, [reds, greens, blues]) = (rules.normals, &mut colors[..]) {
        for ((red, green), blue) in reds.iter_mut().zip(greens).zip(blues) {
            [*red, *green, *blue] = unit_length([*red, *green, *blue]);
        }
    }
    for (c, color) in colors.iter().enumerate() {
        for (texel, &value) in texels.iter_mut().zip(color) {
            *texel |= u32::from(to_byte(value, rules.srgb, tile.curve)) << (8 * c);
        }
    }
    for (out, row) in out.chunks_mut(out_pitch).zip(texels.chunks_exact(pitch)) {
        for (out, texel) in out.iter_mut().zip(&row[..tile.taps[0].len()]) {
            *out = texel.to_le_bytes();
        }
    }
}
