// A shortlist of two-subset partitions, from a look-up table.
//
// The key says which texels lie on the other side of the mean from the first, along the block's
// axis. The table lists the partitions that differ from that pattern in the fewest texels. QuickBC7
// keys its table on four texels, which leaves long lists. With all sixteen, the partitions can be
// ordered.

import package::bc7::parameters::SHORTLISTS_AT;
import package::bc7::statistics::{scaled_color, statistics};
import package::common::axis::principal_axis;
import package::common::moments::covariance;
import package::dispatch::job::tables;

// Eight partitions, a byte each, the nearest lowest.
fn look_up_shortlist() -> vec2<u32> {
    let axis = principal_axis(covariance(statistics.whole));
    // The product is at most 4 × 4080 × 1024.
    let middle = dot(statistics.whole.sum, axis) * (1.0 / 16.0);
    var sides = 0;
    @unroll for (var t = 0u; t < 16u; t++) {
        sides |= select(0, 1 << t, dot(scaled_color(t), axis) > middle);
    }
    let at = ((sides >> 1u) ^ ((sides & 1) * 0x7fff)) * 2 + SHORTLISTS_AT;
    return vec2(tables[at], tables[at + 1]);
}

fn shortlisted(shortlist: vec2<u32>, n: i32) -> i32 {
    return i32((select(shortlist.x, shortlist.y, n >= 4) >> u32(8 * (n & 3))) & 63u);
}
