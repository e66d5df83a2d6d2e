// Moves each endpoint by up to one code, where that lowers the true error.
//
// A regression rounds each endpoint on its own and holds the positions still. This does neither.

import package::bc4::parameters::IN_BYTES;
import package::bc4::ramp::{Ramp, Trial, better_trial, legal_ramp, measure_ramp};
import package::common::math::WORST;

// Staying put comes first, so it wins a tie.
fn refine(ramp: Ramp) -> Ramp {
    var best = Trial(ramp, WORST);
    for (var low = 0; low < 3; low++) {
        for (var high = 0; high < 3; high++) {
            let codes = vec2(ramp.low + move_of(low), ramp.high + move_of(high));
            let moved = legal_ramp(codes.x, codes.y, ramp.steps);
            best = better_trial(best, measure_ramp(moved, IN_BYTES));
        }
    }
    return best.ramp;
}

// 0, 1 and −1.
fn move_of(number: i32) -> f32 {
    return f32((number & 1) - (number >> 1u));
}
