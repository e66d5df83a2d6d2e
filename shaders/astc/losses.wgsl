// What a layout's ideal weights lose to a coarser grid, and to a smaller range, each on its own.
//
// A grid's loss is measured along each axis: it is the energy of each line of weights that so few
// points cannot reproduce. A range's loss is measured on the ideal weights, which is right for a
// full grid, and also modelled, since a coarse grid has other weights.

// Losses, and the energies that they are made from, start with each axis by its number of points.
const AXIS_STARTS = vec3(-1, SIDES.x - 1, SIDES.x + SIDES.y - 1);
const ALL_SIDES = SIDES.x + SIDES.y + select(0, SIDES.z, AXES == 3);

// The steps from the least weight of each range to the greatest.
const RANGE_STEPS = array(vec4(1, 2, 3, 4), vec4(5, 7, 9, 11), vec4(15, 19, 23, 31));

fn in_plane(values: vec2<i32>, plane: i32) -> i32 {
    return select(values.x, values.y, plane == 1);
}

// A texel's ideal weight about the middle of its line, in 512ths of the longest line.
fn centered(plane: i32, roots: i32, t: i32) -> i32 {
    let state = state_of(t);
    return ((in_plane(state.values, plane) - 512) * root_of(roots, state.part)) >> 5u;
}

// One lane takes four lines at a time, so that it reads each vector less often.
const LINES_AT_ONCE = select(1, LONE_LINES, TEAM == 1);

fn add_grid_energies(plane: i32, roots: i32) {
    for (var axis = 0; axis < AXES; axis++) { // unroll
        const side = SIDES[axis];
        const stride = STRIDES[axis];
        const lines = TEXELS / side;
        var first = first_item() * LINES_AT_ONCE;
        loop {
            // For each texel along the axis, its value in each of the lines.
            var values = array<vec4<i32>, LONGEST_SIDE>();
            for (var n = 0; n < 4; n++) { // unroll
                let line = min(first + n, lines - 1);
                let start = i32(u32(line) / u32(stride)) * stride * (side - 1) + line;
                for (var x = 0; x < LONGEST_SIDE; x++) { // unroll
                    if n < LINES_AT_ONCE && x < side {
                        values[x][n] = select(0, centered(plane, roots, start + x * stride), first + n < lines);
                    }
                }
            }
            var vector = BLIND[axis];
            var points = 2;
            var left = side - 2;
            var energy = 0;
            loop {
                var along = vec4(0);
                var word = 0;
                for (var x = 0; x < LONGEST_SIDE; x++) { // unroll
                    if x < side {
                        if x % 4 == 0 {
                            word = table(vector);
                            vector++;
                        }
                        along += values[x] * ((word << u32(24 - x % 4 * 8)) >> 24u);
                    }
                }
                energy += dot(along >> vec4(5u), along >> vec4(5u));
                left--;
                if left == 0 {
                    add_to(AT_ENERGIES, AXIS_STARTS[axis] + points, energy);
                    energy = 0;
                    points++;
                    left = side - points;
                }
                if points >= side {
                    break;
                }
            }
            first += TEAM * LINES_AT_ONCE;
            if first >= lines {
                break;
            }
        }
    }
}

// The energy of rounding to each range, and then how much all the texels matter.
fn add_range_energies(plane: i32, roots: i32) {
    var misses = array<vec4<i32>, 3>();
    var mass = 0;
    for (var t = first_item(); t < TEXELS; t += TEAM) {
        let state = state_of(t);
        let root = root_of(roots, state.part);
        mass += root * root;
        for (var n = 0; n < 3; n++) { // unroll
            let miss = ((((in_plane(state.values, plane) * RANGE_STEPS[n] + 512) & vec4(1023)) - 512) * root) >> vec4(4u);
            misses[n] += miss * miss;
        }
    }
    for (var range = 0; range < 12; range++) { // unroll
        add_to(AT_ENERGIES, ALL_SIDES + range, misses[range / 4][range % 4]);
    }
    add_to(AT_ENERGIES, ALL_SIDES + 12, mass);
}

// Adds half of a loss to that of the plane before.
fn add_loss(losses: Array, n: i32, plane: i32, loss: i32) {
    var before = 0;
    if plane == 1 {
        before = recall(losses, n);
    }
    keep(losses, n, before + (loss >> 1u));
}

// `roots` are the parts' relative lengths, and `longest` the longest line of each plane. Each loss
// is half the true one.
fn find_losses(roots: i32, longest: vec2<i32>, planes: i32) {
    var plane = 0;
    loop {
        for (var n = first_item(); n < ALL_SIDES + 13; n += TEAM) {
            keep(AT_ENERGIES, n, 0);
        }
        meet();
        if !FULL_GRIDS {
            add_grid_energies(plane, roots);
        }
        add_range_energies(plane, roots);
        meet();
        for (var n = first_item(); n < ALL_SIDES; n += TEAM) {
            add_loss(AT_LOSSES, n, plane, scaled(recall(AT_ENERGIES, n), in_plane(longest, plane), 22));
        }
        let mass = recall(AT_ENERGIES, ALL_SIDES + 12);
        for (var range = first_item(); range < 12; range += TEAM) {
            // The ends of a short range move inwards, which shortens its steps.
            let step = 16 * ((table(RANGES + range) & 511) - 1) + 14;
            let each = scaled(in_plane(longest, plane), quotient(1 << 28u, step * step), 12);
            add_loss(AT_MODELED, range, plane, scaled(mass * 341, each, 28));
            add_loss(AT_MEASURED, range, plane, scaled(recall(AT_ENERGIES, ALL_SIDES + range), each, 28));
        }
        meet();
        plane++;
        if plane >= planes {
            break;
        }
    }
}
