// Lets the lanes of a block work as a team, with MEMORY_WORDS of memory between them.
//
// Lanes take items in turn, as `for (var i = first_item(); i < count; i += TEAM)`, and join their
// results by integer sums and minima, which do not depend on how the items were dealt. A team of one
// keeps its memory to itself and never waits. Otherwise every thread of the workgroup must reach each
// call below that waits, so a branch around one asks `any_block` first.

const TEAM = i32(LANES);
const TEAMS: u32 = select(64u / LANES, 1u, LANES == 1u);

var<private> own_memory: array<i32, select(1, MEMORY_WORDS, LANES == 1u)>;
var<workgroup> team_memory: array<atomic<i32>, select(i32(TEAMS) * MEMORY_WORDS, 1, LANES == 1u)>;
var<workgroup> exchange: array<vec4<i32>, TEAMS * LANES>;
var<workgroup> votes: array<i32, TEAMS>;

fn first_item() -> i32 {
    return select(i32(lane), 0, LANES == 1u);
}

fn recall(at: i32) -> i32 {
    if LANES == 1u {
        return own_memory[at];
    }
    return atomicLoad(&team_memory[i32(slot) * MEMORY_WORDS + at]);
}

fn keep(at: i32, value: i32) {
    if LANES == 1u {
        own_memory[at] = value;
    } else {
        atomicStore(&team_memory[i32(slot) * MEMORY_WORDS + at], value);
    }
}

// For a value that every lane has.
fn keep_once(at: i32, value: i32) {
    if first_item() == 0 {
        keep(at, value);
    }
}

fn add_to(at: i32, value: i32) {
    if LANES == 1u {
        own_memory[at] += value;
    } else {
        atomicAdd(&team_memory[i32(slot) * MEMORY_WORDS + at], value);
    }
}

// Waits until all that the lanes have kept can be recalled.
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
