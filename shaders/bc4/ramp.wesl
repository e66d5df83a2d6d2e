// The values that a pair of endpoints decodes to, and the error of a block against them.

import package::bc4::parameters::BYTE_ROUNDING;
import package::bc4::scales::QUANTIZER_BITS;
import package::bc4::values::{TOP, TOP_CODE, UNIT, code_below, distance_to_end, values};
import package::common::exact::{nearest_bits, reciprocal};

// Two codes, `low` below `high`, and the steps between them: 7, or 5 beside the scale's two ends.
struct Ramp {
    low: f32,
    high: f32,
    steps: f32,
}

// An error is whole, and may need 31 bits.
struct Trial {
    ramp: Ramp,
    error: i32,
}

// Turns a value into a position, once that is rounded down.
struct Quantizer {
    scale: f32,
    bias: f32,
}

// The ramp that is nearest to these codes.
fn legal_ramp(low: f32, high: f32, steps: f32) -> Ramp {
    let legal_low = clamp(low, 0.0, TOP_CODE - 1.0);
    return Ramp(legal_low, clamp(high, legal_low + 1.0, TOP_CODE), steps);
}

fn select_ramp(no: Ramp, yes: Ramp, which: bool) -> Ramp {
    return Ramp(
        select(no.low, yes.low, which),
        select(no.high, yes.high, which),
        select(no.steps, yes.steps, which),
    );
}

// A tie keeps `best`.
fn better_trial(best: Trial, other: Trial) -> Trial {
    let ramp = select_ramp(best.ramp, other.ramp, other.error < best.error);
    return Trial(ramp, min(best.error, other.error));
}

// The rise of one step. 12 − steps is 35 / steps.
fn step_height(ramp: Ramp) -> f32 {
    return (ramp.high - ramp.low) * (12.0 - ramp.steps);
}

// It measures from position 3, where the scale's rounding matters least. A value and three and a half
// steps are under 2^14 together, so with the scale's 10 bits every position is exact.
fn quantizer_of(ramp: Ramp) -> Quantizer {
    let height = step_height(ramp);
    let scale = nearest_bits(reciprocal(height), QUANTIZER_BITS);
    return Quantizer(scale, 3.5 - (ramp.low * UNIT + height * 3.0) * scale);
}

// The nearest position, for a value that lies under half a step outside the ramp.
fn open_position(quantizer: Quantizer, value: f32) -> f32 {
    return floor(value * quantizer.scale + quantizer.bias);
}

fn nearest_position(quantizer: Quantizer, value: f32, steps: f32) -> f32 {
    return clamp(open_position(quantizer, value), 0.0, steps);
}

// The true squared error. With `in_bytes`, it is that of a decoder that gives whole codes.
//
// A distance stops at 2^11, so that a row's sum is exact. That is over twice the most that the first
// ramp leaves.
fn measure_ramp(ramp: Ramp, in_bytes: bool) -> Trial {
    let quantizer = quantizer_of(ramp);
    let height = step_height(ramp);
    // With seven steps, the ends of the scale are out of reach.
    let end_penalty = select(TOP, 0.0, ramp.steps == 5.0);
    var rows = array<f32, 4>();
    @unroll for (var t = 0; t < 16; t++) {
        var decoded = ramp.low * UNIT + height * nearest_position(quantizer, values[t], ramp.steps);
        if in_bytes {
            decoded = code_below(decoded + BYTE_ROUNDING) * UNIT;
        }
        let distance = min(min(abs(values[t] - decoded), distance_to_end(values[t]) + end_penalty), 2048.0);
        rows[t / 4] += distance * distance;
    }
    return Trial(ramp, i32(rows[0]) + i32(rows[1]) + i32(rows[2]) + i32(rows[3]));
}
