// The best LDR endpoint mode of each class for a part, judged by its ideal line.

// How far an end is from the part's line through black.
fn unscaled(line: Line, end: Color) -> Color {
    let hue = ((line.low + line.high * 2) >> ColorShift(2u)) & RED_GREEN_BLUE;
    let ratio = clamp(divide(dot(weigh(hue), end), dot(weigh(hue), hue), 12), 0, 1 << 15u);
    return max(end - ((hue * ratio) >> ColorShift(12u)), Color(-8192)) & RED_GREEN_BLUE;
}

// The mode that can hold any part of this block.
fn direct_mode() -> i32 {
    return select(12, 8, block.opaque);
}

fn part_options(line: Line) -> array<Plan, 4> {
    let gray = moved(line, tint(line.low), tint(line.high));
    let scale = moved(line, unscaled(line, line.low), unscaled(line, line.high));
    let reach = largest_of(abs(line.high - line.low));
    let offset = i32(reach < 31 * 16);
    let rises = i32(reach < 63 * 16);
    let contracts = all(abs(vec4(line.low.rg, line.high.rg) * 2 - vec4(line.low.bb, line.high.bb) - 2040) < vec4(2100));
    let shrink = u32(2 * offset);
    // These factors are measured: the weights absorb some of the rounding, and alpha is often 0 or 255.
    let color = line.count * 18;
    let alpha = line.count * 4;
    let scaling = line.count * 24;
    let direct = color >> u32(contracts);
    let rgba = Plan(12 + offset, 0, (direct + alpha) >> shrink);
    return array(
        select(NO_PLAN, Plan(rises, gray, color >> u32(rises)), line.opaque),
        select(Plan(4 + offset, gray, (color + alpha) >> shrink), Plan(6, scale, scaling), line.opaque),
        select(Plan(10, scale, scaling + alpha), Plan(8 + offset, 0, direct >> shrink), line.opaque),
        select(rgba, NO_PLAN, block.opaque),
    );
}
