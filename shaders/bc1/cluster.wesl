// Cluster fit: solves every clustering that keeps the order along the axis.
//
// Splits i ≤ j ≤ k cut the sorted texels into positions 3, 2, 1 and 0. A table lists all 969.
// The first 153 have i = 0, and so are also the clusterings of three colours. The lowest score
// wins, and of equal scores the first in the table.
//
// In: the running sums of the sorted texels. Out: the best line.

import package::bc1::colors::colors;
import package::bc1::palette::Line;
import package::bc1::parameters::{
    CLUSTERINGS_AT, FOUR_CLUSTERINGS, JOINS_EQUALS, THREE_CLUSTERINGS,
};
import package::bc1::solve::{Clustering, clustering, solve, solve_line};
import package::bc1::sort::sum_at;
import package::common::color::Vector;
import package::common::math::WORST;
import package::dispatch::block::{LANES, ONE_LANE, lane};
import package::dispatch::job::tables;
import package::dispatch::lanes::best_of_lanes;
import package::drivers::arithmetic::lowest_set_bit;

// A bit for each place, 0 to 16, where a split may lie. With no axis there is no order to search,
// and only the first entry is left: all texels in one cluster.
fn open_splits(axis: Vector) -> u32 {
    var open = 0x1ffffu;
    @if(JOINS_EQUALS) {
        @unroll for (var at = 1u; at < 16u; at++) {
            let equal = all(sum_at(at) * 2.0 == sum_at(at - 1u) + sum_at(at + 1u));
            open ^= select(0u, 1u << at, equal);
        }
    }
    return select(1u, open, any(axis != Vector()));
}

fn splits_of(entry: u32) -> vec3<u32> {
    return (vec3(entry) >> vec3(0u, 8u, 16u)) & vec3(255u);
}

// Splits past the opaque texels count as the last.
fn split_clustering(at: vec3<u32>, moment: Vector) -> Clustering {
    let splits = min(vec3<f32>(at), vec3(colors.count));
    return clustering(splits.x + splits.y + splits.z, dot(splits, vec3(5.0, 3.0, 1.0)), moment);
}

fn listed_clustering(entry: u32) -> Clustering {
    let at = splits_of(entry);
    return split_clustering(at, sum_at(at.x) + sum_at(at.y) + sum_at(at.z));
}

// The best score so far, and what names its clustering.
struct Best {
    score: i32,
    name: u32,
}

fn keep_better(best: Best, score: i32, name: u32) -> Best {
    return Best(min(best.score, score), select(best.name, name, score < best.score));
}

// Each lane solves every LANES-th clustering of the table, and a reduction finds the best of all.
fn search_with_lanes(steps: f32, open: u32) -> Clustering {
    let count = select(0, select(THREE_CLUSTERINGS, FOUR_CLUSTERINGS, steps == 3.0), open != 1u);
    var best = Best(WORST, 0u);
    for (var number = i32(lane); number < count; number += i32(LANES)) {
        let entry = tables[CLUSTERINGS_AT + number];
        let opens = vec3(open) >> splits_of(entry);
        let allowed = !JOINS_EQUALS || (opens.x & opens.y & opens.z & 1u) == 1u;
        let score = solve(listed_clustering(entry), steps).score;
        best = keep_better(best, select(WORST, score, allowed), u32(number));
    }
    let winner = best_of_lanes(best.score, i32(best.name));
    return listed_clustering(tables[CLUSTERINGS_AT + winner]);
}

// The open split after `at`, or more than 16.
fn next_split(open: u32, at: u32) -> u32 {
    @if(JOINS_EQUALS) return at + lowest_set_bit(i32((open | (3u << 17u)) >> at) & -2);
    @else return at + 1u;
}

// A single lane walks the open splits in the table's order, and so reads one running sum for each
// clustering. It takes two at a time, since each is one long chain of operations.
fn search_serially(steps: f32, open: u32) -> Clustering {
    let firsts = select(0u, select(1u, 17u, steps == 3.0), open != 1u);
    var best = Best(WORST, 0u);
    for (var i = 0u; i < firsts; i = next_split(open, i)) {
        for (var j = i; j < 17u; j = next_split(open, j)) {
            let outer = sum_at(i) + sum_at(j);
            let name = i | (j << 8u);
            for (var k = j; k < 17u; k = next_split(open, next_split(open, k))) {
                let after = min(next_split(open, k), 16u);
                let first = split_clustering(vec3(i, j, k), outer + sum_at(k));
                let second = split_clustering(vec3(i, j, after), outer + sum_at(after));
                let scores = vec2(solve(first, steps).score, solve(second, steps).score);
                let better = select(k, after, scores.y < scores.x);
                best = keep_better(best, min(scores.x, scores.y), name | (better << 16u));
            }
        }
    }
    return listed_clustering(best.name);
}

// The best line of `steps` steps, once the texels are sorted.
fn cluster_fit(steps: f32, open: u32) -> Line {
    @if(ONE_LANE) return solve_line(search_serially(steps, open), steps);
    @else return solve_line(search_with_lanes(steps, open), steps);
}
