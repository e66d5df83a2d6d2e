// The stages in order: rank the candidates, fit each briefly, and fit the best of those at length.

// An error's score, on the scale of the predictions.
fn true_score(error: i32) -> i32 {
    return score_of(min(error, WORST - 1)) + 1024 * (4 - 2 * i32(FRACTION_BITS) - 5 * i32(HAS_WEIGHTS));
}

// Returns the error of the best fit. There is one call of `fit_candidate`, since drivers copy it out
// at each.
fn search() -> i32 {
    rank_candidates();
    var best_error = WORST;
    var fitted = 0;
    var finals = 0;
    var last_final = -1;
    var is_last = false;
    var has_fallen_back = false;
    var candidate = Candidate(recall(AT_CANDIDATES, 0), recall(AT_CANDIDATES, CANDIDATES));
    var open = !block.flat && candidate.x != WORST;
    loop {
        let error = fit_candidate(&best_error, candidate, is_last, open);
        if open && !is_last {
            // A fitted candidate's key becomes that of its true error.
            let key = (score_of(min(error, WORST - 1)) << 16u) | (candidate.x & 0xffff);
            keep_once(AT_CANDIDATES, fitted, select(key, WORST, error == WORST));
            fitted++;
        }
        meet();
        open = open && !is_last && fitted < CANDIDATES;
        if open {
            candidate = Candidate(recall(AT_CANDIDATES, fitted), recall(AT_CANDIDATES, CANDIDATES + fitted));
            // A fit is seldom under half its prediction.
            open = candidate.x != WORST && (candidate.x >> 16u) - 1024 < true_score(best_error);
        }
        is_last = !open;
        if FINALISTS > 0 && !open && finals < FINALISTS {
            let next = next_key(AT_CANDIDATES, fitted, last_final);
            candidate = Candidate(next.x, recall(AT_CANDIDATES, CANDIDATES + next.y));
            last_final = next.x;
            finals++;
            open = next.x != WORST;
        }
        // Some forms of endpoints can fail. The direct one cannot.
        if !open && best_error == WORST && !has_fallen_back {
            candidate = Candidate(0, direct_mode() << 16u);
            has_fallen_back = true;
            open = true;
        }
        open = open && !block.flat && best_error > 0;
        if !any_block(open) {
            break;
        }
    }
    return best_error;
}

fn encode_block() {
    load_texels();
    var words = vec4(0u);
    var has_fit = false;
    if any_block(!block.flat) {
        has_fit = search() != WORST;
        words = pack_fit(has_fit);
    }
    store_block(select(void_extent(), words, has_fit));
}
