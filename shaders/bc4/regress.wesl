// Least squares from a grid of starts.
//
// The error has many local minima, so descending from one start finds little. Each start here
// places the lowest and the highest value somewhere among the positions, which gives every texel
// a position. A linear regression then gives the endpoints, and its sums give their error.
//
// In: the values, and the best ramp so far. Out: a ramp that is at least as good.

import package::bc4::parameters::{NO_MEMBER, START_INSETS};
import package::bc4::ramp::{
    Quantizer, Trial, better_trial, legal_ramp, open_position, step_height,
};
import package::bc4::scales::{INSET_UNIT, MEAN_POSITION_UNIT, POSITION_UNIT, SLOPE_UNIT};
import package::bc4::values::{Extent, UNIT, distance_to_end, values};
import package::common::exact::{floor_quotient, nearest_bits, reciprocal};

// The texels that a ramp is fitted to. The others go to the ends of the scale.
struct Members {
    // Values above `least`. One that is no member is so low that it adds to no sum.
    offsets: array<f32, 16>,
    least: f32,
    // The reciprocals of the extent and of the count.
    inverse_width: f32,
    inverse_count: f32,
    count: f32,
    sum: f32,
    // The mean value in codes, and a half that rounds the endpoints.
    mean: f32,
    // The block's error if all members decoded to `least`.
    base_error: i32,
}

// The texels that are more than `margin` from both ends of the scale. `extent` is theirs. A negative
// margin takes them all.
fn gather_members(extent: Extent, margin: f32) -> Members {
    var members = Members();
    // A square needs up to 27 bits, so a distance's 128s and its rest are multiplied apart.
    var squares = vec2<f32>();
    @unroll for (var t = 0; t < 16; t++) {
        let inner = (margin < 0.0) | (distance_to_end(values[t]) > margin);
        let offset = values[t] - extent.least;
        let distance = select(distance_to_end(values[t]), offset, inner);
        let upper = floor(distance * (1.0 / 128.0) + 0.5);
        members.offsets[t] = select(NO_MEMBER, offset, inner);
        members.count += f32(inner);
        members.sum += select(0.0, offset, inner);
        squares += vec2(upper, distance - upper * 128.0) * distance;
    }
    members.base_error = (i32(squares.x) << 7u) + i32(squares.y);
    let count = max(members.count, 1.0);
    members.least = extent.least;
    members.inverse_width = reciprocal(max(extent.most - extent.least, UNIT));
    members.inverse_count = reciprocal(count);
    let total = members.sum + extent.least * count;
    let whole = floor_quotient(total, count * UNIT);
    let fraction = floor_quotient((total - whole * count * UNIT) * SLOPE_UNIT, count * UNIT);
    members.mean = whole + fraction * (1.0 / SLOPE_UNIT) + 0.5;
    return members;
}

// The start has the lowest member `below` 16ths of a step above position 0, and the highest
// `above` 16ths under the last.
fn regress(members: Members, steps: f32, below: f32, above: f32) -> Trial {
    let covered = steps * INSET_UNIT - below - above;
    let scale = floor(members.inverse_width * covered * (POSITION_UNIT / INSET_UNIT)) * (1.0 / POSITION_UNIT);
    let quantizer = Quantizer(scale, below * (1.0 / INSET_UNIT) + 0.5);
    var total = 0.0;
    var squares = 0.0;
    var products = 0.0;
    @unroll for (var t = 0; t < 16; t++) {
        // No start puts a member half a step outside, and with seven steps every texel is one.
        let open = open_position(quantizer, members.offsets[t]);
        let position = select(open, max(open, 0.0), steps == 5.0);
        total += position;
        squares += position * position;
        products += position * members.offsets[t];
    }
    let spread = max(members.count * squares - total * total, 1.0);
    // Each product is at most 16 · 16 · 7 · TOP, just under 2^24.
    let moment = members.count * products - total * members.sum;
    let slope = floor(nearest_bits(moment, 13u) * reciprocal(spread * UNIT) * SLOPE_UNIT) * (1.0 / SLOPE_UNIT);
    let mean_position = floor(total * members.inverse_count * MEAN_POSITION_UNIT + 0.5) * (1.0 / MEAN_POSITION_UNIT);
    let low = members.mean - slope * mean_position;
    let ramp = legal_ramp(floor(low), floor(low + slope * steps), steps);

    // Each factor is under 2^23, and only their products need integers.
    let first = ramp.low * UNIT - members.least;
    let height = step_height(ramp);
    let level_error = i32(first) * i32(first * members.count - 2.0 * members.sum);
    let slope_error = i32(height) * i32(height * squares - 2.0 * (products - first * total));
    return Trial(ramp, members.base_error + level_error + slope_error);
}

// The best of `start` and a grid of `side` × `side` starts.
fn regress_grid(members: Members, steps: f32, side: i32, start: Trial) -> Trial {
    var best = start;
    @at_least_once for (var row = 0; row < side; row++) {
        @at_least_once for (var column = 0; column < side; column++) {
            best = better_trial(best, regress(members, steps, f32(START_INSETS[row]), f32(START_INSETS[column])));
        }
    }
    return best;
}
