//! What a layout's ideal weights lose to a coarser grid, and to a smaller range, each on its own.
//!
//! A grid's loss is measured along each axis: it is the energy of each line of weights that so few
//! points cannot reproduce. A range's loss is measured on the ideal weights, which is right for a
//! full grid, and also modelled, since a coarse grid has other weights.

use super::{
    tables::RANGES,
    work::{Work, scaled},
};
use crate::simd::{Int, Simd, simd};

pub(super) struct Losses<S: Simd> {
    /// For each axis, by the number of points along it.
    pub grid: [[Int<S>; 13]; 3],
    /// By range.
    pub measured: [Int<S>; 12],
    pub modeled: [Int<S>; 12],
}

/// A texel's ideal weight about the middle of its line, in 512ths of the longest line.
#[inline(always)]
fn centered<S: Simd>(work: &Work<S>, plane: usize, roots: Int<S>, t: usize) -> Int<S> {
    ((work.wishes[plane][t] - 512) * ((roots >> work.labels[t] * 8) & 255)) >> 5
}

#[inline(always)]
fn add_grid_losses<S: Simd>(
    work: &Work<S>,
    losses: &mut Losses<S>,
    plane: usize,
    roots: Int<S>,
    length: Int<S>,
) {
    let (tables, zero) = (work.twin.tables, work.int(0));
    for axis in 0..tables.axes() {
        let (side, stride) = (tables.size[axis] as usize, tables.strides()[axis] as usize);
        let mut energies = [zero; 13];
        for line in 0..work.texels.len() / side {
            let start = line / stride * stride * side + line % stride;
            let mut values = [zero; 12];
            for x in 0..side {
                values[x] = centered(work, plane, roots, start + x * stride);
            }
            let blind: &[i8] =
                bytemuck::cast_slice(&tables.words[tables.grids.blind[axis] as usize..]);
            let mut vectors = blind.chunks_exact(side.next_multiple_of(4));
            for points in 2..side {
                for vector in vectors.by_ref().take(side - points) {
                    let mut along = zero;
                    for x in 0..side {
                        along += values[x] * i32::from(vector[x]);
                    }
                    energies[points] += (along >> 5) * (along >> 5);
                }
            }
        }
        for points in 2..side {
            losses.grid[axis][points] += scaled(energies[points], length, 22) >> 1;
        }
    }
}

#[inline(always)]
fn add_range_losses<S: Simd>(
    work: &Work<S>,
    losses: &mut Losses<S>,
    plane: usize,
    roots: Int<S>,
    length: Int<S>,
) {
    let (tables, zero) = (work.twin.tables, work.int(0));
    let (mut misses, mut mass) = ([zero; 12], zero);
    for t in 0..work.texels.len() {
        let root = (roots >> work.labels[t] * 8) & 255;
        mass += root * root;
        for range in 0..12 {
            let steps = (tables.word(RANGES + range as i32) & 511) - 1;
            let miss = ((((work.wishes[plane][t] * steps + 512) & 1023) - 512) * root) >> 4;
            misses[range] += miss * miss;
        }
    }
    for range in 0..12 {
        let steps = (tables.word(RANGES + range as i32) & 511) - 1;
        // The ends of a short range move inwards, which shortens its steps.
        let step = 16 * steps + 14;
        let each = scaled(length, work.int((1 << 28) / (step * step)), 12);
        let modeled = scaled(mass * 341, each, 28);
        let measured = scaled(misses[range], each, 28);
        losses.modeled[range] += modeled >> 1;
        losses.measured[range] += measured >> 1;
    }
}

/// `roots` are the parts' relative lengths, and `lengths` the longest line of each plane. Each loss
/// is half the true one.
#[simd]
pub(super) fn find_losses<S: Simd>(work: &Work<S>, roots: Int<S>, lengths: &[Int<S>]) -> Losses<S> {
    let zero = work.int(0);
    let mut losses = Losses { grid: [[zero; 13]; 3], measured: [zero; 12], modeled: [zero; 12] };
    for (plane, &length) in lengths.iter().enumerate() {
        add_grid_losses(work, &mut losses, plane, roots, length);
        add_range_losses(work, &mut losses, plane, roots, length);
    }
    losses
}
