// Solves for a plane's decimated weights by Gauss-Seidel sweeps of least squares, and quantises them.
//
// A weight moves by the mean correction of its texels, and further to make up for neighbours that have
// moved less than that. The last sweep quantises each weight as it goes, so the later ones make up for
// the rounding of the earlier.
//
// In: each decimated weight's mean correction. Out: the decimated weights, rounded to their quant level
// and stored as a decoder unquantises them, from 0 to 64.

import package::astc::arithmetic::{byte_of, capped_product, log_error};
import package::astc::memory::work;
import package::astc::parameters::{DECIMATED, SEARCHES_INSETS, SWEEPS};
import package::astc::quantize::quantize;
import package::astc::scales::{CONTRIBUTION_BITS, FINE_MAX, FINE_PER_WEIGHT, WEIGHT_MAX};
import package::astc::scratch::{load_decimated, load_significance, store_decimated};
import package::astc::tables::{Grid, NEIGHBORS, NEIGHBOR_COUNT, QuantTable, SETS, set_bounds};
import package::common::math::{WORST, quotient};
import package::dispatch::block::slot;
import package::dispatch::lanes::{
    LANE_COUNT, barrier, least_of_lanes, most_of_blocks, own_lane, sum_of_lanes,
};
import package::drivers::table_copies::{couplings_of, position_of};

// The fraction bits of a coupling, and of the factors that rescale weights.
const COUPLING_BITS = 7u;
const FACTOR_BITS = 10u;

// No weight moves further than this.
const MAX_MOVE = 4 * FINE_MAX;

// How far a decimated weight should have moved in all, given how far its neighbours have.
fn relax(grid: Grid, n: i32, position: i32, correction: i32) -> i32 {
    @if(!DECIMATED) return correction;
    @else {
        // A difference has 13 bits, and the couplings add up to less than 2^11.
        var sum = f32(1u << (COUPLING_BITS - 1u));
        var couplings = 0;
        @unroll for (var neighbor = 0; neighbor < NEIGHBOR_COUNT; neighbor++) {
            if neighbor % 4 == 0 {
                couplings = couplings_of(grid, n, neighbor / 4);
            }
            sum += f32(byte_of(couplings, neighbor % 4)) * f32(correction - load_decimated(position + NEIGHBORS[neighbor]).moved);
        }
        return clamp(correction + (i32(sum) >> COUPLING_BITS), -MAX_MOVE, MAX_MOVE);
    }
}

// An inset is in 64ths of a quantisation step, and has 5 bits.
const INSET_STEP = 64;
const INSET_BITS = 5u;
const USUAL_INSET = 16;

// How far inside the least and the greatest continuous weight the quant level's ends should lie. That
// makes its `steps` shorter, and may happen to suit the weights between. Each iteration tries four pairs
// of insets, and with none both are USUAL_INSET.
fn choose_insets(grid: Grid, least: i32, extent: i32, steps: i32, iterations: i32) -> vec2<i32> {
    @if(!SEARCHES_INSETS) return vec2(USUAL_INSET);
    @else {
        let whole = steps * INSET_STEP;
        let factor = quotient(whole << FACTOR_BITS, extent);
        let most_iterations = most_of_blocks(iterations);
        // A key is the logarithm of an error, then the two insets.
        var best = ((WORST >> (2u * INSET_BITS)) << (2u * INSET_BITS)) | (USUAL_INSET << INSET_BITS) | USUAL_INSET;
        @at_least_once for (var iteration = 0; iteration < most_iterations; iteration++) {
            let low_insets = 10 * (iteration & 1) + vec4(0, 20, 0, 20);
            let high_insets = 10 * (iteration >> 1u) + vec4(0, 0, 20, 20);
            let widths = max(whole - low_insets - high_insets, vec4(8));
            var stretches = vec4(0);
            @unroll for (var n = 0; n < 4; n++) {
                stretches[n] = quotient(whole << FACTOR_BITS, widths[n]);
            }
            var errors = vec4(0);
            for (var n = own_lane(); n < grid.count; n += LANE_COUNT) {
                let position = position_of(grid, n);
                let weight = ((load_decimated(position).moved - least) * factor) >> FACTOR_BITS;
                let stretched = ((weight - low_insets) * stretches) >> vec4(FACTOR_BITS);
                let residual = stretched - clamp((stretched + INSET_STEP / 2) & vec4(-INSET_STEP), vec4(0), vec4(whole));
                errors += min(residual * residual, vec4(1i << 14u)) * (load_significance(position) >> CONTRIBUTION_BITS);
            }
            errors = sum_of_lanes(errors);
            @unroll for (var n = 0; n < 4; n++) {
                // Stretching magnified the residuals. This undoes that for their squares. `shrink` is
                // in 4096ths, and two more bits are dropped, since only the order matters.
                let shrink = quotient((widths[n] * widths[n]) << 8u, (whole * whole) >> 4u);
                let key = (log_error(capped_product(errors[n], shrink, 14)) << (2u * INSET_BITS)) | (low_insets[n] << INSET_BITS) | high_insets[n];
                best = select(best, min(best, key), iteration < iterations);
            }
        }
        return vec2(best >> INSET_BITS, best) & vec2((1i << INSET_BITS) - 1);
    }
}

