// A block's colours and their statistics.
//
// A transparent texel has no colour to keep. It is stored as black and left out of `count`, so
// that sums over all 16 texels are sums over the opaque ones.
//
// 48 floats take most of a GPU thread's registers. The range fit soon has no more use for them, and
// the other searches keep the texels packed.

import package::bc1::parameters::{PACKED, PUNCH_THROUGH};
import package::common::axis::Matrix;
import package::common::color::Vector;
import package::common::exact::reciprocal;
import package::common::math::bytes_of;
import package::dispatch::job::{channel_weights, job};
import package::drivers::registers::unpack_floats;

// A word with red in its low byte, or its four bytes. With punch-through it is always a word.
@if(PACKED) alias Texel = u32;
@else alias Texel = vec4<f32>;

struct Colors {
    // A packed texel has 1 in its top byte.
    texels: array<Texel, 16>,
    // Both bits of each transparent texel's index.
    transparent: u32,
    // The opaque texels, or 1 if there is none.
    count: f32,
    inverse_count: f32,
    sum: Vector,
    weights: Vector,
}

var<private> colors: Colors;

// The count and the sum of some texels, four fields in two words.
struct Tally {
    whole: u32,
    red_blue: u32,
}

fn tally_texel(tally: Tally, texel: u32, counts: bool) -> Tally {
    let word = select(0u, colors.texels[texel], counts);
    return Tally(tally.whole + word, tally.red_blue + (word & 0xff00ffu));
}

// The sums of red, green and blue, then the count.
fn tally_sums(tally: Tally) -> vec4<f32> {
    let rest = tally.whole - tally.red_blue;
    let fields = vec4(tally.red_blue, rest >> 8u, tally.red_blue >> 16u, rest >> 24u);
    return vec4<f32>(fields & vec4(0xffffu));
}

fn texel_color(t: u32) -> Vector {
    @if(PACKED) return unpack_floats(colors.texels[t], t).rgb;
    @else return colors.texels[t].rgb;
}

fn texel_of(word: u32) -> vec4<f32> {
    return vec4<f32>(bytes_of(word));
}

fn texels_of(words: array<u32, 16>) -> array<Texel, 16> {
    @if(PACKED) return words;
    @else {
        var texels = array<Texel, 16>();
        @unroll for (var t = 0u; t < 16u; t++) {
            texels[t] = texel_of(words[t]);
        }
        return texels;
    }
}

fn pack_texel(tally: Tally, t: u32) -> Tally {
    let transparent = PUNCH_THROUGH && (colors.texels[t] >> 24u) < job.alpha_threshold;
    colors.transparent |= select(0u, 3u << (2u * t), transparent);
    colors.count -= f32(transparent);
    colors.texels[t] = select(colors.texels[t] & 0xffffffu, 0u, transparent) | (1u << 24u);
    return tally_texel(tally, t, true);
}

fn row_sum(t: u32) -> Vector {
    return texel_color(t) + texel_color(t + 1u) + texel_color(t + 2u) + texel_color(t + 3u);
}

fn gather_colors(texels: array<Texel, 16>) {
    colors.texels = texels;
    colors.count = 16.0;
    colors.inverse_count = 1.0 / 16.0;
    colors.weights = Vector(channel_weights().rgb);
    @if(PACKED) {
        var tally = Tally();
        @unroll for (var t = 0u; t < 16u; t++) {
            tally = pack_texel(tally, t);
        }
        colors.sum = tally_sums(tally).rgb;
    }
    @else @unroll for (var t = 0u; t < 4u; t++) {
        colors.sum += row_sum(4u * t);
    }
    @if(PUNCH_THROUGH) {
        colors.count = max(colors.count, 1.0);
        colors.inverse_count = reciprocal(colors.count);
    }
}

fn is_opaque(texel: u32) -> bool {
    return (colors.transparent & (1u << (2u * texel))) == 0u;
}

// The sums of each channel's squares, and of the products of red and green, red and blue, and green and
// blue.
fn add_texel(sums: array<Vector, 2>, t: u32) -> array<Vector, 2> {
    let texel = texel_color(t);
    return array(sums[0] + texel * texel, sums[1] + texel.rrg * texel.gbb);
}

// The covariance matrix, times the count squared. No product is over 16² · 255², which is under 2^24.
fn covariance() -> Matrix {
    var sums = array<Vector, 2>();
    @unroll for (var t = 0u; t < 16u; t++) {
        sums = add_texel(sums, t);
    }
    let squares = sums[0] * colors.count - colors.sum * colors.sum;
    let crossed = sums[1] * colors.count - colors.sum.rrg * colors.sum.gbb;
    return Matrix(
        Vector(squares.r, crossed.x, crossed.y),
        Vector(crossed.x, squares.g, crossed.z),
        Vector(crossed.y, crossed.z, squares.b),
    );
}

// The sum of the channels' errors, each times its weight. It may need 31 bits.
fn weighted_sum(errors: vec3<i32>) -> i32 {
    return dot(errors, channel_weights().rgb);
}
