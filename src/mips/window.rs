//! The source texels of one tile, laid out so that the filter's twin vectorises.
//!
//! Neighbouring columns of a mip level read texels about two apart. So each row is split into its
//! even texels and its odd ones, and a vector of columns reads either half without a gap. Each
//! column has its own weight for every step, which covers edges, odd sizes and other ratios too.

use super::taps::{Taps, span};
use crate::{
    Swizzle,
    simd::{Int, Simd},
    texture::source::Source,
};

/// The columns that are filtered together.
pub(super) const GROUP_WIDTH: usize = 32;

/// Each half of a row is a multiple of this, so that no loop over it ends in single texels.
const WIDEST_VECTOR: usize = 16;

pub(super) type Group = [i32; GROUP_WIDTH];

pub(super) struct Window {
    /// Slices of `height` rows of `pitch` texels, swizzled, with red in the low byte.
    pub texels: Vec<u32>,
    pub pitch: usize,
    pub height: usize,
    /// The source column and row that come first.
    left: i32,
    pub top: i32,
    /// The groups in a row of the result.
    pub groups: usize,
    /// Column `x` reads both halves of a row from `x` to `x + steps`.
    pub steps: usize,
    /// For each group and step, the weights of the even half and the odd. Then their magnitudes.
    pub weights: [Vec<Group>; 2],
}

impl Window {
    #[inline(always)]
    pub(super) fn new<S: Simd>(
        simd: S,
        source: Source,
        [columns, rows, slice]: [&[Taps]; 3],
        swizzle: Swizzle,
    ) -> Self {
        let aligned =
            (0..).zip(columns).map(|(x, taps)| Taps { first: taps.first - 2 * x, ..*taps });
        let aligned: Vec<Taps> = aligned.collect();
        let (reach, read, rows) = (span(&aligned), span(columns), span(rows));
        let (groups, steps) = (columns.len().div_ceil(GROUP_WIDTH), reach.len().div_ceil(2));
        let mut weights = vec![[0; GROUP_WIDTH]; groups * steps * 2];
        for (x, taps) in aligned.iter().enumerate() {
            for (at, weight) in taps.each() {
                weights[x / GROUP_WIDTH * steps * 2 + (at - reach.start) as usize]
                    [x % GROUP_WIDTH] = weight;
            }
        }

        let pitch = 2 * (groups * GROUP_WIDTH + steps.next_multiple_of(WIDEST_VECTOR));
        let mut texels = vec![0; pitch * rows.len() * slice[0].count as usize];
        let (mut line, mut outputs) = (vec![0; pitch], texels.chunks_exact_mut(pitch));
        for z in span(slice) {
            for (y, out) in rows.clone().zip(&mut outputs) {
                source.read_row(&read, y, z, &mut line[(read.start - reach.start) as usize..]);
                split(simd, &line, out);
            }
        }
        if swizzle != Swizzle::IDENTITY {
            texels.iter_mut().for_each(|t| *t = u32::from_le_bytes(swizzle.apply(t.to_le_bytes())));
        }
        let mut magnitudes = weights.clone();
        magnitudes.as_flattened_mut().iter_mut().for_each(|weight| *weight = weight.abs());
        let (height, left, top) = (rows.len(), reach.start, rows.start);
        Self { texels, pitch, height, left, top, groups, steps, weights: [weights, magnitudes] }
    }

    /// The texel at a source column and row, in one of the window's slices.
    #[inline(always)]
    pub(super) fn texel(&self, x: i32, y: i32, slice: i32) -> u32 {
        let (x, row) =
            ((x - self.left) as usize, slice as usize * self.height + (y - self.top) as usize);
        self.texels[row * self.pitch + x % 2 * (self.pitch / 2) + x / 2]
    }
}

#[inline(always)]
fn split<S: Simd>(simd: S, line: &[u32], out: &mut [u32]) {
    let (len, (evens, odds)) = (Int::<S>::LEN, out.split_at_mut(line.len() / 2));
    let halves = evens.chunks_exact_mut(len).zip(odds.chunks_exact_mut(len));
    for (pairs, (evens, odds)) in line.chunks_exact(2 * len).zip(halves) {
        let (even, odd) = Int::load(simd, pairs).deinterleave(Int::load(simd, &pairs[len..]));
        evens.copy_from_slice(bytemuck::cast_slice(even.elements()));
        odds.copy_from_slice(bytemuck::cast_slice(odd.elements()));
    }
}
