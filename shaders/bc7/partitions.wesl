// Estimates the error of a partition, from the covariance of each subset.
//
// The indices are taken to leave a fixed share of the scatter along each line as error. That share
// goes with 1/n² for n steps.

import package::bc7::estimate::add_candidate;
import package::bc7::parameters::{INDEX_SHARES, PARTITIONS_AT};
import package::bc7::statistics::statistics;
import package::bc7::texels::moments_of;
import package::common::exact::{leading_bits, reciprocal};
import package::common::moments::{covariance, split_variance, subset_members, without};
import package::common::ranking::Ranking;
import package::common::scales::{ESTIMATE_BITS, INDEX_SHARE_UNIT};
import package::dispatch::job::tables;

// The sums of squared distances off the subsets' lines and along them, as estimated errors, which are under
// 2^23. The last subset's moments are what the others leave of the whole block's.
fn partition_scatter(pattern: u32, subsets: i32) -> vec2<f32> {
    var rest = statistics.whole;
    var scatter = vec2(0.0);
    @unroll for (var subset = 1; subset < 4; subset++) {
        var moments = rest;
        if subset < subsets {
            moments = moments_of(statistics.words, subset_members(pattern, subset));
            rest = without(rest, moments);
        }
        if subset <= subsets {
            scatter += floor(split_variance(covariance(moments)) * (reciprocal(moments.count) * f32(1u << ESTIMATE_BITS)));
        }
    }
    return scatter;
}

// Ranks every mode that has this partition.
fn estimate_partition(ranking: ptr<function, Ranking>, subsets: i32, number: i32) {
    let pattern = tables[PARTITIONS_AT + 64 * (subsets - 1) + number];
    let scatter = partition_scatter(pattern, subsets);
    let errors = vec4<i32>(leading_bits(scatter.y, 16u) * (vec4<f32>(INDEX_SHARES) * INDEX_SHARE_UNIT)) + i32(scatter.x);
    if subsets == 2 {
        add_candidate(ranking, 1u, number, errors[1], true);
        add_candidate(ranking, 3u, number, errors[0], true);
        add_candidate(ranking, 7u, number, errors[0], true);
    } else {
        add_candidate(ranking, 0u, number, errors[3], number < 16);
        add_candidate(ranking, 2u, number, errors[2], true);
    }
}
