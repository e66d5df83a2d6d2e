// Codes a part's endpoints in an HDR mode.
//
// Every sub-mode is tried. Its fields are rounded one after another, each measured from what the
// earlier ones decode to, so rounding does not add up. All values here are 16-bit logarithms.

// The top of the 12-bit scale.
const BRIGHTEST = 0xfff0;

// A scheme that is being filled, and the endpoints that it decodes to.
struct Fields {
    scheme: i32,
    steps: i32,
    spares: i32,
    values: vec2<i32>,
    // Whether the range had a value with the right top bits for every field.
    held: bool,
    low: Color,
    high: Color,
}

fn new_fields(scheme: i32, steps: i32, tag: i32, wanted: array<Color, 2>) -> Fields {
    return Fields(scheme, steps, tag << u32(TAG), vec2(0), true, wanted[0], wanted[1]);
}

// Stores the nearest that a field can come to `wanted`, and returns that.
fn code_field(fields: ptr<function, Fields>, field: i32, wanted: i32, has_sign: bool) -> i32 {
    let at = SCHEMES + 12 * (*fields).scheme + 2 * field;
    // The field's bits, its low bits, its power of two and its home among the spares.
    let facts = vec4<u32>(bytes_of(tables[at]));
    let least = select(0, -(1i << facts.x) >> 1u, has_sign);
    let fine = clamp(wanted >> facts.z, least * 16, (least + (1i << facts.x) - 1) * 16);
    let high = (fine + 8) >> (4u + facts.y);
    (*fields).spares |= (high & ((1i << (facts.x - facts.y)) - 1)) << facts.w;
    let picks = tables[at + 1];
    var top = 0;
    for (var bit = 3u; bit < 8u; bit++) { // unroll
        top |= (((*fields).spares >> ((picks >> (5u * (bit - 3u))) & 31u)) & 1) << bit;
    }
    let below = (high << facts.y) - top;
    let value = snap((*fields).steps, fine - below * 16, top, top + (1i << facts.y) - 1);
    (*fields).held &= (value >> facts.y) == (top >> facts.y);
    (*fields).values |= select(vec2(value, 0), vec2(0, value), (field & 1) == 1) << vec2(u32(field >> 1u) * 8u);
    return (value + below) << (facts.z + 4u);
}

// Swaps red with the major channel.
fn swap_major(color: Color, major: i32) -> Color {
    return select(select(color, color.grba, major == 1), color.bgra, major == 2);
}

fn major_of(color: Color) -> i32 {
    return select(i32(color.g > color.r), 2, color.b > max(color.r, color.g));
}

// Takes decoded logarithms to the block's bytes, and judges them.
fn judge(aim: Aim, fields: Fields, mode: i32) -> Ends {
    let scale = quotient(1 << 20u, block.unit);
    let limit = block.unit * 1000;
    var held = fields.held;
    var pair = array(fields.low, fields.high);
    for (var end = 0; end < 2; end++) { // unroll
        let above = clamp(pair[end], Color(), Color(BRIGHTEST)) - block.base;
        held &= largest_of(abs(above)) < limit;
        pair[end] = (clamp(above, Color(-limit), Color(limit)) * scale + (1 << 15u)) >> ColorShift(16u);
    }
    return new_ends(aim, fields.values, mode, pair[0], pair[1], held);
}

// Where one end should go, once the other has missed its goal by `missed`.
fn giving_way(goal: i32, give: i32, missed: i32) -> i32 {
    return goal - ((missed * give) >> 8u);
}

// Mode 11, and the colour of modes 14 and 15.
fn code_rgb(steps: i32, submode: i32, wanted: array<Color, 2>, gives: Color) -> Fields {
    let major = major_of(wanted[1]);
    let goal = array(swap_major(wanted[0], major), swap_major(wanted[1], major));
    let give = swap_major(gives, major);
    var fields = new_fields(RGB + submode, steps, (major << 3u) | submode, wanted);
    var low = goal[0];
    var high = goal[1];
    high.r = code_field(&fields, 0, goal[1].r, false);
    let fall = code_field(&fields, 1, high.r - giving_way(goal[0].r, give.r, high.r - goal[1].r), false);
    low.r = high.r - fall;
    for (var c = 1; c < 3; c++) { // unroll
        high[c] = high.r - code_field(&fields, 1 + c, high.r - goal[1][c], false);
    }
    for (var c = 1; c < 3; c++) { // unroll
        let further = high[c] - fall - giving_way(goal[0][c], give[c], high[c] - goal[1][c]);
        low[c] = high[c] - fall - code_field(&fields, 3 + c, further, true);
    }
    fields.low = swap_major(low, major);
    fields.high = swap_major(high, major);
    return fields;
}

