// Moves a grid's weights to where the texels wish them, by Gauss-Seidel sweeps of least squares.
//
// A point goes as far as its texels pull, and further to make up for neighbours that have moved
// less than that. So once the weights are rounded, each makes up for the rounding of the others.
// Points of one class share no texel, so lanes move a class at a time.

// One lane takes the points in order, which is class after class already.
const CLASSES = select(4, 1, LANES == 1u);

// Where a class starts and ends among the points.
fn class_points(grid: Grid, number: i32) -> vec2<i32> {
    return select(vec2(root_of(grid.class_ends << 8u, number), root_of(grid.class_ends, number)), vec2(0, grid.count), CLASSES == 1);
}

// How far the point at a place should have moved in all, given how far its neighbours have.
fn relaxed(grid: Grid, at: i32, pull: i32) -> i32 {
    var sum = 64;
    var ratios = 0;
    for (var n = 0; n < NEIGHBOR_COUNT; n++) { // unroll
        if n % 4 == 0 {
            ratios = table(point_row(grid, at) + 1 + n / 4);
        }
        sum += root_of(ratios, n % 4) * (pull - point_of(at + NEIGHBORS[n]).y);
    }
    return clamp(pull + (sum >> 7u), -4096, 4096);
}

// How far inside the extremes of the unrounded weights a range of `steps` should start and end, in
// 64ths of a step. That makes the steps shorter, and may happen to suit the weights between.
//
// Each turn tries four pairs of insets.
fn choose_insets(grid: Grid, low: i32, reach: i32, steps: i32, turns: i32) -> vec2<i32> {
    if HEAT_INSET_TURNS + LAST_INSET_TURNS == 0 {
        return vec2(16);
    }
    let whole = steps * 64;
    let scale = quotient(whole << 10u, reach);
    let most_turns = most_of_blocks(turns);
    var best = (WORST & ~1023) | (16 << 5u) | 16;
    var turn = 0;
    loop {
        let firsts = 10 * (turn & 1) + vec4(0, 20, 0, 20);
        let lasts = 10 * (turn >> 1u) + vec4(0, 0, 20, 20);
        let widths = max(whole - firsts - lasts, vec4(8));
        var stretches = vec4(0);
        for (var n = 0; n < 4; n++) { // unroll
            stretches[n] = quotient(whole << 10u, widths[n]);
        }
        var sums = vec4(0);
        for (var n = first_item(); n < grid.count; n += TEAM) {
            let at = place_of(grid, n);
            let spot = ((point_of(at).y - low) * scale) >> 10u;
            let stretched = ((spot - firsts) * stretches) >> vec4(10u);
            let miss = stretched - clamp((stretched + 32) & vec4(~63), vec4(0), vec4(whole));
            sums += min(miss * miss, vec4(1i << 14u)) * (recall(AT_MASSES + at) >> 4u);
        }
        sums = sum_of_lanes(sums);
        for (var n = 0; n < 4; n++) { // unroll
            let shrink = quotient((widths[n] * widths[n]) << 8u, (whole * whole) >> 4u);
            let key = (score_of(scaled(sums[n], shrink, 14)) << 10u) | (firsts[n] << 5u) | lasts[n];
            best = select(best, min(best, key), turn < turns);
        }
        turn++;
        if turn >= most_turns {
            break;
        }
    }
    return vec2(best >> 5u, best) & vec2(31);
}

// Makes the moves a plane's first weights, unrounded, once the pulls are means of ideal weights.
fn start_weights(grid: Grid, steps: i32, inset_turns: i32) {
    for (var turn = 0; turn < SWEEPS * CLASSES; turn++) {
        let points = class_points(grid, turn & 3);
        for (var n = points.x + first_item(); n < points.y; n += TEAM) {
            let at = place_of(grid, n);
            let pull = point_of(at).x;
            keep_point(at, pull, clamp(relaxed(grid, at, pull), -64, 1088));
        }
        meet();
    }
    var limits = vec4(WORST);
    for (var n = first_item(); n < grid.count; n += TEAM) {
        limits = min(limits, point_of(place_of(grid, n)).y * vec4(1, -1, 0, 0));
    }
    limits = least_of_lanes(limits);
    let reach = max(-limits.y - limits.x, 16);
    let insets = choose_insets(grid, limits.x, reach, steps, inset_turns);
    let start = limits.x + quotient(reach * insets.x, steps * 64);
    let scale = quotient(1 << 20u, max(reach - quotient(reach * (insets.x + insets.y), steps * 64), 16));
    for (var n = first_item(); n < grid.count; n += TEAM) {
        let at = place_of(grid, n);
        let point = ((point_of(at) - start) * scale) >> vec2(10u);
        keep_point(at, clamp(point.x, -4096, 4096), clamp(point.y, 0, 1024));
    }
    meet();
}

// Moves each weight of a plane to the best value of the range at `steps`. In the first round the
// weights have moved from 0; later they start where they are.
fn round_weights(grid: Grid, plane: i32, steps: i32, first: bool) {
    let shift = u32(16 * plane);
    for (var number = 0; number < CLASSES; number++) {
        let points = class_points(grid, number);
        for (var n = points.x + first_item(); n < points.y; n += TEAM) {
            let at = place_of(grid, n);
            let pair = recall(AT_WEIGHTS + at);
            let before = select(((pair >> shift) & 255) * 16, 0, first);
            let pull = point_of(at).x;
            let weight = snap(steps, before + relaxed(grid, at, pull), 0, 64);
            keep_point(at, pull, weight * 16 - before);
            keep(AT_WEIGHTS + at, (pair & ~(255i << shift)) | (weight << shift));
        }
        meet();
    }
}
