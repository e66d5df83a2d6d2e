// Codes a part's endpoints in an LDR mode.
//
// Each form that the mode allows is tried: direct or as an offset, plain or with blue contraction.
// One end is rounded first, and the other makes up for it. The decoder tells a contracted pair by
// the order of its sums, so green, which is rounded last, is held to that order.

const ORDER = array(2, 0, 1, 3);

// What a channel must store to decode as `wanted`, given the blue that is stored.
fn stretched(wanted: i32, blue: i32, c: i32, contract: bool) -> i32 {
    return select(wanted, wanted * 2 - blue * 16 + 8, contract && c < 2);
}

// What stored bytes decode to, in 16ths.
fn decoded(color: Color, contract: bool) -> Color {
    return clamp(Color(select(color.rg, (color.rg + color.b) >> vec2(1u), contract), color.ba), Color(), Color(255)) * 16;
}

fn has_alpha(mode: i32) -> bool {
    return ((0x3430 >> u32(mode)) & 1) != 0;
}

// The modes that hold two whole colours: 0, 4, 8 and 12, and with `offset` 5, 9 and 13.
fn code_pair(aim: Aim, wanted: array<Color, 2>, steps: i32, mode: i32, offset: bool, contract: bool) -> Ends {
    let near_goal = select(wanted[0], wanted[1], contract);
    var evens = Color();
    var first = Color();
    for (var n = 0; n < 4; n++) { // unroll
        const c = ORDER[n];
        let goal = stretched(near_goal[c], first.b, c, contract);
        let top = select(0, 128, goal >= 2040);
        evens[c] = snap(steps, select(goal, (goal - top * 16) * 2 + 8, offset), 0, 255);
        first[c] = select(evens[c], (evens[c] >> 1u) + top, offset);
    }
    let near = decoded(first, contract);
    let give = select(aim.give[0], aim.give[1], contract);
    let far_goal = select(wanted[1], wanted[0], contract) - (((near - near_goal) * give) >> ColorShift(8u));
    let ordered = mode >= 8;
    var held = true;
    var odds = Color();
    var second = Color();
    for (var n = 0; n < 4; n++) { // unroll
        const c = ORDER[n];
        var bounds = select(vec2(0, 255) - first[c], vec2(-32, 31), offset);
        if c == 1 && ordered {
            let room = clamp(first.r + first.b - second.r - second.b - i32(contract), bounds.x, bounds.y);
            bounds = select(vec2(room, bounds.y), vec2(bounds.x, room), contract);
        }
        let goal = clamp(stretched(far_goal[c], second.b, c, contract) - first[c] * 16, bounds.x * 16, bounds.y * 16);
        let negative = goal < -8;
        let origin = (first[c] & 128) + select(0, 128, negative);
        let one_sign = select(vec2(max(bounds.x, 0), bounds.y), vec2(bounds.x, min(bounds.y, -1)), negative);
        let stored = select(
            vec3(goal + first[c] * 16, bounds + first[c]),
            vec3(origin * 16 + goal * 2 + 8, origin + one_sign * 2 + vec2(0, 1)),
            offset,
        );
        odds[c] = snap(steps, stored.x, stored.y, stored.z);
        held &= !offset || ((odds[c] ^ first[c]) & 128) == 0;
        second[c] = select(odds[c], first[c] + ((odds[c] << 25u) >> 26u), offset);
    }
    let falls = ordered && total((second - first) & RED_GREEN_BLUE) < 0;
    if offset || contract {
        held &= falls == contract;
    } else if falls {
        // Equal colours are always in order, so this form never fails.
        second = Color(first.rgb, second.a);
        odds = second;
    }
    var pair = array(near, decoded(second, contract));
    for (var end = 0; end < 2; end++) { // unroll
        pair[end] = Color(select(pair[end].rrr, pair[end].rgb, ordered), select(4080, pair[end].a, has_alpha(mode)));
    }
    let values = bitcast<vec2<i32>>(vec2(word_of(select(evens.raaa, evens, ordered)), word_of(select(odds.raaa, odds, ordered))));
    let low = select(pair[0], pair[1], contract);
    return new_ends(aim, values, (mode & 12) + i32(offset), low, select(pair[1], pair[0], contract), held);
}