// Finds a plane's first weights, not yet rounded, and stretches them over the quant level's `steps`.
fn start_weights(grid: Grid, steps: i32, inset_iterations: i32) {
    // A weight may overshoot the line by a sixteenth.
    const OVERSHOOT = FINE_MAX / 16;
    @if(DECIMATED) for (var iteration = 0; iteration < SWEEPS * SETS; iteration++) {
        let bounds = set_bounds(grid, iteration & 3);
        for (var n = bounds.x + own_lane(); n < bounds.y; n += LANE_COUNT) {
            let position = position_of(grid, n);
            let correction = load_decimated(position).correction;
            store_decimated(position, correction, clamp(relax(grid, n, position, correction), -OVERSHOOT, FINE_MAX + OVERSHOOT));
        }
        barrier();
    }
    // The greatest weight is negated, so that one minimum finds both.
    var extremes = vec4(WORST);
    for (var n = own_lane(); n < grid.count; n += LANE_COUNT) {
        extremes = min(extremes, load_decimated(position_of(grid, n)).moved * vec4(1, -1, 0, 0));
    }
    extremes = least_of_lanes(extremes);
    let least = extremes.x;
    let extent = max(-extremes.y - least, FINE_PER_WEIGHT);
    let insets = choose_insets(grid, least, extent, steps, inset_iterations);
    let start = least + quotient(extent * insets.x, steps * INSET_STEP);
    let width = max(extent - quotient(extent * (insets.x + insets.y), steps * INSET_STEP), FINE_PER_WEIGHT);
    let factor = quotient(FINE_MAX << FACTOR_BITS, width);
    for (var n = own_lane(); n < grid.count; n += LANE_COUNT) {
        let position = position_of(grid, n);
        let state = load_decimated(position);
        let stretched = ((vec2(state.correction, state.moved) - start) * factor) >> vec2(FACTOR_BITS);
        store_decimated(position, clamp(stretched.x, -MAX_MOVE, MAX_MOVE), clamp(stretched.y, 0, FINE_MAX));
    }
    barrier();
}

// One more sweep, which moves each weight of a plane to the best value of its quant level. In the first
// iteration the weights have moved from 0, and later they start where they are.
fn quantize_weights(grid: Grid, plane: i32, quant: QuantTable, is_first: bool) {
    let shift = u32(16 * plane);
    for (var number = 0; number < SETS; number++) {
        let bounds = set_bounds(grid, number);
        for (var n = bounds.x + own_lane(); n < bounds.y; n += LANE_COUNT) {
            let position = position_of(grid, n);
            let both_planes = work[slot].weights[position];
            let before = select(((both_planes >> shift) & 255) * FINE_PER_WEIGHT, 0, is_first);
            let correction = load_decimated(position).correction;
            let weight = quantize(quant, before + relax(grid, n, position, correction), 0, WEIGHT_MAX);
            store_decimated(position, correction, weight * FINE_PER_WEIGHT - before);
            work[slot].weights[position] = (both_planes & ~(255i << shift)) | (weight << shift);
        }
        barrier();
    }
}
