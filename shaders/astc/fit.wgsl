// Fits one candidate in full: weights for the endpoints, then endpoints for the weights, in rounds.
//
// The best fit so far is kept as its block mode's number, its layout, its colour range, and each
// part's even and odd colour values.

// The range that the bits left over give to a layout's colours.
fn color_range(row: i32, split: i32, parts: i32) -> i32 {
    var pairs = parts;
    for (var part = 0; part < MOST_PARTS; part++) { // unroll
        pairs += endpoint_mode(split, part) >> 2u;
    }
    let bits = 128 - ((row >> 16u) & 127) - header_bits(parts, second_channel(split) >= 0, is_mixed(split));
    return table(NOISES + 128 * pairs + max(bits, 0)) & 31;
}

fn keep_fit(grid: Grid, mode: i32, split: i32, range: i32) {
    if first_item() == 0 {
        keep(AT_BEST, mode);
        keep(AT_BEST + 1, split);
        keep(AT_BEST + 2, range);
        for (var part = 0; part < MOST_PARTS; part++) { // unroll
            keep(AT_BEST + 3 + 2 * part, recall(AT_VALUES + 2 * part));
            keep(AT_BEST + 4 + 2 * part, recall(AT_VALUES + 2 * part + 1));
        }
    }
    for (var n = first_item(); n < grid.count; n += TEAM) {
        let at = AT_WEIGHTS + place_of(grid, n);
        keep(at, (recall(at) & WEIGHT_BYTES) * 257);
    }
}

// Fits `candidate` if the block is `wanting`, and keeps it where it beats `best_error`. Returns its
// least error.
fn fit_candidate(best_error: ptr<function, i32>, candidate: Candidate, is_last: bool, wanting: bool) -> i32 {
    // A block that takes no part does the least work that it can.
    let split = select(0, candidate.y, wanting);
    let mode = select(0, candidate.x & 2047, wanting);
    let row = table(MODE_ROWS + 2 * mode);
    let parts = part_count(split);
    let channel = second_channel(split);
    let most_parts = select(most_of_blocks(parts), 1, MOST_PARTS == 1);
    let planes = most_of_blocks(1 + i32(channel >= 0));
    let range = (row >> 11u) & 15;
    let colors = color_range(row, split, parts);

    var squares = Color();
    var part = 0;
    loop {
        squares += by_plane(0, fit_line(split, part).lengths.x, part);
        part++;
        if part >= most_parts {
            break;
        }
    }
    let roots = relative_lengths(squares);
    let grid = load_grid(row >> 23u);
    weigh_points(grid, roots, parts > 1);

    var open = wanting;
    var least = WORST;
    var turn = 0;
    loop {
        var plane = 0;
        loop {
            gather_wishes(grid, roots, plane, turn == 0);
            if turn == 0 {
                start_weights(grid, (table(RANGES + range) & 511) - 1, select(HEAT_INSET_TURNS, LAST_INSET_TURNS, is_last));
            }
            round_weights(grid, plane, WEIGHT_STEPS + 256 * range, turn == 0);
            plane++;
            if plane >= planes {
                break;
            }
        }
        infill(grid);
        var error = 0;
        var fitted = split & 0xffff;
        var held = open;
        part = 0;
        loop {
            let aim = solve(part, channel);
            let pair = code_colors(aim, COLOR_STEPS + 256 * colors, endpoint_mode(split, part), parts == 1 || is_mixed(split));
            error += measure(part, channel, pair);
            if part < parts {
                held &= pair.miss < WORST;
                fitted |= pair.mode << u32(16 + 4 * part);
                keep_once(AT_VALUES + 2 * part, pair.values.x);
                keep_once(AT_VALUES + 2 * part + 1, pair.values.y);
            }
            part++;
            if part >= most_parts {
                break;
            }
        }
        error = sum_of_lanes(vec4(error)).x;
        if held && error < *best_error {
            *best_error = error;
            keep_fit(grid, mode, fitted, colors);
        }
        open = held && error < least;
        least = select(least, error, open);
        turn++;
        open &= turn < select(HEAT_ROUNDS, LAST_ROUNDS, is_last);
        if max(HEAT_ROUNDS, LAST_ROUNDS) == 1 || !any_block(open) {
            break;
        }
    }
    return least;
}
