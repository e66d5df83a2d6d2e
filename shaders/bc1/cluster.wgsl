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

// The best line of `steps` steps, once the texels are sorted. The lanes take turns.
fn cluster_fit(steps: i32) -> Line {
    let count = select(THREE_CLUSTERINGS, FOUR_CLUSTERINGS, steps == 3);
    var best_score = WORST;
    var best = 0;
    for (var number = i32(lane); number < count; number += i32(LANES)) {
        let score = solve(listed_clustering(tables[CLUSTERINGS_AT + number]), steps).score;
        best = select(best, number, score < best_score);
        best_score = min(best_score, score);
    }
    best = best_of_lanes(best_score, best);
    return solve_line(listed_clustering(tables[CLUSTERINGS_AT + best]), steps);
}
