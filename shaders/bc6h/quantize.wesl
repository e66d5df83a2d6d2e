// Chooses a mode for the lines, and quantises their endpoints to its codes.
//
// Most modes store the other endpoints as deltas from the first, and a finer mode has fewer bits
// for them. So each mode's cost is its rounding error plus the error of clamping those deltas, and
// the least cost wins. No delta is clamped in a block with black texels. Each high endpoint is then
// rounded so as to cancel the error of its low one.
//
// In: each subset's line. Out: a mode, and two codes for each line.

import package::bc6h::line::{Line, within_range};
import package::bc6h::packed::{Codes, pack_codes};
import package::bc6h::parameters::{FIRST_MODE, MODE_WORDS, SIGNED, TWO_SUBSET_MODES};
import package::bc6h::scales::COMPENSATION_ONE;
import package::bc6h::texels::{Rgb, texels};
import package::common::color::Vector;
import package::common::math::WORST;

// The bits of a mode's endpoints.
fn endpoint_bits(mode: i32) -> u32 {
    return u32(mode & 31);
}

// The largest delta from the first endpoint, in codes. A mode that stores no deltas has 2^16.
fn max_delta(mode: i32) -> Rgb {
    let bits = (vec3(u32(mode)) >> vec3(5u, 10u, 15u)) & vec3(31u);
    return (Rgb(1) << (bits - 1u)) - 1;
}

// What a mode costs if its deltas should reach as far as `needed`. The error of clamping them counts
// 2^`clamp_penalty` times. Beside black texels there must be a code to spare.
fn mode_cost(mode: i32, needed: Vector, subsets: i32, clamp_penalty: u32) -> i32 {
    let has_black = texels.black != 0u;
    let shift = 16u - endpoint_bits(mode);
    let room = Vector(min(max_delta(mode) << vec3(shift), Rgb(1 << 17u))) - f32(has_black) * f32(1u << shift);
    // Three squares of 11 bits are exact.
    let clamped = clamp(needed - room, Vector(), Vector(2047.0));
    let error = min(i32(dot(clamped, clamped)), select(WORST, 1, has_black));
    return (error << select(clamp_penalty, 30u, has_black)) + (subsets << (2u * shift));
}

// `best` is the cheapest mode so far and its cost.
fn cheaper_mode(best: vec2<i32>, mode: i32, needed: Vector, subsets: i32, clamp_penalty: u32) -> vec2<i32> {
    let cost = mode_cost(mode, needed, subsets, clamp_penalty);
    return select(best, vec2(mode, cost), (((mode >> 25u) < TWO_SUBSET_MODES) == (subsets == 2)) & (cost < best.y));
}

fn choose_mode(lines: array<Line, 2>, subsets: i32, clamp_penalty: u32) -> i32 {
    let first = lines[0].low;
    let second = select(Rgb(), max(abs(lines[1].low - first), abs(lines[1].high - first)), subsets == 2);
    let needed = Vector(max(abs(lines[0].high - first), second));
    var best = vec2(0, WORST);
    @unroll for (var row = FIRST_MODE; row < 14; row++) {
        best = cheaper_mode(best, MODE_WORDS[row], needed, subsets, clamp_penalty);
    }
    return best.x;
}

fn magnitude(rgb: Rgb) -> Rgb {
    return select(rgb, abs(rgb), SIGNED);
}

// `size` with the signs of `rgb`.
fn with_sign(size: Rgb, rgb: Rgb) -> Rgb {
    return select(size, select(size, -size, rgb < Rgb()), SIGNED);
}

fn quantize(rgb: Rgb, bits: u32) -> Rgb {
    return with_sign(magnitude(rgb) >> vec3(16u - bits), rgb);
}

// What a code stands for: the middle of its step, except at 0 and at the top.
fn unquantize(code: Rgb, bits: u32) -> Rgb {
    let top = select(65535, 32767, SIGNED);
    let middle = (magnitude(code) << vec3(16u - bits)) + (0x8000i >> bits);
    let size = select(middle, Rgb(top), magnitude(code) == Rgb(top >> (16u - bits)));
    return with_sign(select(size, Rgb(), code == Rgb()), code);
}

// The low and the high code of one line. `first` is the code of the block's first endpoint.
fn round_line(line: Line, mode: i32, first: Rgb) -> Codes {
    let bits = endpoint_bits(mode);
    let least = first - max_delta(mode) - 1;
    let most = first + max_delta(mode);
    let low = clamp(quantize(line.low, bits), least, most);
    let compensation = select(0.0, f32(line.compensation) * (1.0 / COMPENSATION_ONE), any(line.high != Rgb()));
    // The product has at most 16 and 8 bits.
    let moved = Rgb(Vector(unquantize(low, bits) - line.low) * compensation);
    let high = clamp(quantize(within_range(line.high - moved), bits), least, most);
    return pack_codes(low, high);
}

fn round_lines(lines: array<Line, 2>, mode: i32) -> array<Codes, 2> {
    let first = quantize(lines[0].low, endpoint_bits(mode));
    return array(round_line(lines[0], mode, first), round_line(lines[1], mode, first));
}
