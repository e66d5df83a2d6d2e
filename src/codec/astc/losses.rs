//! What a layout's ideal weights lose to a coarser grid, and to a smaller range, each on its own.
//!
//! A grid's loss is measured along each axis: it is the energy of each line of weights that so few
//! points cannot reproduce. A range's loss is measured on the ideal weights, which is right for a
//! full grid, and also modelled, since a coarse grid has other weights.

use super::{
    line::root_of,
    spec::range::Range,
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
    ((work.wishes[plane][t] - 512) * root_of(roots, work.labels[t])) >> 5
}

#[inline(always)]
fn add_grid_energies<S: Simd>(
    work: &Work<S>,
    energies: &mut [[Int<S>; 13]; 3],
    plane: usize,
    roots: Int<S>,
) {
    let (tables, zero) = (work.twin.tables, work.int(0));
    for axis in 0..tables.axes() {
        let (side, stride) = (tables.size[axis] as usize, tables.strides()[axis] as usize);
        for line in 0..work.texels.len() / side {
            let start = line / stride * stride * side + line % stride;
            let mut values = [zero; 12];
            for x in 0..side {
                values[x] = centered(work, plane, roots, start + x * stride);
            }
            let mut vector = tables.grids.blind[axis];
            for points in 2..side {
                for _ in points..side {
                    let mut along = zero;
                    for four in values[..side.next_multiple_of(4)].chunks_exact(4) {
                        let bytes = tables.word(vector).to_le_bytes();
                        for x in 0..4 {
                            along += four[x] * i32::from(bytes[x].cast_signed());
                        }
                        vector += 1;
                    }
                    energies[axis][points] += (along >> 5) * (along >> 5);
                }
            }
        }
    }
}

/// The energy of rounding to each range, and then how much all the texels matter.
#[inline(always)]
fn add_range_energies<S: Simd>(
    work: &Work<S>,
    energies: &mut [Int<S>; 13],
    plane: usize,
    roots: Int<S>,
) {
    for t in 0..work.texels.len() {
        let root = root_of(roots, work.labels[t]);
        energies[12] += root * root;
        for range in 0..12 {
            let miss =
                ((((work.wishes[plane][t] * steps_of(range) + 512) & 1023) - 512) * root) >> 4;
            energies[range] += miss * miss;
        }
    }
}

/// The steps from the least weight of a range to the greatest.
const fn steps_of(range: usize) -> i32 {
    Range(range as u8).levels() as i32 - 1
}

/// `roots` are the parts' relative lengths, and `longest` the longest line of each plane. Each loss
/// is half the true one.
#[simd]
pub(super) fn find_losses<S: Simd>(work: &Work<S>, roots: Int<S>, longest: &[Int<S>]) -> Losses<S> {
    let (tables, zero) = (work.twin.tables, work.int(0));
    let mut losses = Losses { grid: [[zero; 13]; 3], measured: [zero; 12], modeled: [zero; 12] };
    for (plane, &length) in longest.iter().enumerate() {
        if !work.twin.preset.has_full_grids(tables) {
            let mut energies = [[zero; 13]; 3];
            add_grid_energies(work, &mut energies, plane, roots);
            for axis in 0..tables.axes() {
                for points in 2..tables.size[axis] as usize {
                    losses.grid[axis][points] += scaled(energies[axis][points], length, 22) >> 1;
                }
            }
        }
        let mut energies = [zero; 13];
        add_range_energies(work, &mut energies, plane, roots);
        for range in 0..12 {
            // The ends of a short range move inwards, which shortens its steps.
            let step = 16 * steps_of(range) + 14;
            let each = scaled(length, work.int((1 << 28) / (step * step)), 12);
            losses.modeled[range] += scaled(energies[12] * 341, each, 28) >> 1;
            losses.measured[range] += scaled(energies[range], each, 28) >> 1;
        }
    }
    losses
}
