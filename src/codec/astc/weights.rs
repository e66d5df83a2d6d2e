//! Solves for a plane's decimated weights by Gauss-Seidel sweeps of least squares, and quantises them.
//!
//! A weight moves by the mean correction of its texels, and further to make up for neighbours that have
//! moved less than that. The last sweep quantises each weight as it goes, so the later ones make up for
//! the rounding of the earlier.
//!
//! In: each decimated weight's mean correction. Out: the decimated weights, rounded to their quant
//! level and stored as a decoder unquantises them, from 0 to 64.

use super::{
    arithmetic::{capped_product, log_error},
    memory::{Color, Work},
    quantize::quantize,
    scales::{CONTRIBUTION_BITS, FINE_MAX, FINE_PER_WEIGHT, WEIGHT_MAX},
};
use crate::{
    codec::common::math::{WORST, quotient},
    simd::{Int, Simd, select, simd},
};

/// The fraction bits of a coupling, and of the factors that rescale weights.
const COUPLING_BITS: i32 = 7;
const FACTOR_BITS: i32 = 10;

/// No weight moves further than this.
const MAX_MOVE: i32 = 4 * FINE_MAX;

/// How far a decimated weight should have moved in all, given how far its neighbours have.
#[inline(always)]
fn relax<S: Simd>(work: &Work<S>, position: usize) -> Int<S> {
    let (correction, mut sum) =
        (work.mean_corrections[position], work.int(1 << (COUPLING_BITS - 1)).to_float());
    if !work.is_decimated {
        return correction;
    }
    // A difference has 13 bits, and the couplings add up to less than 2^11.
    for (neighbor, &step) in work.twin.tables.grids.neighbors.iter().enumerate() {
        let coupling = (work.couplings[position][neighbor / 4] >> (neighbor as i32 % 4 * 8)) & 255;
        let moved = work.moved[(work.margin + position).wrapping_add_signed(step as isize)];
        sum = coupling.to_float().mul_add((correction - moved).to_float(), sum);
    }
    (correction + (sum.to_int() >> COUPLING_BITS)).clamp(-MAX_MOVE, MAX_MOVE)
}

/// An inset is in 64ths of a quantisation step, and has 5 bits.
const INSET_STEP: i32 = 64;
const INSET_BITS: i32 = 5;
const USUAL_INSET: i32 = 16;

/// How far inside the least and the greatest continuous weight the quant level's ends should lie. That
/// makes its `steps` shorter, and may happen to suit the weights between. Each iteration tries four pairs
/// of insets, and with none both are `USUAL_INSET`.
#[inline(always)]
fn choose_insets<S: Simd>(
    work: &Work<S>,
    least: Int<S>,
    extent: Int<S>,
    steps: Int<S>,
    iterations: i32,
) -> [Int<S>; 2] {
    let whole = steps * INSET_STEP;
    let factor = quotient(whole << FACTOR_BITS, extent);
    // A key is the logarithm of an error, then the two insets.
    let worst = WORST >> (2 * INSET_BITS) << (2 * INSET_BITS);
    let mut best = work.int(worst | USUAL_INSET << INSET_BITS | USUAL_INSET);
    for iteration in 0..iterations {
        let low_insets = Color::all(work.int(10 * (iteration & 1))) + [0, 20, 0, 20];
        let high_insets = Color::all(work.int(10 * (iteration >> 1))) + [0, 0, 20, 20];
        let widths = (Color::all(whole) - low_insets - high_insets).max(8);
        let (mut stretches, mut errors) = (widths, Color::zero(work.simd));
        for n in 0..4 {
            stretches[n] = quotient(whole << FACTOR_BITS, widths[n]);
        }
        for &position in &work.positions {
            let in_grid = work.total_contributions[position].gt(0);
            let weight =
                (in_grid.then(work.moved[work.margin + position] - least) * factor) >> FACTOR_BITS;
            let stretched = ((Color::all(weight) - low_insets) * stretches) >> FACTOR_BITS;
            let residual =
                stretched - ((stretched + INSET_STEP / 2) & -INSET_STEP).max(0).min(whole);
            errors += (residual * residual).min(1 << 14)
                * (work.significances[position] >> CONTRIBUTION_BITS);
        }
        for n in 0..4 {
            // Stretching magnified the residuals. This undoes that for their squares. `shrink` is in
            // 4096ths,
            // and two more bits are dropped, since only the order matters.
            let shrink = quotient((widths[n] * widths[n]) << 8, (whole * whole) >> 4);
            let error = log_error(capped_product(errors[n], shrink, 14));
            best =
                best.min(error << (2 * INSET_BITS) | low_insets[n] << INSET_BITS | high_insets[n]);
        }
    }
    [(best >> INSET_BITS) & ((1 << INSET_BITS) - 1), best & ((1 << INSET_BITS) - 1)]
}

/// Finds a plane's first weights, not yet rounded, and stretches them over the quant level's `steps`.
#[simd]
pub(super) fn start_weights<S: Simd>(work: &mut Work<S>, steps: Int<S>, inset_iterations: i32) {
    // A weight may overshoot the line by a sixteenth.
    const OVERSHOOT: i32 = FINE_MAX / 16;
    let margin = work.margin;
    for &position in &work.positions {
        work.moved[margin + position] = work.mean_corrections[position];
    }
    for _ in 0..work.twin.preset.sweeps {
        for &position in &work.positions {
            work.moved[margin + position] =
                relax(work, position).clamp(-OVERSHOOT, FINE_MAX + OVERSHOOT);
        }
    }
    let (mut least, mut most) = (work.int(WORST), work.int(-WORST));
    for &position in &work.positions {
        let (in_grid, weight) =
            (work.total_contributions[position].gt(0), work.moved[margin + position]);
        least = select(least, least.min(weight), in_grid);
        most = select(most, most.max(weight), in_grid);
    }
    let extent = (most - least).max(FINE_PER_WEIGHT);
    let [low_inset, high_inset] = choose_insets(work, least, extent, steps, inset_iterations);
    let start = least + quotient(extent * low_inset, steps * INSET_STEP);
    let width = (extent - quotient(extent * (low_inset + high_inset), steps * INSET_STEP))
        .max(FINE_PER_WEIGHT);
    let factor = quotient(work.int(FINE_MAX << FACTOR_BITS), width);
    for &position in &work.positions {
        let (correction, moved) =
            (&mut work.mean_corrections[position], &mut work.moved[margin + position]);
        *correction = (((*correction - start) * factor) >> FACTOR_BITS).clamp(-MAX_MOVE, MAX_MOVE);
        *moved = (((*moved - start) * factor) >> FACTOR_BITS).clamp(0, FINE_MAX);
    }
}

/// One more sweep, which moves each weight of a plane to the best value of its quant level. In the first
/// iteration the weights have moved from 0, and later they start where they are.
#[simd]
pub(super) fn quantize_weights<S: Simd>(
    work: &mut Work<S>,
    plane: usize,
    quant: Int<S>,
    is_first: bool,
) {
    if !is_first {
        work.moved.fill(Int::splat(work.simd, 0));
    }
    let shift = 16 * plane as i32;
    for &position in &work.positions {
        let both_planes = work.weights[position];
        let before =
            if is_first { work.int(0) } else { ((both_planes >> shift) & 255) * FINE_PER_WEIGHT };
        let weight =
            quantize(work.twin.tables, quant, before + relax(work, position), 0, WEIGHT_MAX);
        work.moved[work.margin + position] = weight * FINE_PER_WEIGHT - before;
        work.weights[position] = (both_planes & !(255 << shift)) | weight << shift;
    }
}