// The sub-mode of mode 11 that holds both colours whole, and so never fails.
fn code_whole(steps: i32, wanted: array<Color, 2>, give: Color) -> Fields {
    var fields = new_fields(RGB + 8, steps, 8, wanted);
    for (var c = 0; c < 3; c++) { // unroll
        let high = code_field(&fields, 2 * c + 1, wanted[1][c], false);
        let low = code_field(&fields, 2 * c, giving_way(wanted[0][c], give[c], high - wanted[1][c]), false);
        fields.high[c] = high;
        fields.low[c] = low;
    }
    return fields;
}

// Mode 7: every channel falls by the same amount.
fn code_dimmed(aim: Aim, steps: i32, submode: i32, wanted: array<Color, 2>) -> Fields {
    let span = wanted[1] - wanted[0];
    let fall = max(gray_of(span), 0);
    let top = wanted[1] + (((fall - span) * (1024 - aim.mean)) >> ColorShift(10u));
    let major = select(major_of(top), 0, submode == 5);
    let tag = select(major + select(15, 12, submode == 4), (major << 2u) | submode, submode < 4);
    var fields = new_fields(SCALE + submode, steps, tag, wanted);
    var high = swap_major(top, major);
    high.r = code_field(&fields, 0, high.r, false);
    for (var c = 1; c < 3; c++) { // unroll
        let value = code_field(&fields, c, select(high.r - high[c], high[c], submode == 5), false);
        high[c] = select(high.r - value, value, submode == 5);
    }
    high = swap_major(high, major);
    let stored = code_field(&fields, 3, fall + ((gray_of(high - top) * (aim.give[1].g + 256)) >> 8u), false);
    fields.low = Color(high.rgb - stored, wanted[0].a);
    fields.high = Color(high.rgb, wanted[1].a);
    return fields;
}

// Modes 3 and 2, from scheme GRAY, or the alpha of mode 15, from scheme ALPHA. The result is in every
// channel.
fn code_single(steps: i32, scheme: i32, wanted: vec2<i32>, give: i32) -> Fields {
    let alpha = scheme >= ALPHA;
    var fields = new_fields(scheme, steps, scheme - select(GRAY, ALPHA, alpha), array(Color(), Color()));
    let low = code_field(&fields, 0, wanted.x, false);
    let goal = giving_way(wanted.y, give, low - wanted.x);
    let direct = scheme == GRAY + 2 || scheme == ALPHA + 3;
    let value = code_field(&fields, 1, select(goal - low, select(max(goal, low), goal, alpha), direct), alpha && !direct);
    fields.low = Color(low);
    fields.high = Color(value + select(low, 0, direct));
    return fields;
}

// The alpha of modes 14 and 15: its two values, and what they decode to.
fn code_alpha(steps: i32, wanted: vec2<i32>, give: i32) -> vec4<i32> {
    let values = vec2(snap(steps, wanted.x >> 1u, 0, 255), snap(steps, wanted.y >> 1u, 0, 255));
    var best = vec4(values, values * ALPHA_STEP);
    var least = WORST;
    for (var scheme = ALPHA; scheme < select(0, ALPHA + 4, block.hdr_alpha); scheme++) {
        let fields = code_single(steps, scheme, wanted, give);
        let away = abs(fields.low.a - wanted.x) + abs(fields.high.a - wanted.y);
        if fields.held && away < least {
            best = vec4(fields.values, fields.low.a, fields.high.a);
            least = away;
        }
    }
    return best;
}

// The endpoints in `mode`. If `free`, mode 2 may become mode 3.
fn code_colors(aim: Aim, steps: i32, mode: i32, free: bool) -> Ends {
    var wanted = array(aim.low, aim.high);
    for (var end = 0; end < 2; end++) { // unroll
        wanted[end] = clamp(block.base + ((wanted[end] * block.unit + 8) >> ColorShift(4u)), Color(), Color(BRIGHTEST));
    }
    var alphas = vec2(0);
    if mode >= 14 {
        let alpha = code_alpha(steps, vec2(wanted[0].a, wanted[1].a), aim.give[0].a);
        alphas = alpha.xy << vec2(24u);
        wanted[0].a = alpha.z;
        wanted[1].a = alpha.w;
    }
    var best = Ends(vec2(0), mode, Color(), WORST);
    if mode >= 11 {
        for (var submode = 0; submode < 8; submode++) {
            best = nearer(best, judge(aim, code_rgb(steps, submode, wanted, aim.give[1]), mode));
        }
        best = nearer(best, judge(aim, code_whole(steps, wanted, aim.give[1]), mode));
    } else if mode == 7 {
        for (var submode = 0; submode < 6; submode++) {
            best = nearer(best, judge(aim, code_dimmed(aim, steps, submode, wanted), mode));
        }
    } else if mode == 2 {
        for (var scheme = select(GRAY + 2, GRAY, free); scheme < ALPHA; scheme++) {
            var fields = code_single(steps, scheme, vec2(gray_of(wanted[0]), gray_of(wanted[1])), aim.give[0].g);
            fields.low.a = wanted[0].a;
            fields.high.a = wanted[1].a;
            best = nearer(best, judge(aim, fields, select(3, 2, scheme == GRAY + 2)));
        }
    }
    best.values |= alphas;
    return best;
}
