// Which endpoint modes a layout would use for each number of colour values, and what they lose.
//
// Endpoint modes come in four classes, of one to four pairs of values. A mode loses in two ways: a
// *floor*, if it cannot express the part's line at all, and rounding, which is some multiple of the
// variance of the colour range. The parts' classes may differ by one, so a plan with one more pair
// raises whichever part gains the most.

// An endpoint mode for one part, or the modes of all parts as the top of a layout. Then the floor,
// and what the variance of the colour range is multiplied by, in 16ths.
alias Plan = vec3<i32>;
const NO_PLAN = Plan(0, HOPELESS, 0);

// The loss of moving a line's ends, if its texels are spread evenly.
fn moved(line: Line, low: Color, high: Color) -> i32 {
    let each = square((low + high) >> ColorShift(1u)) + ((square((high - low) >> ColorShift(1u)) * 5) >> 4u);
    return scaled(each, line.count, 0);
}

// How far red, green and blue are from their nearest grey.
fn tint(color: Color) -> Color {
    return (color - gray_of(color)) & RED_GREEN_BLUE;
}

fn keep_options(part: i32, options: array<Plan, 4>) {
    for (var size = 0; size < 4; size++) { // unroll
        keep_once(AT_OPTIONS + 8 * part + 2 * size, options[size].y);
        keep_once(AT_OPTIONS + 8 * part + 2 * size + 1, options[size].x | (options[size].z << 4u));
    }
}

// The plan for each number of pairs from `parts` up, given each part's options.
fn make_plans(parts: i32) -> array<Plan, PLANS> {
    meet();
    for (var n = first_item(); n < PLANS; n += TEAM) {
        let below = min(quotient(n, parts), 3);
        let above = min(below + 1, 3);
        var gains = vec4(-WORST);
        for (var part = 0; part < MOST_PARTS; part++) { // unroll
            if part < parts {
                let floors = AT_OPTIONS + 8 * part;
                gains[part] = (recall(floors + 2 * below) - recall(floors + 2 * above)) * 4 - part;
            }
        }
        var plan = Plan();
        for (var part = 0; part < MOST_PARTS; part++) { // unroll
            if part < parts {
                let ahead = total(Color(gains > vec4(gains[part])));
                let option = AT_OPTIONS + 8 * part + 2 * select(below, above, ahead < n - below * parts);
                let word = recall(option + 1);
                plan.x |= (word & 15) << u32(16 + 4 * part);
                plan.x |= select(0, MIXED, (word & 15) != endpoint_mode(plan.x, 0));
                plan.y = min(plan.y + recall(option), HOPELESS);
                plan.z += word >> 4u;
            }
        }
        plan = select(NO_PLAN, plan, parts + n <= min(4 * parts, 9));
        for (var field = 0; field < 3; field++) { // unroll
            keep(AT_PLANS + 3 * n + field, plan[field]);
        }
    }
    meet();
    var plans = array<Plan, PLANS>();
    for (var n = 0; n < PLANS; n++) { // unroll
        plans[n] = Plan(recall(AT_PLANS + 3 * n), recall(AT_PLANS + 3 * n + 1), recall(AT_PLANS + 3 * n + 2));
    }
    return plans;
}
