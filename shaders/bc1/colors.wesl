// A block's colours and their statistics.
//
// A transparent texel has no colour to keep. It is stored as black and left out of `count`, so
// that sums over all 16 texels are sums over the opaque ones.
//
// Texels stay packed, since 48 channel values would take most of a GPU thread's registers.

import package::bc1::parameters::PUNCH_THROUGH;
import package::bc1::scales::INVERSE_COUNT_BITS;
import package::common::axis::Matrix;
import package::common::color::{Color, Vector};
import package::common::math::quotient;
import package::dispatch::job::{channel_weights, job};
import package::drivers::registers::unpack_texel;

struct Colors {
    // Red in the low byte, and 1 in the top byte.
    texels: array<u32, 16>,
    // Both bits of each transparent texel's index.
    transparent: u32,
    // The opaque texels, or 1 if there is none.
    count: i32,
    // The reciprocal of the count, with INVERSE_COUNT_BITS fraction bits.
    inverse_count: i32,
    sum: Color,
    weights: Color,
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
fn tally_sums(tally: Tally) -> vec4<i32> {
    let rest = tally.whole - tally.red_blue;
    let fields = vec4(tally.red_blue, rest >> 8u, tally.red_blue >> 16u, rest >> 24u);
    return vec4<i32>(fields & vec4(0xffffu));
}

fn texel_color(t: u32) -> Color {
    return unpack_texel(colors.texels[t], t).rgb;
}

fn gather_colors(texels: array<u32, 16>) {
    colors.count = 16;
    colors.inverse_count = (1 << INVERSE_COUNT_BITS) / 16;
    colors.weights = channel_weights().rgb;
    var tally = Tally();
    @unroll for (var t = 0u; t < 16u; t++) {
        let transparent = PUNCH_THROUGH && (texels[t] >> 24u) < job.alpha_threshold;
        colors.transparent |= select(0u, 3u << (2u * t), transparent);
        colors.count -= i32(transparent);
        colors.texels[t] = select(texels[t] & 0xffffffu, 0u, transparent) | (1u << 24u);
        tally = tally_texel(tally, t, true);
    }
    colors.sum = tally_sums(tally).rgb;
    @if(PUNCH_THROUGH) {
        colors.count = max(colors.count, 1);
        colors.inverse_count = quotient(1 << INVERSE_COUNT_BITS, colors.count);
    }
}

fn is_opaque(texel: u32) -> bool {
    return (colors.transparent & (1u << (2u * texel))) == 0u;
}

// The covariance matrix, times the count squared.
fn covariance() -> Matrix {
    var squares = Color();
    var crossed = Color();
    @unroll for (var t = 0u; t < 16u; t++) {
        let texel = texel_color(t);
        squares += texel * texel;
        crossed += texel.rrg * texel.gbb;
    }
    squares = squares * colors.count - colors.sum * colors.sum;
    crossed = crossed * colors.count - colors.sum.rrg * colors.sum.gbb;
    return Matrix(
        Vector(Color(squares.r, crossed.x, crossed.y)),
        Vector(Color(crossed.x, squares.g, crossed.z)),
        Vector(Color(crossed.y, crossed.z, squares.b)),
    );
}