// Mode 1: a grey to a quarter of a step, and a rise of up to 63.
fn code_rise(aim: Aim, wanted: array<Color, 2>, steps: i32) -> Ends {
    let top = clamp((wanted[0].r + 8) >> 4u, 0, 255) & 192;
    let even = snap(steps, (wanted[0].r - top * 16) * 4 + 24, 0, 255);
    let base = (even >> 2u) + top;
    let goal = wanted[1].r - (((base * 16 - wanted[0].r) * aim.give[0].r) >> 8u);
    let odd = snap(steps, goal + (top - base) * 16, top, top + 63);
    return new_ends(aim, vec2(even, odd), 1, Color(vec3(base), 255) * 16, Color(vec3(min(base + odd - top, 255)), 255) * 16, true);
}

// Modes 6 and 10: the low end is the high one, dimmed. Alpha is that of `direct`.
fn code_scale(aim: Aim, direct: Ends, steps: i32, mode: i32) -> Ends {
    // The decoder rounds the low end down.
    let dim = aim.low + 7;
    let middle = max(dim + (((aim.high - dim) * aim.mean) >> ColorShift(10u)), Color());
    let hue = weigh((middle >> ColorShift(2u)) & RED_GREEN_BLUE);
    let scale = snap(steps, divide(min(max(dot(hue, dim), 0), dot(hue, aim.high)), dot(hue, aim.high), 12), 0, 255);
    var low = low_of(direct);
    var high = high_of(direct);
    for (var c = 0; c < 3; c++) { // unroll
        // A texel at weight w is the high end times g = scale + (1 − scale) w.
        let rest = 1024 - scale * 4;
        let gain = scale * 4 + ((rest * aim.mean[c]) >> 10u);
        let tilt = (rest * aim.variance[c]) >> 10u;
        let value = snap(steps, divide(middle[c] * gain + (aim.high[c] - dim[c]) * tilt, gain * gain + rest * tilt, 10), 0, 255);
        low[c] = ((value * scale) >> 8u) * 16;
        high[c] = value * 16;
    }
    let values = vec2(word_of(Color(high.rb, low.a, 0) >> ColorShift(4u)), word_of(Color(high.g, scale * 16, high.a, 0) >> ColorShift(4u)));
    return new_ends(aim, bitcast<vec2<i32>>(values), mode, low, high, true);
}

// The endpoints in `mode`, or if `free` in either of its direct and offset forms.
fn code_colors(aim: Aim, steps: i32, mode: i32, free: bool) -> Ends {
    let scales = (mode & 3) == 2;
    var wanted = array(aim.low, aim.high);
    for (var end = 0; end < 2; end++) { // unroll
        wanted[end] = select(wanted[end], Color(vec3(gray_of(wanted[end])), wanted[end].a), mode < 6);
    }
    let cut = clamp(wanted[1], Color(), Color(4080)) - wanted[1];
    wanted = array(wanted[0] - ((cut * aim.give[1]) >> ColorShift(8u)), wanted[1] + cut);
    let direct = free || (mode & 1) == 0;
    let offset = (free || (mode & 1) == 1) && !scales;
    // A bit for each form: plain, contracted, an offset, and both.
    var forms = (select(0, 3, direct) | select(0, 12, offset && mode >= 4)) & select(5, 15, mode >= 8 && !scales);
    var best = Ends(vec2(0), mode, Color(), WORST);
    loop {
        let form = firstTrailingBit(forms | 16);
        var pair = code_pair(aim, wanted, steps, mode, form >= 2, (form & 1) == 1);
        pair.miss = select(pair.miss, WORST, forms == 0);
        best = nearer(best, pair);
        forms &= forms - 1;
        if forms == 0 {
            break;
        }
    }
    if offset && mode < 2 {
        best = nearer(best, code_rise(aim, wanted, steps));
    }
    if scales {
        best = code_scale(aim, best, steps, mode);
    }
    return best;
}
