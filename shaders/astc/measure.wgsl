// Decodes a part, to find its true error and how far each texel's weights should move.

// Bytes decode to bytes. HDR values do not, so their errors are in quarters.
const FRACTION_BITS = select(0u, 2u, HDR);

// This lane's share of the error.
fn measure(part: i32, channel: i32, pair: Ends) -> i32 {
    let rounding = select(0, 2, HDR);
    let low = (low_of(pair) + rounding) >> ColorShift(4u - FRACTION_BITS);
    let span = ((high_of(pair) + rounding) >> ColorShift(4u - FRACTION_BITS)) - low;
    let second = by_plane(0, -1, channel);
    var slope = clamp(span, Color(-2047), Color(2047));
    let squares = slope * slope * error_weights();
    let planes = by_plane(total(squares) - total(squares & second), total(squares & second), channel);
    for (var c = 0; c < 4; c++) { // unroll
        slope[c] = divide(slope[c] * error_weights()[c], planes[c], 17);
    }
    let start = low * 64 + 32;
    var error = 0;
    for (var t = first_item(); t < TEXELS; t += TEAM) {
        let state = state_of(t);
        if state.part == part {
            let result = (start + span * by_plane(state.values.x, state.values.y, channel)) >> ColorShift(6u);
            let difference = clamp((color_of(t) << ColorShift(FRACTION_BITS)) - result, Color(-2047), Color(2047));
            error += min(dot(difference * error_weights(), difference), 1 << 23u);
            if HEAT_ROUNDS > 1 || LAST_ROUNDS > 1 {
                let moves = difference * slope;
                let apart = total(moves & second);
                keep_state(t, part, clamp((vec2(total(moves) - apart, apart) + 64) >> vec2(7u), vec2(-2047), vec2(2047)));
            }
        }
    }
    return error;
}
