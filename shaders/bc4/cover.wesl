// A ramp that covers the block's extent, found without any search.
//
// It takes five steps where leaving out the ends of the scale makes a step smaller. Its endpoints
// lie a little inside the extent, where more texels gain than the outermost two lose.
//
// In: the values and their extent. Out: the first ramp, which is the only one in `instant` and `realtime`.

import package::bc4::parameters::{COVERED, HALF_CODES_PER_VALUE, SIGNED};
import package::bc4::ramp::{Ramp, legal_ramp};
import package::bc4::scales::COVERED_UNIT;
import package::bc4::values::{Extent, TOP, TOP_CODE, UNIT, code_below, inner_extent};
import package::dispatch::job::tables;

fn cover_extent(extent: Extent, steps: f32) -> Ramp {
    let width = extent.most - extent.least;
    // Both factors have few bits. The second is a little low, which the 16th of a code makes up for.
    let span = floor(width * (COVERED / COVERED_UNIT) + 0.5);
    var low = floor((extent.least + extent.most) * (HALF_CODES_PER_VALUE / COVERED_UNIT) + (0.5625 - span * 0.5));
    low = max(low, 0.0);
    var high = low + span;
    if width <= steps * UNIT {
        low = code_below(extent.least);
        high = code_below(extent.most + (UNIT - 1.0));
        // Steps of one code are exact. Two neighbouring codes need only the endpoints.
        if !SIGNED && high - low > 1.0 {
            low = min(low, TOP_CODE - steps);
            high = low + steps;
        }
    }
    // A texel at either end of the scale stays there.
    low = select(low, 0.0, extent.least == 0.0);
    high = select(high, TOP_CODE, extent.most == TOP);
    return legal_ramp(low, high, steps);
}

// A signed source value lies between codes. The table has the ramp that comes nearest to each byte.
fn flat_ramp(byte: f32) -> Ramp {
    let entry = tables[u32(byte)];
    let low = f32(entry & 255u);
    return Ramp(low, low + 1.0, f32(entry >> 8u));
}

fn cover_block(whole: Extent) -> Ramp {
    let inner = inner_extent(0.0);
    let width = whole.most - whole.least;
    let five = (inner.most - inner.least) * 7.0 < width * 5.0 && width > 7.0 * UNIT;
    let least = select(whole.least, inner.least, five);
    let most = select(whole.most, inner.most, five);
    return cover_extent(Extent(least, most), select(7.0, 5.0, five));
}
