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

fn either(pair: i32, c: i32, second: bool) -> i32 {
    let both = aim_in(pair, c);
    return select(both.x, both.y, second);
}

fn has_alpha(mode: i32) -> bool {
    return ((0x3430 >> u32(mode)) & 1) != 0;
}

// The modes that hold two whole colours: 0, 4, 8 and 12, and with `offset` 5, 9 and 13. What alpha
// decodes to waits for `code_scale`, after the values of the best ends.
fn code_pair(least: ptr<function, i32>, steps: i32, mode: i32, offset: bool, contract: bool, allowed: bool) {
    var values = vec2(0);
    var first = Color();
    for (var n = 0; n < 4; n++) { // unroll
        const c = ORDER[n];
        let goal = stretched(either(WANTED, c, contract), first.b, c, contract);
        let top = select(0, 128, goal >= 2040);
        let even = snap(steps, select(goal, (goal - top * 16) * 2 + 8, offset), 0, 255);
        first[c] = select(even, (even >> 1u) + top, offset);
        values.x |= even << u32(8 * c);
    }
    let ordered = mode >= 8;
    var held = allowed;
    var second = Color();
    // Unrolled, this is one long chain, which SwiftShader takes minutes to compile.
    var c = 2;
    loop {
        let start = nth(first, c);
        var bounds = select(vec2(0, 255) - start, vec2(-32, 31), offset);
        if c == 1 && ordered {
            let room = clamp(first.r + first.b - second.r - second.b - i32(contract), bounds.x, bounds.y);
            bounds = select(vec2(room, bounds.y), vec2(bounds.x, room), contract);
        }
        let missed = nth(decoded(first, contract), c) - either(WANTED, c, contract);
        let far = either(WANTED, c, !contract) - ((missed * either(GIVE, c, contract)) >> 8u);
        let goal = clamp(stretched(far, second.b, c, contract) - start * 16, bounds.x * 16, bounds.y * 16);
        let negative = goal < -8;
        let origin = (start & 128) + select(0, 128, negative);
        let one_sign = select(vec2(max(bounds.x, 0), bounds.y), vec2(bounds.x, min(bounds.y, -1)), negative);
        let stored = select(
            vec3(goal + start * 16, bounds + start),
            vec3(origin * 16 + goal * 2 + 8, origin + one_sign * 2 + vec2(0, 1)),
            offset,
        );
        let odd = snap(steps, stored.x, stored.y, stored.z);
        values.y |= odd << u32(8 * c);
        held &= !offset || ((odd ^ start) & 128) == 0;
        second |= by_plane(0, select(odd, start + ((odd << 25u) >> 26u), offset), c);
        if c == 3 {
            break;
        }
        c = nth(vec4(1, 3, 0, 0), c);
    }
    let falls = ordered && total((second - first) & RED_GREEN_BLUE) < 0;
    if offset || contract {
        held &= falls == contract;
    } else if falls {
        // Equal colours are always in order, so this form never fails.
        second = Color(first.rgb, second.a);
        values.y = bitcast<i32>(word_of(second));
    }
    var pair = array(decoded(first, contract), decoded(second, contract));
    for (var end = 0; end < 2; end++) { // unroll
        pair[end] = Color(select(pair[end].rrr, pair[end].rgb, ordered), select(4080, pair[end].a, has_alpha(mode)));
    }
    values = select((values & vec2(255)) | ((values >> vec2(16u)) & vec2(0xff00)), values, ordered);
    let low = select(pair[0], pair[1], contract);
    let high = select(pair[1], pair[0], contract);
    offer_ends(least, values, (mode & 12) + i32(offset), low, high, held);
    keep(AT_CODED, 3, low.a | (high.a << 16u));
}

// Mode 1: a grey to a quarter of a step, and a rise of up to 63.
fn code_rise(least: ptr<function, i32>, steps: i32) {
    let wanted = aim(WANTED);
    let top = clamp((wanted[0].r + 8) >> 4u, 0, 255) & 192;
    let even = snap(steps, (wanted[0].r - top * 16) * 4 + 24, 0, 255);
    let base = (even >> 2u) + top;
    let goal = wanted[1].r - (((base * 16 - wanted[0].r) * aim(GIVE)[0].r) >> 8u);
    let odd = snap(steps, goal + (top - base) * 16, top, top + 63);
    offer_ends(least, vec2(even, odd), 1, Color(vec3(base), 255) * 16, Color(vec3(min(base + odd - top, 255)), 255) * 16, true);
}

// Modes 6 and 10: the low end is the high one, dimmed. Alpha is coded directly.
fn code_scale(least: ptr<function, i32>, steps: i32, mode: i32) {
    // The decoder rounds the low end down.
    let ideal = aim(AIM);
    let dim = ideal[0] + 7;
    let middle = max(dim + (((ideal[1] - dim) * aim(SPREAD)[0]) >> ColorShift(10u)), Color());
    let hue = weigh((middle >> ColorShift(2u)) & RED_GREEN_BLUE);
    let scale = snap(steps, divide(min(max(dot(hue, dim), 0), dot(hue, ideal[1])), dot(hue, ideal[1]), 12), 0, 255);
    let alphas = recall(AT_CODED, 3);
    var low = Color(alphas & 0xffff);
    var high = Color(alphas >> 16u);
    for (var c = 0; c < 3; c++) { // unroll
        // A texel at weight w is the high end times g = scale + (1 − scale) w.
        let rest = 1024 - scale * 4;
        let weight = aim_in(SPREAD, c);
        let gain = scale * 4 + ((rest * weight.x) >> 10u);
        let tilt = (rest * weight.y) >> 10u;
        let value = snap(steps, divide(middle[c] * gain + (ideal[1][c] - dim[c]) * tilt, gain * gain + rest * tilt, 10), 0, 255);
        low[c] = ((value * scale) >> 8u) * 16;
        high[c] = value * 16;
    }
    let values = vec2(word_of(Color(high.rb, low.a, 0) >> ColorShift(4u)), word_of(Color(high.g, scale * 16, high.a, 0) >> ColorShift(4u)));
    offer_ends(least, bitcast<vec2<i32>>(values), mode, low, high, true);
}

// Codes the endpoints in `mode`, or if `free` in either of its direct and offset forms. Returns their
// miss, which is WORST if none held.
fn code_colors(steps: i32, mode: i32, free: bool) -> i32 {
    let scales = (mode & 3) == 2;
    var wanted = aim(AIM);
    for (var end = 0; end < 2; end++) { // unroll
        wanted[end] = select(wanted[end], Color(vec3(gray_of(wanted[end])), wanted[end].a), mode < 6);
    }
    let cut = clamp(wanted[1], Color(), Color(4080)) - wanted[1];
    keep_aim(WANTED, wanted[0] - ((cut * aim(GIVE)[1]) >> ColorShift(8u)), wanted[1] + cut);
    let direct = free || (mode & 1) == 0;
    let offset = (free || (mode & 1) == 1) && !scales;
    // A bit for each form: plain, contracted, an offset, and both.
    var forms = (select(0, 3, direct) | select(0, 12, offset && mode >= 4)) & select(5, 15, mode >= 8 && !scales);
    var least = WORST;
    loop {
        let form = firstTrailingBit(forms | 16);
        code_pair(&least, steps, mode, form >= 2, (form & 1) == 1, forms != 0 && !scales);
        forms &= forms - 1;
        if forms == 0 {
            break;
        }
    }
    if offset && mode < 2 {
        code_rise(&least, steps);
    }
    if scales {
        code_scale(&least, steps, mode);
    }
    return least;
}
