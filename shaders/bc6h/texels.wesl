// A block's texels, as offsets from its least value in each channel.
//
// The format interpolates the bits of the half floats. They grow with the logarithm of the light, so a
// squared error in them is a relative error: it is what the eye sees at any exposure, and a sun counts no
// more than the dark texels beside it.
//
// Offsets are scaled to 10 bits, which keeps their sums and products exact as floats. Wherever that drops
// bits, one step is still much finer than the codes of any mode that can span the block.

import package::bc6h::parameters::{PARTITIONED, SIGNED};
import package::common::color::Vector;
import package::dispatch::job::channel_weights;
import package::drivers::registers::unpack_pair;

alias Rgb = vec3<i32>;

struct Texels {
    // The offsets, in steps. Each is the top 10 bits of half a word. Two texels share a word for their blue.
    red_green: array<u32, 16>,
    blues: array<u32, 8>,
    // The bits of the least halves, as numbers with a sign.
    base: Vector,
    // What a step is in those bits: a power of two from 1/8 to 64.
    step: f32,
    // The texels that must stay black, two bits apart. A block with a negative value has none.
    black: u32,
}

var<private> texels: Texels;

// What `ordered_halves` makes of 0.
const ORDERED_ZERO = select(0u, 0x8000u, SIGNED);

// No weight is 0, since a black texel must find the end of its line in any channel.
fn rgb_weights() -> Rgb {
    return max(channel_weights().rgb, Rgb(1));
}

fn offset_of(t: u32) -> Vector {
    let red_green = unpack_pair(texels.red_green[t], 6u, t);
    let blues = unpack_pair(texels.blues[t / 2u], 6u, t | 1u);
    return Vector(red_green, select(blues.x, blues.y, t % 2u == 1u));
}

// The two halves of a word as numbers without a sign, in the same order.
fn ordered_halves(word: u32) -> u32 {
    let signs = word & 0x80008000u;
    let ones = signs >> 15u;
    return select(word, (word ^ 0x80008000u ^ (signs - ones)) + ones, SIGNED);
}

// The least and the most of some texels.
struct Bounds {
    // Words that are in the order of their red, of their green, and of their blue.
    least: vec3<u32>,
    most: vec3<u32>,
    // It is 0 if any is black.
    darkest: u32,
}

fn bound_texel(bounds: ptr<function, Bounds>, pair: vec2<u32>) {
    let red_green = ordered_halves(pair.x);
    let rgb = vec3(red_green & 0xffffu, red_green, ordered_halves(pair.y));
    *bounds = Bounds(min((*bounds).least, rgb), max((*bounds).most, rgb), min((*bounds).darkest, pair.x | pair.y));
}

// Stores the offsets of texel `t` from `least`. A shift by `up` takes them to 16 bits.
fn scale_texel(t: u32, pair: vec2<u32>, least: vec3<u32>, up: u32) {
    texels.red_green[t] = ((ordered_halves(pair.x) - (least.r | (least.g << 16u))) << up) & 0xffc0ffc0u;
    texels.blues[t / 2u] |= ((ordered_halves(pair.y) - least.b) << (up + t % 2u * 16u)) & (0xffc0u << (t % 2u * 16u));
    // Without partitions it matters only whether the first texel is black, and whether any is. Texel 1
    // stands for the latter.
    texels.black |= select(0u, 1u << (2u * t), (PARTITIONED | (t == 0u)) & ((pair.x | pair.y) == 0u));
}

fn gather_texels(pairs: array<vec2<u32>, 16>) {
    var bounds = Bounds(vec3(0xffffffffu), vec3(0u), 1u);
    @unroll for (var t = 0u; t < 16u; t++) {
        bound_texel(&bounds, pairs[t]);
    }
    let least = (bounds.least >> vec3(0u, 16u, 0u)) & vec3(0xffffu);
    let extent = ((bounds.most >> vec3(0u, 16u, 0u)) & vec3(0xffffu)) - least;
    let up = 15u - firstLeadingBit(extent.r | extent.g | extent.b | 64u);
    texels.base = Vector(least) - f32(ORDERED_ZERO);
    texels.step = f32(512u >> up) * 0.125;
    @if(!PARTITIONED) texels.black = select(0u, 4u, bounds.darkest == 0u);
    @unroll for (var t = 0u; t < 16u; t++) {
        scale_texel(t, pairs[t], least, up);
    }
    texels.black = select(0u, texels.black, all(least == vec3(ORDERED_ZERO)));
}
