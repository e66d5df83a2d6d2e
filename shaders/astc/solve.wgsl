// The endpoints that suit a part's weights best, by least squares, and what it costs to miss them.

// What the endpoint coders work with is five pairs of colours. They wait in memory, where the points
// were, since they would fill the registers. The best ends' values and mode are at AT_CODED.

// The ends, in 16ths, and maybe beyond what a byte holds.
const AIM = 0;
// The mean and the variance of the weights, in 1024ths of the line.
const SPREAD = 1;
// How far the high end should give way when the low one is off, and the reverse, in 256ths.
const GIVE = 2;
// The ends as a coder wants them.
const WANTED = 3;
// The best that it has found.
const ENDS = 4;

// Each channel has 16 bits. Lanes that all keep the same need not wait for each other.
fn keep_aim(pair: i32, first: Color, second: Color) {
    for (var c = 0; c < 4; c++) { // unroll
        keep(AT_AIM, 4 * pair + c, (first[c] & 0xffff) | (second[c] << 16u));
    }
}

// One channel of a pair.
fn aim_in(pair: i32, c: i32) -> vec2<i32> {
    let both = recall_afresh(AT_AIM, 4 * pair + c);
    return vec2(both << 16u, both) >> vec2(16u);
}

fn aim(pair: i32) -> array<Color, 2> {
    let first = vec4(aim_in(pair, 0), aim_in(pair, 1));
    let second = vec4(aim_in(pair, 2), aim_in(pair, 3));
    return array(Color(first.xz, second.xz), Color(first.yw, second.yw));
}

fn solve(part: i32, channel: i32) {
    // The count, both planes' weights 16 bits apart, and each plane's squares.
    var tallies = vec4(0);
    var sum = Color();
    var products = Color();
    for (var t = first_item(); t < TEXELS; t += TEAM) {
        let state = state_of(t);
        if state.part == part {
            let pair = state.values;
            let color = color_of(t);
            tallies += vec4(1, pair.x + (pair.y << 16u), pair * pair);
            sum += color;
            products += color * by_plane(pair.x, pair.y, channel);
        }
    }
    tallies = sum_of_lanes(tallies);
    sum = sum_of_lanes(sum);
    products = sum_of_lanes(products);
    let count = max(tallies.x, 1);
    let weights = vec2(tallies.y & 0xffff, tallies.y >> 16u);
    let spreads = tallies.zw * count - weights * weights;
    var means = vec2(0);
    var variances = vec2(0);
    var gives = vec4(0);
    for (var plane = 0; plane < 2; plane++) { // unroll
        means[plane] = quotient(weights[plane] * 16 + (count >> 1u), count);
        variances[plane] = quotient(spreads[plane], count * count * 4);
        for (var end = 0; end < 2; end++) { // unroll
            let near = select(means[plane], 1024 - means[plane], end == 1);
            let stiffness = ((near * near) >> 10u) + variances[plane] + 8;
            gives[2 * end + plane] = clamp(quotient(near * 256, stiffness) - 256, 0, 256);
        }
    }
    let mean = by_plane(means.x, means.y, channel);
    keep_aim(SPREAD, mean, by_plane(variances.x, variances.y, channel));
    keep_aim(GIVE, by_plane(gives.x, gives.y, channel), by_plane(gives.z, gives.w, channel));
    let covariance = products * count - by_plane(weights.x, weights.y, channel) * sum;
    var span = Color();
    var low = Color();
    for (var c = 0; c < 4; c++) { // unroll
        span[c] = clamp(divide(covariance[c], select(spreads.x, spreads.y, c == channel), 10), -8192, 8192);
        low[c] = quotient(sum[c] * 16 + (count >> 1u), count) - ((span[c] * mean[c] + 512) >> 10u);
    }
    keep_aim(AIM, low, low + span);
}

// The mean squared error that endpoints in 16ths add to that of the aim, in 256ths.
fn miss_of(low: Color, high: Color) -> i32 {
    var squares = Color();
    for (var c = 0; c < 4; c++) { // unroll
        let off = clamp(vec2(low[c], high[c]) - aim_in(AIM, c), vec2(-2047), vec2(2047));
        let tilt = off.y - off.x;
        let weights = aim_in(SPREAD, c);
        let middle = off.x + ((tilt * weights.x + 512) >> 10u);
        squares[c] = middle * middle + ((((tilt * weights.y) >> 4u) * tilt) >> 6u);
    }
    return total(weigh(squares));
}

// Offers endpoints: their even and odd values a byte each, their mode, and what they decode to in 16ths.
// They are kept if they decode as they were meant to, and miss the aim by less than `least`.
fn offer_ends(least: ptr<function, i32>, values: vec2<i32>, mode: i32, low: Color, high: Color, held: bool) {
    // This branch also keeps a compiler from starting on the miss while a coder's registers are live.
    if !held {
        return;
    }
    let miss = miss_of(low, high);
    if miss < *least {
        *least = miss;
        if first_item() == 0 {
            keep_aim(ENDS, low, high);
            keep(AT_CODED, 0, values.x);
            keep(AT_CODED, 1, values.y);
            keep(AT_CODED, 2, mode);
        }
    }
}
