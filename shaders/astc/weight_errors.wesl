// Estimates what the ideal weights lose to each weight grid, and to each quant level, each on its own.
//
// Decimation is measured along each axis: its error is the energy in each row of ideal weights that so
// few decimated weights cannot reproduce. That serves every grid at once. Quantisation is measured on
// the ideal weights, which is right for a grid with a weight for each texel. It is also modelled as
// uniform noise, since a coarse grid has other weights.
//
// In: the ideal weights, and the lines' lengths. Out: each estimated error divided by 2, so that those
// of two planes can be added and stay within ERROR_CAP.

import package::astc::arithmetic::{byte_of, capped_product, total};
import package::astc::line::FULL_LENGTH;
import package::astc::memory::load_state;
import package::astc::parameters::{AXES, DECIMATED, LONGEST_SIDE, SIDES, STRIDES};
import package::astc::scales::FINE_MAX;
import package::astc::scratch::{
    DECIMATIONS, ENERGIES, SIGNIFICANCE_ENTRY, add_energy, add_weight_error, clear_energy,
    decimation_entry, load_energy, measured_entry, modeled_entry,
};
import package::astc::tables::{NULL_SPACES_AT, WEIGHT_QUANT_LEVELS, step_count, table};
import package::astc::vectors::either;
import package::common::math::quotient;
import package::dispatch::block::TEXELS;
import package::dispatch::lanes::{LANE_COUNT, barrier, own_lane};
import package::drivers::llvmpipe::ROWS_AT_ONCE;

// The fraction bits of an energy of decimation, of one of quantisation, and those that a step's squared
// length has beyond an estimated error's.
const DECIMATION_ENERGY_BITS = 22;
const QUANT_ENERGY_BITS = 20;
const STEP_BITS = 8;

// The steps from the least weight of each quant level to the greatest.
const QUANT_STEPS = array(vec4(1, 2, 3, 4), vec4(5, 7, 9, 11), vec4(15, 19, 23, 31));

// A texel's ideal weight about the middle of its line, in 512ths of the longest line.
fn centered_weight(plane: i32, lengths: i32, t: i32) -> f32 {
    let state = load_state(t);
    return floor(f32(either(state.weights, plane == 1) - FINE_MAX / 2) * f32(byte_of(lengths, state.p)) * (0.5 / f32(FULL_LENGTH)));
}

// For each axis and each count of decimated weights from 2 up, the tables have unit vectors that span
// what infill from that count cannot make. A row's energy is the sum of its squared dot products with
// those. A vector is signed bytes in 128ths, and an energy is in 2^22ths of the longest line's square.
fn add_decimation_energies(plane: i32, lengths: i32) {
    @unroll for (var axis = 0; axis < AXES; axis++) {
        const side = SIDES[axis];
        const stride = STRIDES[axis];
        const rows = TEXELS / side;
        @at_least_once for (var first = own_lane() * ROWS_AT_ONCE; first < rows; first += LANE_COUNT * ROWS_AT_ONCE) {
            // For each texel along the axis, its weight in each of this lane's rows.
            var weights = array<vec4<f32>, LONGEST_SIDE>();
            @unroll for (var n = 0; n < ROWS_AT_ONCE; n++) {
                let row = min(first + n, rows - 1);
                let start = i32(u32(row) / u32(stride)) * stride * (side - 1) + row;
                @unroll for (var x = 0; x < LONGEST_SIDE; x++) {
                    if x < side {
                        weights[x][n] = select(0.0, centered_weight(plane, lengths, start + x * stride), first + n < rows);
                    }
                }
            }
            // One loop takes the vectors of all counts: `side - count` of each.
            var vector_at = NULL_SPACES_AT[axis];
            var count = 2;
            var vectors_left = side - count;
            var energy = 0;
            @at_least_once for (; count < side; ) {
                var products = vec4(0.0);
                var word = 0;
                @unroll for (var x = 0; x < LONGEST_SIDE; x++) {
                    if x < side {
                        if x % 4 == 0 {
                            word = table(vector_at);
                            vector_at++;
                        }
                        products += weights[x] * f32((word << u32(24 - x % 4 * 8)) >> 24u);
                    }
                }
                // A row has at most 12 weights of 8 bits, so the square is under 2^24.
                products = floor(products * (1.0 / 32.0));
                energy += total(vec4<i32>(products * products));
                vectors_left--;
                if vectors_left == 0 {
                    add_energy(decimation_entry(axis, count), energy);
                    energy = 0;
                    count++;
                    vectors_left = side - count;
                }
            }
        }
    }
}

