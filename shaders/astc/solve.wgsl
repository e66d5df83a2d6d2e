// The endpoints that suit a part's weights best, by least squares, and what it costs to miss them.

// What the endpoint coders aim for, in each channel.
struct Aim {
    // In 16ths, and maybe beyond what a byte holds.
    low: Color,
    high: Color,
    // The mean and the variance of the weights, in 1024ths of the line.
    mean: Color,
    variance: Color,
    // How far the high end should give way when the low one is off, and the reverse, in 256ths.
    give: array<Color, 2>,
}

fn solve(part: i32, channel: i32) -> Aim {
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
    var aim = Aim();
    aim.mean = by_plane(means.x, means.y, channel);
    aim.variance = by_plane(variances.x, variances.y, channel);
    aim.give = array(by_plane(gives.x, gives.y, channel), by_plane(gives.z, gives.w, channel));
    let covariance = products * count - by_plane(weights.x, weights.y, channel) * sum;
    for (var c = 0; c < 4; c++) { // unroll
        let span = clamp(divide(covariance[c], select(spreads.x, spreads.y, c == channel), 10), -8192, 8192);
        aim.low[c] = quotient(sum[c] * 16 + (count >> 1u), count) - ((span * aim.mean[c] + 512) >> 10u);
        aim.high[c] = aim.low[c] + span;
    }
    return aim;
}

// The mean squared error that endpoints in 16ths add to that of the aim, in 256ths.
fn miss_of(aim: Aim, low: Color, high: Color) -> i32 {
    let at_low = clamp(low - aim.low, Color(-2047), Color(2047));
    let tilt = clamp(high - aim.high, Color(-2047), Color(2047)) - at_low;
    let middle = at_low + ((tilt * aim.mean + 512) >> ColorShift(10u));
    return total(weigh(middle * middle + ((((tilt * aim.variance) >> ColorShift(4u)) * tilt) >> ColorShift(6u))));
}

// Endpoints as a block stores them, and as they decode.
struct Ends {
    // The even and the odd values, a byte each.
    values: vec2<i32>,
    mode: i32,
    // In 16ths. The low end's 16 bits lie under the high end's, which saves registers.
    colors: Color,
    // WORST if they do not decode as they were meant to.
    miss: i32,
}

fn new_ends(aim: Aim, values: vec2<i32>, mode: i32, low: Color, high: Color, held: bool) -> Ends {
    return Ends(values, mode, (low & Color(0xffff)) | (high << ColorShift(16u)), select(WORST, miss_of(aim, low, high), held));
}

fn low_of(pair: Ends) -> Color {
    return (pair.colors << ColorShift(16u)) >> ColorShift(16u);
}

fn high_of(pair: Ends) -> Color {
    return pair.colors >> ColorShift(16u);
}

fn nearer(best: Ends, other: Ends) -> Ends {
    let better = other.miss < best.miss;
    return Ends(
        select(best.values, other.values, better),
        select(best.mode, other.mode, better),
        select(best.colors, other.colors, better),
        min(best.miss, other.miss),
    );
}
