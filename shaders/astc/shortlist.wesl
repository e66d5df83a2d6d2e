// Chooses which partitionings are worth having their block modes ranked.
//
// Partition patterns are first matched against a k-means clustering, at a few bit counts each. The best
// of those, or the channels that could have a second plane, are then scored again by how well lines
// fit them.
//
// In: the texels. Out: keys that sort by score, each with its partitioning in the low
// PATTERN_AND_PLANE_BITS.

import package::astc::arithmetic::{log_error, total};
import package::astc::kmeans::{Clusters, find_clusters};
import package::astc::line::{line_errors, scatter_of, sum_moments};
import package::astc::memory::{block, work};
import package::astc::parameters::{ANALYZED, MAX_PARTITIONS, PARTITIONED, RESCORES, SHORTLISTED};
import package::astc::partitioning::{
    PATTERN_AND_PLANE, PATTERN_AND_PLANE_BITS, Partitioning, dual_plane, pattern_of,
    second_plane_channel,
};
import package::astc::tables::{PATTERN_ENDS, SAMPLE_COUNT, sample_mask};
import package::astc::vectors::{largest_of, nth};
import package::common::math::WORST;
import package::common::ranking::{insert_key, new_ranking, take_key};
import package::dispatch::block::slot;
import package::dispatch::lanes::{LANE_COUNT, barrier, least_of_lanes, own_lane};
import package::drivers::table_copies::load_pattern;

// The kinds of partitioning. These two have one partition, and kinds 2 to 4 have that many.
const SINGLE_PLANE = 0;
const DUAL_PLANE = 1;

// How badly a pattern of two partitions matches the clusters: the samples on the wrong side.
fn mismatch_of_two(clusters: Clusters, pattern: i32) -> i32 {
    let unlike = countOneBits(vec2(clusters[0].y, clusters[1].y) ^ sample_mask(pattern, 0));
    return min(unlike.x + unlike.y, SAMPLE_COUNT - unlike.x - unlike.y);
}

// The same for more partitions: the samples outside their partition's main cluster, plus those outside
// their cluster's main partition.
fn mismatch(clusters: Clusters, pattern: i32) -> i32 {
    let masks = vec4(sample_mask(pattern, 0), sample_mask(pattern, 1));
    var outside = 2 * SAMPLE_COUNT;
    var in_main_partition = vec4(0);
    @unroll for (var p = 0; p < MAX_PARTITIONS; p++) {
        let members = select(~masks.xy, masks.xy, p % 2 == 1) & select(~masks.zw, masks.zw, p >= 2);
        let overlaps = countOneBits(clusters[0] & vec4(members.x)) + countOneBits(clusters[1] & vec4(members.y));
        outside -= largest_of(overlaps);
        in_main_partition = max(in_main_partition, overlaps);
    }
    return outside - total(in_main_partition);
}

// Lists the `count` patterns that match the clusters best.
fn match_patterns(partitions: i32, count: i32) {
    let clusters = find_clusters(partitions);
    // Each lane ranks its share of the patterns. Only one of the two loops runs.
    var ranking = new_ranking();
    let end = nth(PATTERN_ENDS, partitions - 1);
    for (var pattern = 1 + own_lane(); pattern < select(0, end, partitions == 2); pattern += LANE_COUNT) {
        insert_key(&ranking, (mismatch_of_two(clusters, pattern) << PATTERN_AND_PLANE_BITS) | pattern);
    }
    let first = nth(PATTERN_ENDS, partitions - 2) + own_lane();
    for (var pattern = first; MAX_PARTITIONS > 2 && pattern < select(0, end, partitions > 2); pattern += LANE_COUNT) {
        insert_key(&ranking, (mismatch(clusters, pattern) << PATTERN_AND_PLANE_BITS) | pattern);
    }
    // The lanes' rankings are merged.
    for (var n = 0; n < count; n++) {
        let key = least_of_lanes(vec4(ranking[0])).x;
        if key == ranking[0] {
            take_key(&ranking);
        }
        if own_lane() == 0 {
            work[slot].shortlist[n] = key;
        }
    }
}

// The estimated error of a line through each partition: all that lies off the lines, and a 64th of
// what lies along them, as a guess at what the weights will lose.
fn line_fit_error(partitioning: Partitioning, partitions: i32) -> i32 {
    load_pattern(pattern_of(partitioning));
    var error = 0;
    @at_least_once for (var p = 0; p < partitions; p++) {
        let errors = line_errors(scatter_of(sum_moments(partitioning, p, 0, 1)), second_plane_channel(partitioning));
        error += errors.x + (errors.y >> 6u);
    }
    return error;
}

// An opaque block has no use for a plane of alpha.
fn is_useful(partitioning: Partitioning) -> bool {
    return !(block.opaque && second_plane_channel(partitioning) == 3);
}

// Lists the best partitionings of one kind.
fn make_shortlist(kind: i32) {
    let count = nth(SHORTLISTED, kind - 1);
    barrier();
    if !PARTITIONED || kind == DUAL_PLANE {
        // Alpha comes first.
        for (var n = own_lane(); n < count; n += LANE_COUNT) {
            work[slot].shortlist[n] = (n << PATTERN_AND_PLANE_BITS) | dual_plane(3 - n);
        }
    } else {
        @if(PARTITIONED) match_patterns(kind, count);
    }
    barrier();
    // Each lane scores whole partitionings by itself.
    @if(RESCORES) if count != nth(ANALYZED, kind - 1) && own_lane() < count {
        @at_least_once for (var n = own_lane(); n < count; n += LANE_COUNT) {
            let partitioning = work[slot].shortlist[n] & PATTERN_AND_PLANE;
            let key = (log_error(line_fit_error(partitioning, kind)) << PATTERN_AND_PLANE_BITS) | partitioning;
            work[slot].shortlist[n] = select(WORST, key, is_useful(partitioning));
        }
    }
    barrier();
}

// The least key on a shortlist of `count` that is above `last`.
fn next_shortlisted(count: i32, last: i32) -> i32 {
    var next = WORST;
    for (var n = 0; n < count; n++) {
        let key = work[slot].shortlist[n];
        next = select(next, min(next, key), key > last);
    }
    return next;
}