// The squared residuals of rounding to each quant level, with a step as FINE_MAX. It also sums the
// texels' significance, which is the square of their line's relative length.
fn add_quantization_energies(plane: i32, lengths: i32) {
    var energies = array<vec4<f32>, 3>();
    var significance = 0.0;
    for (var t = own_lane(); t < TEXELS; t += LANE_COUNT) {
        let state = load_state(t);
        let relative_length = f32(byte_of(lengths, state.p));
        significance += relative_length * relative_length;
        @unroll for (var n = 0; n < 3; n++) {
            let in_steps = f32(either(state.weights, plane == 1)) * (vec4<f32>(QUANT_STEPS[n]) * (1.0 / f32(FINE_MAX)));
            let residual = in_steps - floor(in_steps + 0.5);
            // It is in 512ths of a step, so the squares of all texels add up exactly.
            let weighted = floor(residual * (relative_length * f32(FINE_MAX / 2 / FULL_LENGTH)) + 0.5);
            energies[n] += weighted * weighted;
        }
    }
    @unroll for (var level = 0; level < WEIGHT_QUANT_LEVELS; level++) {
        add_energy(measured_entry(level), i32(energies[level / 4][level % 4]) * 4);
    }
    add_energy(SIGNIFICANCE_ENTRY, i32(significance));
}

// The energy of uniform noise for each unit of significance: a twelfth of a step's square.
const UNIFORM_ENERGY = FINE_MAX * FINE_MAX / (12 * FULL_LENGTH * FULL_LENGTH);

// `lengths` are the partitions' relative lengths, and `longest` the squared length of the longest line
// in each plane.
fn estimate_weight_errors(lengths: i32, longest: vec2<i32>, planes: i32) {
    @at_least_once for (var plane = 0; plane < planes; plane++) {
        for (var entry = own_lane(); entry < ENERGIES; entry += LANE_COUNT) {
            clear_energy(entry);
        }
        barrier();
        @if(DECIMATED) add_decimation_energies(plane, lengths);
        add_quantization_energies(plane, lengths);
        barrier();
        let squared_length = either(longest, plane == 1);
        @if(DECIMATED) for (var entry = own_lane(); entry < DECIMATIONS; entry += LANE_COUNT) {
            add_weight_error(entry, plane, capped_product(load_energy(entry), squared_length, DECIMATION_ENERGY_BITS) >> 1u);
        }
        let uniform_energy = load_energy(SIGNIFICANCE_ENTRY) * UNIFORM_ENERGY;
        for (var level = own_lane(); level < WEIGHT_QUANT_LEVELS; level += LANE_COUNT) {
            // In 16ths. The fit moves the endpoints inwards, which is as good as 7/8 of a step more.
            let steps = 16 * step_count(level) + 14;
            let squared_step = capped_product(squared_length, quotient(1 << 28u, steps * steps), 12);
            let measured_energy = load_energy(measured_entry(level));
            add_weight_error(modeled_entry(level), plane, capped_product(uniform_energy, squared_step, QUANT_ENERGY_BITS + STEP_BITS) >> 1u);
            add_weight_error(measured_entry(level), plane, capped_product(measured_energy, squared_step, QUANT_ENERGY_BITS + STEP_BITS) >> 1u);
        }
        barrier();
    }
}
