// Predicts the loss of every block mode with every layout on the shortlists, and keeps the best few.
//
// The losses off the lines, of the grid, of the weights' range and of the colours are found apart
// and added. So a prediction costs a few operations, where a fit costs some for each texel. Lanes
// take a mode each.

// A key and a layout. The key is a score, then the layout's turn in 5 bits and the block mode's
// number in 11.
alias Candidate = vec2<i32>;
alias Candidates = array<Candidate, CANDIDATES>;

fn insert_candidate(list: ptr<function, Candidates>, candidate: Candidate) {
    var moving = candidate;
    for (var n = 0; n < CANDIDATES; n++) { // unroll
        let kept = (*list)[n];
        let lower = moving.x < kept.x;
        (*list)[n] = select(kept, moving, lower);
        moving = select(moving, kept, lower);
    }
}

// The loss of a mode's weights, from the second word of its row.
fn weight_loss(range: i32, shape: i32) -> i32 {
    var loss = 0;
    for (var axis = 0; axis < AXES; axis++) { // unroll
        loss += recall(AT_LOSSES + AXIS_STARTS[axis] + ((shape >> u32(4 * axis)) & 15));
    }
    let trust = ((shape >> 21u) * (shape >> 21u)) >> 8u;
    let rounding = times(recall(AT_MEASURED + range), trust) + times(recall(AT_MODELED + range), 256 - trust);
    return min(loss + times(rounding, (shape >> 12u) & 511), HOPELESS) * 2;
}

// `loss` times so many 256ths.
fn times(loss: i32, factor: i32) -> i32 {
    return (loss >> 8u) * factor + (((loss & 255) * factor) >> 8u);
}

// Ranks the modes of one layout.
fn rank_modes(list: ptr<function, Candidates>, split: i32, parts: i32, dual: bool, turn: i32) {
    var squares = Color();
    var second_square = 0;
    var off = 0;
    var part = 0;
    loop {
        let line = fit_line(split, part);
        keep_options(part, part_options(line));
        squares += by_plane(0, line.lengths.x, part);
        second_square = line.lengths.y;
        off += line.off;
        part++;
        if part >= parts {
            break;
        }
    }
    find_losses(relative_lengths(squares), vec2(largest_of(squares), second_square), 1 + i32(dual));
    let plans = make_plans(parts);

    let kind = select(i32(dual), 2, parts > 1);
    let first = nth(MODE_STARTS, kind);
    let end = select(0, first + nth(vec4(MODE_COUNTS, 0), kind), is_of_use(split));
    for (var mode = first + first_item(); mode < end; mode += TEAM) {
        let row = table(MODE_ROWS + 2 * mode);
        let weights = off + weight_loss((row >> 11u) & 15, table(MODE_ROWS + 2 * mode + 1));
        var least = HOPELESS;
        var modes = 0;
        for (var n = 0; n < PLANS; n++) { // unroll
            if plans[n].y < least {
                let bits = 128 - ((row >> 16u) & 127) - header_bits(parts, dual, is_mixed(plans[n].x));
                let noise = table(NOISES + 128 * (parts + n) + max(bits, 0)) >> 5u;
                let loss = plans[n].y + ((plans[n].z * noise) >> 4u);
                if noise > 0 && loss < least {
                    least = loss;
                    modes = plans[n].x;
                }
            }
        }
        let key = select(WORST, (score_of(weights + least) << 16u) | (turn << 11u) | mode, least < HOPELESS);
        if key < (*list)[CANDIDATES - 1].x {
            insert_candidate(list, Candidate(key, split | modes));
        }
    }
    meet();
}

// Keeps the candidates of the lowest predicted loss, in order: their keys, then their layouts.
fn rank_candidates() {
    var list = Candidates();
    for (var n = 0; n < CANDIDATES; n++) { // unroll
        list[n] = Candidate(WORST, 0);
    }
    // The whole block comes first, as a family of its own.
    var family = 0;
    var left = 1;
    var key = 0;
    var turn = 0;
    // With nothing but alpha for a second plane, opaque blocks are done after one turn.
    let turns = select(1 + total(PREDICTED), 1, total(LISTED) == 1 && !any_block(!block.opaque));
    loop {
        rank_modes(&list, key & 0x7fff, clamp(family, 1, MOST_PARTS), family == 1, turn);
        turn++;
        left--;
        if turn >= turns {
            break;
        }
        if left == 0 {
            family++;
            shortlist(family);
            left = nth(PREDICTED, family - 1);
            key = -1;
        }
        key = next_key(AT_LISTED, nth(LISTED, family - 1), key).x;
    }
    for (var n = 0; n < CANDIDATES; n++) {
        let first = list[0];
        if first.x == least_of_lanes(vec4(first.x)).x {
            keep(AT_CANDIDATES + n, first.x);
            keep(AT_CANDIDATES + CANDIDATES + n, first.y);
            for (var later = 1; later < CANDIDATES; later++) { // unroll
                list[later - 1] = list[later];
            }
            list[CANDIDATES - 1] = Candidate(WORST, 0);
        }
    }
    meet();
}
