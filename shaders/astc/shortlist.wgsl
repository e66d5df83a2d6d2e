// Chooses which splits of a block are worth predicting.
//
// Patterns are first matched against a clustering, which costs a few bit counts each. The best of
// those, or the channels that could have a plane of their own, are then sieved by how well lines
// fit them. Lanes take a pattern each.

// The low bit of each sample's part in a pattern, or the high one.
fn mask_of(pattern: i32, bit: i32) -> vec2<i32> {
    let at = MASKS + 4 * pattern + 2 * bit;
    return vec2(table(at), select(0, table(at + 1), SAMPLE_COUNT > 32));
}

// How badly a pattern of two parts matches: the samples on the wrong side.
fn mismatch_of_two(clusters: Clusters, pattern: i32) -> i32 {
    let unlike = countOneBits(vec2(clusters[0].y, clusters[1].y) ^ mask_of(pattern, 0));
    return min(unlike.x + unlike.y, SAMPLE_COUNT - unlike.x - unlike.y);
}

// The same for more parts: the samples that lie outside their cluster's main part, and those outside
// their part's main cluster.
fn mismatch(clusters: Clusters, pattern: i32) -> i32 {
    let masks = vec4(mask_of(pattern, 0), mask_of(pattern, 1));
    var missed = 2 * SAMPLE_COUNT;
    var mains = vec4(0);
    for (var part = 0; part < MOST_PARTS; part++) { // unroll
        let members = select(~masks.xy, masks.xy, part % 2 == 1) & select(~masks.zw, masks.zw, part >= 2);
        let both = countOneBits(clusters[0] & vec4(members.x)) + countOneBits(clusters[1] & vec4(members.y));
        missed -= largest_of(both);
        mains = max(mains, both);
    }
    return missed - total(mains);
}

fn match_patterns(parts: i32, listed: i32) {
    let clusters = find_clusters(parts);
    var ranking = new_ranking();
    for (var pattern = 1 + first_item(); pattern < select(0, PATTERN_ENDS.y, parts == 2); pattern += TEAM) {
        insert_key(&ranking, (mismatch_of_two(clusters, pattern) << 15u) | pattern);
    }
    let end = select(0, nth(PATTERN_ENDS, parts - 1), parts > 2);
    for (var pattern = nth(PATTERN_ENDS, parts - 2) + first_item(); MOST_PARTS > 2 && pattern < end; pattern += TEAM) {
        insert_key(&ranking, (mismatch(clusters, pattern) << 15u) | pattern);
    }
    for (var n = 0; n < listed; n++) {
        let key = least_of_lanes(vec4(ranking[0])).x;
        if key == ranking[0] {
            take_key(&ranking);
        }
        keep_once(AT_LISTED, n, key);
    }
}

// The loss of lines through a layout's parts, with a guess at what their weights will lose.
fn sieve_loss(split: i32, parts: i32) -> i32 {
    label_texels(split);
    var loss = 0;
    var part = 0;
    loop {
        let axis = find_axis(sum_moments(split, part, 0, 1), second_channel(split));
        loss += axis.off + (axis.along >> 6u);
        part++;
        if part >= parts {
            break;
        }
    }
    return loss;
}

// Lists keys for the best layouts of `parts` parts, or for one part those with a second plane. Each is
// in the low 15 bits of its key.
fn shortlist(parts: i32) {
    let listed = nth(LISTED, parts - 1);
    meet();
    if MOST_PARTS == 1 || parts == 1 {
        // Alpha comes first.
        for (var n = first_item(); n < listed; n += TEAM) {
            keep(AT_LISTED, n, (n << 15u) | ((4 - n) << 12u));
        }
    } else {
        match_patterns(parts, listed);
    }
    meet();
    var n = first_item();
    if any(LISTED != PREDICTED) && listed != nth(PREDICTED, parts - 1) && n < listed {
        loop {
            let split = recall(AT_LISTED, n) & 0x7fff;
            keep(AT_LISTED, n, select(WORST, (score_of(sieve_loss(split, parts)) << 15u) | split, is_of_use(split)));
            n += TEAM;
            if n >= listed {
                break;
            }
        }
    }
    meet();
}

fn is_of_use(split: i32) -> bool {
    return !(block.opaque && second_channel(split) == 3);
}

// The least of `count` keys in memory that is above `last`, and where it lies.
fn next_key(keys: Array, count: i32, last: i32) -> vec2<i32> {
    var next = vec2(WORST, 0);
    for (var n = 0; n < count; n++) {
        let key = recall(keys, n);
        next = select(next, vec2(key, n), key > last && key < next.x);
    }
    return next;
}
