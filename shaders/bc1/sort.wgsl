// Sorts the texels along the axis, highest first, and keeps running sums of them.
//
// A texel's rank is the number of texels above it. Its own number breaks ties, so all ranks
// differ. The sums are of nx − Σx, so a clustering's moment is just the sum of one entry for each
// of its splits.

var<workgroup> shared_ranks: array<array<i32, 16>, SHARED_SLOTS>;
var<workgroup> shared_sums: array<array<Color, 17>, SHARED_SLOTS>;
var<private> own_sums: array<Color, 17>;

// With 16 lanes or more, each texel is ranked by a lane of its own.
fn rank_texels(depths: array<i32, 16>) -> array<i32, 16> {
    var keys = depths;
    var own_key = 0;
    for (var t = 0; t < 16; t++) { // unroll
        keys[t] = depths[t] * 16 + t;
        own_key = select(own_key, keys[t], i32(lane) == t);
    }
    var ranks = array<i32, 16>();
    if LANES == 1u {
        for (var t = 0; t < 16; t++) { // unroll
            for (var other = 0; other < t; other++) { // unroll
                let above = i32(keys[other] > keys[t]);
                ranks[t] += above;
                ranks[other] += 1 - above;
            }
        }
        return ranks;
    }
    if lane < 16u {
        var rank = 0;
        for (var other = 0; other < 16; other++) { // unroll
            rank += i32(keys[other] > own_key);
        }
        shared_ranks[slot][lane] = rank;
    }
    workgroupBarrier();
    for (var t = 0; t < 16; t++) { // unroll
        ranks[t] = shared_ranks[slot][t];
    }
    return ranks;
}

// The running sum over the `split` highest texels, of which none may be transparent.
fn running_sum(ranks: array<i32, 16>, split: i32) -> Color {
    var tally = Tally();
    for (var t = 0u; t < 16u; t++) { // unroll
        tally = tally_texel(tally, t, ranks[t] < split);
    }
    return tally_sums(tally).rgb * colors.count - colors.sum * split;
}

// The running sums at all 17 splits. Those past the opaque texels repeat the last, which is 0.
fn sort_texels(depths: array<i32, 16>) {
    let ranks = rank_texels(depths);
    if LANES == 1u {
        for (var split = 1; split < 16; split++) { // unroll
            own_sums[split] = running_sum(ranks, min(colors.count, split));
        }
        return;
    }
    if lane < 16u {
        shared_sums[slot][lane] = running_sum(ranks, min(colors.count, i32(lane)));
    }
    if lane == 0u {
        shared_sums[slot][16] = Color();
    }
    workgroupBarrier();
}

fn sum_at(split: u32) -> Color {
    if LANES == 1u {
        return own_sums[split];
    }
    return shared_sums[slot][split];
}
