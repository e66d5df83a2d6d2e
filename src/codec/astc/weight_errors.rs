//! Estimates what the ideal weights lose to each weight grid, and to each quant level, each on its own.
//!
//! Decimation is measured along each axis: its error is the energy in each row of ideal weights that so
//! few decimated weights cannot reproduce. That serves every grid at once. Quantisation is measured on
//! the ideal weights, which is right for a grid with a weight for each texel. It is also modelled as
//! uniform noise, since a coarse grid has other weights.
//!
//! In: the ideal weights, and the lines' lengths. Out: each estimated error divided by 2, so that those
//! of two planes can be added and stay within ERROR_CAP.

use super::{
    arithmetic::{byte_of, capped_product},
    line::FULL_LENGTH,
    memory::Work,
    scales::FINE_MAX,
};
use crate::simd::{Float, Int, Simd, simd};

/// The fraction bits of an energy of decimation, of one of quantisation, and those that a step's squared
/// length has beyond an estimated error's.
const DECIMATION_ENERGY_BITS: i32 = 22;
const QUANT_ENERGY_BITS: i32 = 20;
const STEP_BITS: i32 = 8;

/// The steps from the least weight of each quant level to the greatest.
const QUANT_STEPS: [i32; 12] = [1, 2, 3, 4, 5, 7, 9, 11, 15, 19, 23, 31];

/// Half of each estimated error.
pub(super) struct WeightErrors<S: Simd> {
    /// For each axis, by the count of decimated weights along it.
    pub decimation: [[Int<S>; 13]; 3],
    /// By quant level.
    pub measured: [Int<S>; 12],
    pub modeled: [Int<S>; 12],
}

/// A texel's ideal weight about the middle of its line, in 512ths of the longest line.
#[inline(always)]
fn centered_weight<S: Simd>(work: &Work<S>, plane: usize, lengths: Int<S>, t: usize) -> Float<S> {
    ((work.corrections[plane][t] - FINE_MAX / 2).to_float()
        * byte_of(lengths, work.partitions[t]).to_float()
        * (0.5 / FULL_LENGTH as f32))
        .floor()
}

/// For each axis and each count of decimated weights from 2 up, the tables have unit vectors that span
/// what infill from that count cannot make. A row's energy is the sum of its squared dot products with
/// those. A vector is signed bytes in 128ths, and an energy is in 2^22ths of the longest line's square.
#[inline(always)]
fn add_decimation_energies<S: Simd>(
    work: &Work<S>,
    energies: &mut [[Int<S>; 13]; 3],
    plane: usize,
    lengths: Int<S>,
) {
    let (tables, zero) = (work.twin.tables, Float::splat(work.simd, 0.0));
    for axis in 0..tables.axes() {
        let (side, stride) = (tables.size[axis] as usize, tables.strides()[axis] as usize);
        for row in 0..work.texels.len() / side {
            let start = row / stride * stride * side + row % stride;
            let mut weights = [zero; 12];
            for x in 0..side {
                weights[x] = centered_weight(work, plane, lengths, start + x * stride);
            }
            let mut vector_at = tables.grids.null_spaces_at[axis];
            for count in 2..side {
                for _ in count..side {
                    let mut product = zero;
                    for four in weights[..side.next_multiple_of(4)].chunks_exact(4) {
                        let bytes = tables.word(vector_at).to_le_bytes();
                        for x in 0..4 {
                            product = four[x].mul_add(f32::from(bytes[x].cast_signed()), product);
                        }
                        vector_at += 1;
                    }
                    // A row has at most 12 weights of 8 bits, so the square is under 2^24.
                    product = (product * (1.0 / 32.0)).floor();
                    energies[axis][count] += (product * product).to_int();
                }
            }
        }
    }
}

/// The squared residuals of rounding to each quant level, with a step as `FINE_MAX`. It also sums the
/// texels' significance, which is the square of their line's relative length.
#[inline(always)]
fn add_quantization_energies<S: Simd>(
    work: &Work<S>,
    energies: &mut [Int<S>; 12],
    significance: &mut Int<S>,
    plane: usize,
    lengths: Int<S>,
) {
    let mut sums = [Float::splat(work.simd, 0.0); 12];
    for t in 0..work.texels.len() {
        let relative_length = byte_of(lengths, work.partitions[t]).to_float();
        *significance += (relative_length * relative_length).to_int();
        let weight = work.corrections[plane][t].to_float() * (1.0 / FINE_MAX as f32);
        let scale = relative_length * (FINE_MAX / 2 / FULL_LENGTH) as f32;
        for level in 0..12 {
            let in_steps = weight * QUANT_STEPS[level] as f32;
            let residual = in_steps - (in_steps + 0.5).floor();
            // It is in 512ths of a step, so the squares of all texels add up exactly.
            let weighted = residual.mul_add(scale, 0.5).floor();
            sums[level] = weighted.mul_add(weighted, sums[level]);
        }
    }
    for level in 0..12 {
        energies[level] += sums[level].to_int() << 2;
    }
}

/// The energy of uniform noise for each unit of significance: a twelfth of a step's square.
const UNIFORM_ENERGY: i32 = FINE_MAX * FINE_MAX / (12 * FULL_LENGTH * FULL_LENGTH);

/// `lengths` are the partitions' relative lengths, and `longest` the squared length of the longest line
/// in each plane.
#[simd]
pub(super) fn estimate_weight_errors<S: Simd>(
    work: &Work<S>,
    lengths: Int<S>,
    longest: &[Int<S>],
) -> WeightErrors<S> {
    let (tables, zero) = (work.twin.tables, work.int(0));
    let mut errors =
        WeightErrors { decimation: [[zero; 13]; 3], measured: [zero; 12], modeled: [zero; 12] };
    for (plane, &squared_length) in longest.iter().enumerate() {
        if work.twin.preset.is_decimated(tables) {
            let mut energies = [[zero; 13]; 3];
            add_decimation_energies(work, &mut energies, plane, lengths);
            for axis in 0..tables.axes() {
                for count in 2..tables.size[axis] as usize {
                    errors.decimation[axis][count] += capped_product(
                        energies[axis][count],
                        squared_length,
                        DECIMATION_ENERGY_BITS,
                    ) >> 1;
                }
            }
        }
        let (mut energies, mut significance) = ([zero; 12], zero);
        add_quantization_energies(work, &mut energies, &mut significance, plane, lengths);
        for level in 0..12 {
            // In 16ths. The fit moves the endpoints inwards, which is as good as 7/8 of a step more.
            let steps = 16 * QUANT_STEPS[level] + 14;
            let squared_step =
                capped_product(squared_length, work.int((1 << 28) / (steps * steps)), 12);
            errors.modeled[level] += capped_product(
                significance * UNIFORM_ENERGY,
                squared_step,
                QUANT_ENERGY_BITS + STEP_BITS,
            ) >> 1;
            errors.measured[level] +=
                capped_product(energies[level], squared_step, QUANT_ENERGY_BITS + STEP_BITS) >> 1;
        }
    }
    errors
}
