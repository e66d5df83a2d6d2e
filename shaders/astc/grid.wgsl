// Between a grid's points and the texels: infill one way, and the texels' wishes the other.
//
// A point's word of weights has a byte for each plane, 16 bits apart, and above each the weight of the
// best fit so far. Its other word first sums its texels' wishes, and then holds its *pull*, which is
// their mean, above how far it has moved.

const WEIGHT_BYTES = 0xff00ff;
// Whether every grid that the preset ranks has a point for each texel.
const FULL_GRIDS = TAP_COUNT == 1;

struct Grid {
    number: i32,
    // Where each class of points ends, a byte each.
    class_ends: i32,
    count: i32,
}

// A team of one copies its grid's rows, as it does its labels: each texel's taps, each point's mass
// above its place, and each point's ratios. For the largest 3D blocks those arrays take too long to compile.
const COPIES = TEAM == 1 && !FULL_GRIDS && TEXELS <= 144;
const MOST_POINTS = select(1, min(TEXELS, 64), COPIES);
var<private> own_taps: array<i32, select(1, TEXELS, COPIES)>;
var<private> own_points: array<i32, MOST_POINTS>;
var<private> own_ratios: array<i32, MOST_POINTS * (POINT_WORDS - 1)>;

fn listed_place(number: i32, n: i32) -> i32 {
    return root_of(table(ORDERS + 17 * number + 1 + (n >> 2u)), n & 3);
}

fn point_row(number: i32, at: i32) -> i32 {
    return POINTS + (number * TEXELS + at) * POINT_WORDS;
}

fn load_grid(number: i32) -> Grid {
    let class_ends = table(ORDERS + 17 * number);
    if COPIES {
        for (var t = 0; t < TEXELS; t++) {
            own_taps[t] = table(TAPS + number * TEXELS + t);
        }
        for (var n = 0; n < (class_ends >> 24u); n++) {
            let at = listed_place(number, n);
            own_points[n] = at | (table(point_row(number, at)) << 8u);
            for (var word = 1; word < POINT_WORDS; word++) { // unroll
                own_ratios[n * (POINT_WORDS - 1) + word - 1] = table(point_row(number, at) + word);
            }
        }
    }
    return Grid(number, class_ends, class_ends >> 24u);
}

// The place of a grid's nth point, in the order of their classes.
fn place_of(grid: Grid, n: i32) -> i32 {
    if COPIES {
        return own_points[n] & 255;
    }
    return select(listed_place(grid.number, n), n, FULL_GRIDS);
}

// The sum of the nth point's shares.
fn mass_of(grid: Grid, n: i32) -> i32 {
    if COPIES {
        return own_points[n] >> 8u;
    }
    return select(table(point_row(grid.number, place_of(grid, n))), 16, FULL_GRIDS);
}

fn ratios_of(grid: Grid, n: i32, word: i32) -> i32 {
    if COPIES {
        return own_ratios[n * (POINT_WORDS - 1) + word];
    }
    return table(point_row(grid.number, place_of(grid, n)) + 1 + word);
}

// The pull of the point at a place, and its move.
fn point_of(at: i32) -> vec2<i32> {
    let word = recall(AT_POINTS, at);
    return vec2(word, word << 16u) >> vec2(16u);
}

fn keep_point(at: i32, pull: i32, shift: i32) {
    keep(AT_POINTS, at, (pull << 16u) | (shift & 0xffff));
}

// The places of a texel's four points, and their shares in 16ths.
fn taps_of(grid: Grid, t: i32) -> array<vec4<i32>, 2> {
    if FULL_GRIDS {
        return array(vec4(t), vec4(16, 0, 0, 0));
    }
    var word = 0;
    if COPIES {
        word = own_taps[t];
    } else {
        word = table(TAPS + grid.number * TEXELS + t);
    }
    let shares = (vec3(word) >> vec3(8u, 13u, 18u)) & vec3(31);
    var steps = vec4(0, 1, STRIDES.y, STRIDES.y + 1);
    if AXES == 3 {
        const strides = 1 | (STRIDES.y << 8u) | (STRIDES.z << 16u);
        const last = 1 + STRIDES.y + STRIDES.z;
        steps = vec4(0, root_of(strides, (word >> 23u) & 3), last - root_of(strides, word >> 25u), last);
    }
    return array((word & 255) + steps, vec4(shares, 16 - shares.x - shares.y - shares.z));
}

// Gives each texel its weights, both planes at once.
fn infill(grid: Grid) {
    for (var t = first_item(); t < TEXELS; t += TEAM) {
        let taps = taps_of(grid, t);
        var sum = 0x80008;
        for (var tap = 0; tap < TAP_COUNT; tap++) { // unroll
            sum += (recall(AT_WEIGHTS, taps[0][tap]) & WEIGHT_BYTES) * taps[1][tap];
        }
        keep_state(t, state_of(t).part, (vec2(sum) >> vec2(4u, 20u)) & vec2(127));
    }
}

// How much a texel's weight matters: the square of its part's relative length.
fn importance(roots: i32, part: i32) -> i32 {
    return root_of(roots, part) * root_of(roots, part);
}

// Adds each texel's share of a value to its points, in `sums`.
fn spread(grid: Grid, sums: Array, t: i32, value: i32) {
    let taps = taps_of(grid, t);
    for (var tap = 0; tap < TAP_COUNT; tap++) { // unroll
        add_to(sums, taps[0][tap], taps[1][tap] * value);
    }
}

// Sums how much each point's texels matter.
fn weigh_points(grid: Grid, roots: i32, is_split: bool) {
    for (var n = first_item(); n < grid.count; n += TEAM) {
        let at = place_of(grid, n);
        keep(AT_MASSES, at, select(mass_of(grid, n) * importance(roots, 0), 0, is_split));
    }
    meet();
    for (var t = first_item(); t < select(0, TEXELS, is_split); t += TEAM) {
        spread(grid, AT_MASSES, t, importance(roots, state_of(t).part));
    }
}

// Makes each point's pull the weighted mean of its texels' wishes. In the first round that is its
// move too.
fn gather_wishes(grid: Grid, roots: i32, plane: i32, first: bool) {
    for (var n = first_item(); n < grid.count; n += TEAM) {
        keep(AT_POINTS, place_of(grid, n), 0);
    }
    meet();
    for (var t = first_item(); t < TEXELS; t += TEAM) {
        let state = state_of(t);
        spread(grid, AT_POINTS, t, in_plane(state.values, plane) * importance(roots, state.part));
    }
    meet();
    for (var n = first_item(); n < grid.count; n += TEAM) {
        let at = place_of(grid, n);
        let mass = max(recall(AT_MASSES, at), 1);
        let pull = quotient(recall(AT_POINTS, at) + mass * 2048 + (mass >> 1u), mass) - 2048;
        keep_point(at, pull, select(0, pull, first));
    }
    meet();
}
