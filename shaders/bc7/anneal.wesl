// Simulated annealing of a subset's endpoints.
//
// An even step perturbs the endpoints: along the line by up to an index, and in each channel by up
// to a code. The odd step after it lets least squares settle. A worse result is accepted with a
// chance that falls as its error rises and as the temperature drops to 0. The random numbers are a
// hash of the block and the step, so they are the same everywhere.

import package::bc7::candidate::Subset;
import package::bc7::scales::TEMPERATURE_BITS;
import package::bc7::solve::Line;
import package::bc7::texels::texels;
import package::common::color::Vector;
import package::common::divide::divide;
import package::common::exact::{inverse_power, reciprocal};
import package::common::math::bytes_of;
import package::common::random::scramble;

fn block_seed() -> u32 {
    var seed = 0u;
    @unroll for (var t = 0u; t < 16u; t++) {
        seed = (seed * 31u) ^ texels.words[t];
    }
    return seed;
}

// `line` has IDEAL_BITS fraction bits, and a span of 13 bits. Each random byte is a move from −1 to 1, in 128ths.
fn perturb(subset: Subset, line: Line, random: u32) -> Line {
    let index = floor((line.high - line.low) * reciprocal(f32(subset.last_index)));
    let along = (Vector(bytes_of(random)) - 128.0) * (1.0 / 128.0);
    let reach = 24.0 * inverse_power(f32(1 << u32(subset.bits)));
    let low = floor((Vector(bytes_of(scramble(random))) - 128.0) * reach);
    let high = floor((Vector(bytes_of(scramble(random ^ 1u))) - 128.0) * reach);
    return Line(line.low + floor(index * along.x) + low, line.high + floor(index * along.y) + high);
}

// Whether to go on from an `error` instead of from `current`, with `left` of `steps` to come.
fn accepts(error: i32, current: i32, left: i32, steps: i32, random: u32) -> bool {
    let temperature = divide(left, steps, i32(TEMPERATURE_BITS));
    let halvings = 7 - i32(firstLeadingBit((random >> 24u) | 1u));
    return error - current < (((current >> 3u) * (temperature * halvings)) >> (TEMPERATURE_BITS + 1u));
}
