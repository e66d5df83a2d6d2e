// The best HDR endpoint mode of each class for a part, judged by its ideal line. The finer sub-modes
// hold shorter lines and paler colours.

// The noise of fields that count in steps of 2^`power` on the 12-bit scale.
fn field_noise(line: Line, power: i32) -> i32 {
    let step = quotient(256 << u32(power), block.unit);
    return min(scaled(step * step, line.count * 32, 8), 1 << 16u);
}

// The mode that can hold any part of this block.
fn direct_mode() -> i32 {
    return select(14 + i32(block.hdr_alpha), 11, block.opaque);
}

fn part_options(line: Line) -> array<Plan, 4> {
    let top = block.base + ((line.high * block.unit) >> ColorShift(4u));
    let chroma = (largest_of(top.rgbb) + largest_of(-top.rgbb)) >> 4u;
    let span = line.high - line.low;
    let reach = (largest_of(abs(span)) * block.unit) >> 8u;
    var bias = tint(block.base);
    for (var c = 0; c < 3; c++) { // unroll
        bias[c] = clamp(divide(bias[c], block.unit, 4), -8192, 8192);
    }
    let gray = moved(line, tint(line.low) + bias, tint(line.high) + bias);
    let turn = tint(span) >> ColorShift(1u);
    let scale = moved(line, -turn, turn);
    let most = max(reach, chroma);
    let both = min(reach, chroma);
    let gray_power = 1 + i32(reach >= 32) + 2 * i32(reach >= 128);
    let scale_power = 1 + i32(reach >= 256 || chroma >= 128 || both >= 64) + i32(chroma >= 128) + i32(reach >= 1024 || chroma >= 512);
    let rgb_power = i32(most >= 128) + i32(both >= 128 || most >= 512) + i32(chroma >= 512);
    let rgb_noise = field_noise(line, select(rgb_power, 4, reach >= 512));
    let alpha_noise = field_noise(line, select(1, 4, block.hdr_alpha)) >> 2u;
    return array(
        select(NO_PLAN, Plan(2, gray, field_noise(line, gray_power)), block.opaque),
        select(NO_PLAN, Plan(7, scale, field_noise(line, scale_power)), block.opaque),
        select(NO_PLAN, Plan(11, 0, rgb_noise), block.opaque),
        select(Plan(direct_mode(), 0, rgb_noise + alpha_noise), NO_PLAN, block.opaque),
    );
}
