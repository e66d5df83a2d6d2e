// What the stages keep for a block while they search, and the arithmetic that they share.
//
// Colours between bytes are in 16ths. Weights are 0 to 64 as the format has them, and between those
// in 16ths too, so 0 to 1024. A *loss* is a predicted squared error in 16ths, with the heaviest
// channel counting once. An *error* is the true one, with the channel weights as they are.
//
// A software driver runs a loop's body once more, masked, to find that it has ended. So a loop with a
// long body tests at its foot.

alias Color = vec4<i32>;
alias ColorShift = vec4<u32>;

const RED_GREEN_BLUE = Color(-1, -1, -1, 0);
const HAS_WEIGHTS = WEIGHTED || NORMAL_MAP;

struct Block {
    flat: bool,
    opaque: bool,
    // For HDR, a byte stands for `base + unit × byte` on the logarithmic scale.
    base: Color,
    unit: i32,
    hdr_alpha: bool,
}
var<private> block: Block;

// A texel's part, and a value for each plane: how far its weight should move, or the weight itself.
struct State {
    part: i32,
    values: vec2<i32>,
}

fn state_of(t: i32) -> State {
    let word = recall(AT_STATES + t);
    return State(select(word & 3, 0, MOST_PARTS == 1), vec2(word << 15u, word) >> vec2(17u));
}

fn keep_state(t: i32, part: i32, values: vec2<i32>) {
    keep(AT_STATES + t, part | ((values.x & 0x7fff) << 2u) | (values.y << 17u));
}

fn color_of(t: i32) -> Color {
    return bytes_of(bitcast<u32>(recall(AT_TEXELS + t)));
}

fn table(at: i32) -> i32 {
    return bitcast<i32>(tables[at]);
}

// A normal's X fills three channels and its Y one, so each of the three counts a third.
fn normal_weights(given: Color) -> Color {
    let largest = max(max(given.x, given.y), 1);
    return Color(vec3(max(quotient(10 * given.x, largest), 1)), quotient(30 * given.y, largest));
}

fn error_weights() -> Color {
    return select(channel_weights(), normal_weights(channel_weights()), NORMAL_MAP);
}

// Scales each channel by its weight, the heaviest by 1.
fn weigh(color: Color) -> Color {
    return select(color, (color * error_weights() + 16) >> ColorShift(5u), HAS_WEIGHTS);
}

// The weighted square of a difference in 16ths, as a loss.
fn square(difference: Color) -> i32 {
    return dot(weigh(difference), difference) >> 4u;
}

fn total(color: Color) -> i32 {
    return color.x + color.y + color.z + color.w;
}

fn largest_of(color: Color) -> i32 {
    return max(max(color.x, color.y), max(color.z, color.w));
}

// The weighted mean of red, green and blue, each within 2^16 of zero.
fn gray_of(color: Color) -> i32 {
    let weights = error_weights() & RED_GREEN_BLUE;
    return quotient(dot(color + (1 << 17u), weights) + (total(weights) >> 1u), total(weights)) - (1 << 17u);
}

// `main` in every channel but that of the second plane, which is −1 if there is none.
fn by_plane(main_value: i32, second: i32, channel: i32) -> Color {
    return select(Color(main_value), Color(second), Color(0, 1, 2, 3) == Color(channel));
}

// One of four values, without indexing.
fn nth(values: vec4<i32>, n: i32) -> i32 {
    return total(values & by_plane(0, -1, n));
}

// `a` times `b` over 2^`shift`, to 15 bits and at most HOPELESS. Neither is negative.
fn scaled(a: i32, b: i32, shift: i32) -> i32 {
    let from_a = excess_bits(a, 15);
    let from_b = excess_bits(b, 15);
    let power = i32(from_a + from_b) - shift;
    let product = ((a >> from_a) * (b >> from_b)) >> u32(clamp(-power, 0, 31));
    let up = u32(clamp(power, 0, 28));
    return min(product, HOPELESS >> up) << up;
}

// A loss in 15 bits, as a float would hold it: 1024 more is twice as much.
fn score_of(loss: i32) -> i32 {
    let highest = firstLeadingBit(u32(loss + 1));
    return i32(highest << 10u) + ((((loss + 1) << (30u - highest)) >> 20u) & 1023);
}
