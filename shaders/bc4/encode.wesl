// BC4: the stages, in order. Each preset tries all that the one below it does, and more.
//
// Five steps go before seven, so that a tie keeps the ends of the scale exact.

import package::bc4::cover::{cover_block, flat_ramp};
import package::bc4::pack::pack_ramp;
import package::bc4::parameters::{
    FIVE_STEP_INSETS, MARGINS, MARGIN_SHARES, REFINEMENTS, REGRESSES, SEVEN_STEP_INSETS, SIGNED,
};
import package::bc4::ramp::{Ramp, Trial, measure_ramp};
import package::bc4::refine::refine;
import package::bc4::regress::{gather_members, regress_grid};
import package::bc4::scales::MARGIN_UNIT;
import package::bc4::values::{Extent, gather_values, inner_extent};

// Each iteration leaves more of the texels near the ends of the scale to those ends.
fn search_five_steps(whole: Extent, start: Trial) -> Trial {
    var best = start;
    var last_count = -1.0;
    @at_least_once for (var number = 0; number < MARGINS; number++) {
        let margin = floor((whole.most - whole.least) * f32(MARGIN_SHARES[number]) * (1.0 / MARGIN_UNIT));
        let members = gather_members(inner_extent(margin), margin);
        // The same members would give the same ramps.
        if members.count != last_count {
            best = regress_grid(members, 5.0, FIVE_STEP_INSETS, best);
        }
        last_count = members.count;
    }
    return best;
}

fn search_ramps(whole: Extent, start: Ramp) -> Ramp {
    let five = search_five_steps(whole, measure_ramp(start, false));
    return regress_grid(gather_members(whole, -1.0), 7.0, SEVEN_STEP_INSETS, five).ramp;
}

fn encode_channel(bytes: array<f32, 16>) -> vec2<u32> {
    let whole = gather_values(bytes);
    var ramp = cover_block(whole);
    @if(REGRESSES) ramp = search_ramps(whole, ramp);
    @unroll for (var n = 0; n < REFINEMENTS; n++) {
        ramp = refine(ramp);
    }
    @if(SIGNED) if whole.least == whole.most {
        ramp = flat_ramp(bytes[0]);
    }
    return pack_ramp(ramp);
}
