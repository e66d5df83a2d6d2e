// Cluster fit: solves every clustering that keeps the order along the axis.
//
// Splits i ≤ j ≤ k cut the sorted texels into positions 3, 2, 1 and 0. A table lists all 969.
// The first 153 have i = 0, and so are also the clusterings of three colours. The lowest score
// wins, and of equal scores the first in the table.

// The clustering of a table entry. Splits past the opaque texels count as the last.
fn listed_clustering(entry: u32) -> Clustering {
    let at = (vec3(entry) >> vec3(0u, 5u, 10u)) & vec3(31u);
    let moment = sum_at(at.x) + sum_at(at.y) + sum_at(at.z);
    let splits = min(vec3<i32>(at), vec3(colors.count));
    let total = splits.x + splits.y + splits.z;
    let squares = dot(splits, vec3(5, 3, 1));
    if PUNCH_THROUGH {
        return clustering(total, squares, moment);
    }
    return Clustering(total, 16 * squares - total * total, i32(entry >> 15u), moment);
}

// The best score so far, and its clustering's number in the table.
struct Leader {
    score: i32,
    number: i32,
}

fn challenge(leader: Leader, score: i32, number: i32) -> Leader {
    return Leader(min(leader.score, score), select(leader.number, number, score < leader.score));
}

// The lanes take turns through the table.
fn search_in_turns(steps: i32, has_axis: bool) -> Leader {
    let count = select(0, select(THREE_CLUSTERINGS, FOUR_CLUSTERINGS, steps == 3), has_axis);
    var leader = Leader(WORST, 0);
    for (var number = i32(lane); number < count; number += i32(LANES)) {
        let score = solve(listed_clustering(tables[CLUSTERINGS_AT + number]), steps).score;
        leader = challenge(leader, score, number);
    }
    return leader;
}

// A single lane counts through the table's order, and so reads one running sum for each entry.
fn search_alone(steps: i32, has_axis: bool) -> Leader {
    let firsts = select(0u, select(1u, 17u, steps == 3), has_axis);
    var leader = Leader(WORST, 0);
    var number = 0;
    for (var i = 0u; i < firsts; i++) {
        for (var j = i; j < 17u; j++) {
            let outer = sum_at(i) + sum_at(j);
            for (var k = j; k < 17u; k++) {
                let splits = min(vec3<i32>(vec3(i, j, k)), vec3(colors.count));
                let total = splits.x + splits.y + splits.z;
                let clusters = clustering(total, dot(splits, vec3(5, 3, 1)), outer + sum_at(k));
                leader = challenge(leader, solve(clusters, steps).score, number);
                number++;
            }
        }
    }
    return leader;
}

// The best line of `steps` steps, once the texels are sorted. With no axis there is no order to
// search, and the first entry stands: all texels in one cluster.
fn cluster_fit(steps: i32, has_axis: bool) -> Line {
    var leader = Leader();
    if LANES == 1u {
        leader = search_alone(steps, has_axis);
    } else {
        leader = search_in_turns(steps, has_axis);
    }
    let best = best_of_lanes(leader.score, leader.number);
    return solve_line(listed_clustering(tables[CLUSTERINGS_AT + best]), steps);
}
