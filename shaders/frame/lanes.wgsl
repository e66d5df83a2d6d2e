// Finds the best candidate among the lanes of a block, by parallel reduction.
//
// Of equal scores the lower number wins, so the winner does not depend on which lane tried it.

// The blocks that need workgroup memory. A block with one lane keeps everything to itself.
const SHARED_SLOTS: u32 = select(64u / LANES, 1u, LANES == 1u);

var<workgroup> contest: array<vec2<i32>, SHARED_SLOTS * LANES>;

// The number of the winner. Every lane of the workgroup must call this together.
fn best_of_lanes(score: i32, number: i32) -> i32 {
    if LANES == 1u {
        return number;
    }
    let first = slot * LANES;
    var best = vec2(score, number);
    // No lane may still be reading the last winner.
    workgroupBarrier();
    contest[first + lane] = best;
    for (var half_width = LANES / 2u; half_width > 0u; half_width /= 2u) {
        workgroupBarrier();
        if lane < half_width {
            let other = contest[first + lane + half_width];
            best = select(best, other, other.x < best.x || (other.x == best.x && other.y < best.y));
            contest[first + lane] = best;
        }
    }
    workgroupBarrier();
    return contest[first].y;
}
