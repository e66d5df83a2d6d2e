// Codes a part's endpoints in an HDR mode.
//
// Every sub-mode is tried. Its fields are rounded one after another, each measured from what the
// earlier ones decode to, so rounding does not add up. All values here are 16-bit logarithms.

// The top of the 12-bit scale.
const BRIGHTEST = 0xfff0;

// A scheme that is being filled.
struct Fields {
    scheme: i32,
    steps: i32,
    spares: i32,
    values: vec2<i32>,
    // Whether the range had a value with the right top bits for every field.
    held: bool,
}

fn new_fields(scheme: i32, steps: i32, tag: i32) -> Fields {
    return Fields(scheme, steps, tag << u32(TAG), vec2(0), true);
}

// A channel's two logarithms. They are kept about the middle of their scale.
fn wanted_in(c: i32) -> vec2<i32> {
    return aim_in(WANTED, c) + 0x8000;
}

fn wanted_ends() -> array<Color, 2> {
    let both = aim(WANTED);
    return array(both[0] + 0x8000, both[1] + 0x8000);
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

// Takes decoded logarithms to the block's bytes, and offers them.
fn judge(least: ptr<function, i32>, fields: Fields, mode: i32, low: Color, high: Color) {
    let unit = block_unit();
    let scale = quotient(1 << 20u, unit);
    var held = fields.held;
    var pair = array(Color(), Color());
    for (var c = 0; c < 4; c++) { // unroll
        let above = clamp(select(vec2(low[c], high[c]), wanted_in(3), c == 3), vec2(0), vec2(BRIGHTEST)) - block_base(c);
        held &= all(abs(above) < vec2(unit * 1000));
        let bytes = (clamp(above, vec2(-unit * 1000), vec2(unit * 1000)) * scale + (1 << 15u)) >> vec2(16u);
        pair[0][c] = bytes.x;
        pair[1][c] = bytes.y;
    }
    offer_ends(least, fields.values | ((vec2(recall_afresh(AT_CODED, 3)) >> vec2(0u, 8u)) << vec2(24u)), mode, pair[0], pair[1], held);
}

// Where one end should go, once the other has missed its goal by `missed`. Black stays put.
fn giving_way(goal: i32, give: i32, missed: i32) -> i32 {
    return select(0, goal - ((missed * give) >> 8u), goal > 0);
}

// Mode 11, and the colour of modes 14 and 15.
fn code_rgb(least: ptr<function, i32>, steps: i32, submode: i32, mode: i32) {
    let major = major_of(wanted_ends()[1]);
    let channels = swap_major(Color(0, 1, 2, 3), major);
    var fields = new_fields(RGB + submode, steps, (major << 3u) | submode);
    var low = Color();
    var high = Color();
    let first = wanted_in(major);
    high.r = code_field(&fields, 0, first.y, false);
    let fall = code_field(&fields, 1, high.r - giving_way(first.x, aim_in(GIVE, major).y, high.r - first.y), false);
    low.r = high.r - fall;
    for (var c = 1; c < 3; c++) { // unroll
        high[c] = high.r - code_field(&fields, 1 + c, high.r - wanted_in(channels[c]).y, false);
    }
    for (var c = 1; c < 3; c++) { // unroll
        let goal = wanted_in(channels[c]);
        let further = high[c] - fall - giving_way(goal.x, aim_in(GIVE, channels[c]).y, high[c] - goal.y);
        low[c] = high[c] - fall - code_field(&fields, 3 + c, further, true);
    }
    judge(least, fields, mode, swap_major(low, major), swap_major(high, major));
}

// The sub-mode of mode 11 that holds both colours whole, and so never fails.
fn code_whole(least: ptr<function, i32>, steps: i32, mode: i32) {
    var fields = new_fields(RGB + 8, steps, 8);
    var low = Color();
    var high = Color();
    for (var c = 0; c < 3; c++) { // unroll
        let goal = wanted_in(c);
        high[c] = code_field(&fields, 2 * c + 1, goal.y, false);
        low[c] = code_field(&fields, 2 * c, giving_way(goal.x, aim_in(GIVE, c).y, high[c] - goal.y), false);
    }
    judge(least, fields, mode, low, high);
}

// Mode 7: every channel falls by the same amount.
fn code_dimmed(least: ptr<function, i32>, steps: i32, submode: i32) {
    let wanted = wanted_ends();
    let span = wanted[1] - wanted[0];
    let fall = max(gray_of(span), 0);
    let top = wanted[1] + (((fall - span) * (1024 - aim(SPREAD)[0])) >> ColorShift(10u));
    let major = select(major_of(top), 0, submode == 5);
    let tag = select(major + select(15, 12, submode == 4), (major << 2u) | submode, submode < 4);
    var fields = new_fields(SCALE + submode, steps, tag);
    var high = swap_major(top, major);
    high.r = code_field(&fields, 0, high.r, false);
    for (var c = 1; c < 3; c++) { // unroll
        let value = code_field(&fields, c, select(high.r - high[c], high[c], submode == 5), false);
        high[c] = select(high.r - value, value, submode == 5);
    }
    high = swap_major(high, major);
    let stored = code_field(&fields, 3, fall + ((gray_of(high - top) * (aim_in(GIVE, 1).y + 256)) >> 8u), false);
    judge(least, fields, 7, high - stored, high);
}

// Modes 3 and 2, from scheme GRAY, or the alpha of mode 15, from scheme ALPHA. Returns the two ends.
fn code_single(fields: ptr<function, Fields>, wanted: vec2<i32>, give: i32) -> vec2<i32> {
    let alpha = (*fields).scheme >= ALPHA;
    let low = code_field(fields, 0, wanted.x, false);
    let goal = giving_way(wanted.y, give, low - wanted.x);
    let direct = (*fields).scheme == GRAY + 2 || (*fields).scheme == ALPHA + 3;
    let value = code_field(fields, 1, select(goal - low, select(max(goal, low), goal, alpha), direct), alpha && !direct);
    return vec2(low, value + select(low, 0, direct));
}

// The alpha of modes 14 and 15: its two values, and what they decode to.
fn code_alpha(steps: i32, wanted: vec2<i32>) -> vec4<i32> {
    let values = vec2(snap(steps, wanted.x >> 1u, 0, 255), snap(steps, wanted.y >> 1u, 0, 255));
    var best = vec4(values, values * ALPHA_STEP);
    var least = WORST;
    for (var scheme = ALPHA; scheme < select(0, ALPHA + 4, block.hdr_alpha); scheme++) {
        var fields = new_fields(scheme, steps, scheme - ALPHA);
        let pair = code_single(&fields, wanted, aim_in(GIVE, 3).x);
        let away = abs(pair.x - wanted.x) + abs(pair.y - wanted.y);
        if fields.held && away < least {
            best = vec4(fields.values, pair);
            least = away;
        }
    }
    return best;
}

// A channel's aim on the logarithmic scale. Less than a byte from black is black.
fn logarithms_of(c: i32) -> vec2<i32> {
    let unit = block_unit();
    let pair = block_base(c) + ((aim_in(AIM, c) * unit + 8) >> vec2(4u));
    return select(vec2(0), min(pair, vec2(BRIGHTEST)), pair >= vec2(unit));
}

// Codes the endpoints in `mode`. If `free`, mode 2 may become mode 3. Returns their miss, which is
// WORST if none held.
fn code_colors(steps: i32, mode: i32, free: bool) -> i32 {
    // Alpha is coded first, and its values wait after those of the best ends.
    var alpha = vec4(0, 0, logarithms_of(3));
    if mode >= 14 {
        alpha = code_alpha(steps, alpha.zw);
    }
    keep(AT_CODED, 3, alpha.x | (alpha.y << 8u));
    let first = vec4(logarithms_of(0), logarithms_of(1)) - 0x8000;
    let second = vec4(logarithms_of(2), clamp(alpha.zw, vec2(0), vec2(BRIGHTEST))) - 0x8000;
    keep_aim(WANTED, Color(first.xz, second.xz), Color(first.yw, second.yw));
    var least = WORST;
    if mode >= 11 {
        for (var submode = 0; submode < 8; submode++) {
            code_rgb(&least, steps, submode, mode);
        }
        code_whole(&least, steps, mode);
    } else if mode == 7 {
        for (var submode = 0; submode < 6; submode++) {
            code_dimmed(&least, steps, submode);
        }
    } else if mode == 2 {
        for (var scheme = select(GRAY + 2, GRAY, free); scheme < ALPHA; scheme++) {
            var fields = new_fields(scheme, steps, scheme - GRAY);
            let wanted = wanted_ends();
            let pair = code_single(&fields, vec2(gray_of(wanted[0]), gray_of(wanted[1])), aim_in(GIVE, 1).x);
            judge(&least, fields, select(3, 2, scheme == GRAY + 2), Color(pair.x), Color(pair.y));
        }
    }
    return least;
}
