// Chooses the few three-subset partitions that are worth an estimate, by a rough score.
//
// QuickBC7 ranks by the Calinski-Harabasz index, which is the scatter between the subsets over that
// within them. The two add up to a constant, so ranking by the least scatter within gives the same
// order.

import package::bc7::parameters::PARTITIONS_AT;
import package::bc7::scales::MODE_SHIFT;
import package::bc7::statistics::statistics;
import package::common::color::Vector;
import package::common::exact::rough_quotient;
import package::common::moments::{covariance, is_member, subset_members, trace};
import package::common::ranking::{Ranking, insert_key, new_ranking};
import package::common::scales::ESTIMATE_BITS;
import package::dispatch::job::tables;

// The sum of the texels' squared distances from the means of their subsets, with ESTIMATE_BITS
// fraction bits.
fn scatter_within(number: i32) -> i32 {
    let pattern = tables[PARTITIONS_AT + 2 * 64 + number];
    var within = i32(trace(covariance(statistics.whole)) * 0.25);
    for (var subset = 0; subset < 3; subset++) {
        let members = subset_members(pattern, subset);
        // Two sums share each word.
        var red_blue = 0u;
        var green_alpha = 0u;
        @unroll for (var t = 0u; t < 16u; t++) {
            let word = select(0u, statistics.words[t], is_member(members, t));
            red_blue += word & 0xff00ffu;
            green_alpha += (word >> 8u) & 0xff00ffu;
        }
        let sum = vec4(red_blue & 0xffffu, green_alpha & 0xffffu, red_blue >> 16u, green_alpha >> 16u);
        let count = f32(countOneBits(members));
        // Each channel of this is within 2^10 of 0.
        let off_centre = Vector(sum) - floor(statistics.whole.sum * (count * (1.0 / 16.0)));
        within -= i32(rough_quotient(dot(off_centre, off_centre), count) * f32(1u << ESTIMATE_BITS));
    }
    return within;
}

// The partitions with the least scatter, each in the low bits of a key.
fn prefilter_partitions() -> Ranking {
    var promising = new_ranking();
    for (var number = 0; number < 64; number++) {
        insert_key(&promising, (clamp(scatter_within(number), 0, (1 << 24u) - 1) << MODE_SHIFT) | number);
    }
    return promising;
}
