// Lets the lanes of a block work as a team.
//
// Lanes take items in turn, as `for (var i = first_item(); i < count; i += TEAM)`, and join their
// results by integer sums and minima, which do not depend on how the items were dealt. A team of one
// never waits. Otherwise every thread of the workgroup must reach each
// call below that waits, so a branch around one asks `any_block` first.

const TEAM = i32(LANES);
const TEAMS: u32 = select(64u / LANES, 1u, LANES == 1u);

var<workgroup> exchange: array<vec4<i32>, TEAMS * LANES>;
var<workgroup> votes: array<i32, TEAMS>;

fn first_item() -> i32 {
    return select(i32(lane), 0, LANES == 1u);
}

// Waits until all that the lanes have written can be read.
fn meet() {
    if LANES != 1u {
        workgroupBarrier();
    }
}

// Joins four lanes' values at a time, until each lane has the sum or the least of all.
fn join_lanes(own: vec4<i32>, adds: bool) -> vec4<i32> {
    if LANES == 1u {
        return own;
    }
    let thread = slot * LANES + lane;
    var joined = own;
    var apart = 1u;
    loop {
        workgroupBarrier();
        exchange[thread] = joined;
        workgroupBarrier();
        for (var other = 1u; other < 4u; other++) { // unroll
            let value = exchange[thread ^ (other * apart)];
            joined = select(min(joined, value), joined + value, adds);
        }
        apart *= 4u;
        if apart >= LANES {
            break;
        }
    }
    return joined;
}

fn sum_of_lanes(own: vec4<i32>) -> vec4<i32> {
    return join_lanes(own, true);
}

fn least_of_lanes(own: vec4<i32>) -> vec4<i32> {
    return join_lanes(own, false);
}

// The largest of the values of the blocks that wait for each other.
fn most_of_blocks(value: i32) -> i32 {
    if LANES == 1u {
        return value;
    }
    if lane == 0u {
        votes[slot] = value;
    }
    let all_votes = workgroupUniformLoad(&votes);
    var most = all_votes[0];
    for (var team = 1u; team < 16u; team++) { // unroll
        most = max(most, all_votes[team % TEAMS]);
    }
    return most;
}

fn any_block(condition: bool) -> bool {
    return most_of_blocks(i32(condition)) != 0;
}
