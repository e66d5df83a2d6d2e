// Takes HDR texels to the format's logarithmic scale, and from there to bytes that span just this
// block's values. So every stage but the coding of endpoints is the same as for LDR.

// The half float 1.
const ONE = 0x3c00;

// The least logarithmic value that decodes to each half float.
fn logarithm(halves: Color) -> Color {
    let eighths = (halves & Color(1023)) * 8;
    let first = ((eighths + 2) * 21846) >> ColorShift(16u);
    let last = ((eighths + 2052) * 13108) >> ColorShift(16u);
    let fraction = select((eighths >> ColorShift(2u)) + 128, first, eighths < Color(1536));
    return (halves >> ColorShift(10u)) * 2048 + select(fraction, last, eighths > Color(5632));
}

// A half float of at most 1 in 255ths.
fn linear_alpha(alpha: i32) -> i32 {
    return (((((alpha & 1023) + 1024) * 255) >> u32(max(24 - (alpha >> 10u), 9))) + 1) >> 1u;
}

fn logarithms(halves: Color, hdr_alpha: bool) -> Color {
    let color = logarithm(halves);
    return Color(color.rgb, select(linear_alpha(halves.a) * ALPHA_STEP, color.a, hdr_alpha));
}

fn halves_of(words: vec2<u32>) -> Color {
    return Color((words.xxyy >> ColorShift(0u, 16u, 0u, 16u)) & vec4(0x7fffu));
}

// The first texel, as a void-extent block holds it.
fn first_texel() -> vec2<u32> {
    return block_halves(0u);
}

fn load_texels() {
    var least = Color(0x7fff);
    var most = Color();
    for (var t = first_item(); t < TEXELS; t += TEAM) {
        let words = block_halves(u32(t));
        // The states are free until the search starts.
        keep(AT_TEXELS + t, bitcast<i32>(words.x));
        keep(AT_STATES + t, bitcast<i32>(words.y));
        least = min(least, halves_of(words));
        most = max(most, halves_of(words));
    }
    least = least_of_lanes(least);
    most = -least_of_lanes(-most);
    let hdr_alpha = most.a > ONE;
    let base = logarithms(least, hdr_alpha);
    let unit = max(quotient(largest_of(logarithms(most, hdr_alpha) - base) + 254, 255), 4);
    for (var t = first_item(); t < TEXELS; t += TEAM) {
        let halves = halves_of(bitcast<vec2<u32>>(vec2(recall(AT_TEXELS + t), recall(AT_STATES + t))));
        var bytes = logarithms(halves, hdr_alpha) - base + (unit >> 1u);
        for (var c = 0; c < 4; c++) { // unroll
            bytes[c] = quotient(bytes[c], unit);
        }
        keep(AT_TEXELS + t, bitcast<i32>(word_of(bytes)));
    }
    block = Block(all(least == most), least.a == ONE && most.a == ONE, base, unit, hdr_alpha);
}
