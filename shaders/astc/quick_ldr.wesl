// The LDR side of `instant` and `realtime`: a block's texels, its endpoint mode, and its endpoints.
//
// The endpoint modes are the four direct ones: luminance or RGB, with or without alpha.

import package::astc::ldr_texels::stored_texel;
import package::astc::quick_modes::{QuickMode, endpoint_codes, nearest_value};
import package::astc::quick_pack::Rounded;
import package::common::color::Vector;
import package::common::swizzle::swizzle_texel;
import package::dispatch::block::row_position;
import package::quick::fit::{IdealLine, compensated_high};
import package::quick::scatter::Moments;
import package::quick::texels::{CommonBits, is_flat, is_opaque};
import package::source::kind::SWIZZLED;
import package::source::read::source_texel;

// Texel `x` of a row, as the block stores it.
fn stored_word(x: u32, row: u32) -> u32 {
    let texel = source_texel(row_position(x, row));
    @if(SWIZZLED) return stored_texel(swizzle_texel(texel));
    @else return stored_texel(texel);
}

fn is_constant(bits: CommonBits) -> bool {
    return is_flat(bits);
}

// The block of a constant colour.
fn void_extent(bits: CommonBits) -> vec4<u32> {
    let halves = vec2(bits.in_all & 0xffffu, bits.in_all >> 16u);
    let spread = (halves | (halves << vec2(8u))) & vec2(0x00ff00ffu);
    return vec4(0xfffffdfcu, 0xffffffffu, spread | (spread << vec2(8u)));
}

// Two channels are equal throughout just if their products with themselves and each other are.
fn block_cem(bits: CommonBits, moments: Moments) -> u32 {
    let others = vec4(moments.products.squares.gb, moments.products.neighbours.rg);
    let is_grey = all(others == vec4(moments.products.squares.r));
    return select(8u, 0u, is_grey) + select(4u, 0u, is_opaque(bits));
}

// Luminance, luminance and alpha, RGB and RGBA have the first four rows of `quick_modes`.
fn mode_row(cem: u32) -> u32 {
    return cem >> 2u;
}

fn nearest_values(mode: QuickMode, wanted: Vector) -> vec4<u32> {
    let first = vec2(nearest_value(mode, wanted.r), nearest_value(mode, wanted.g));
    return vec4(first, nearest_value(mode, wanted.b), nearest_value(mode, wanted.a));
}

// The low endpoint is rounded, and the high one makes up for that. The darker must then come first, or a
// decoder would take the pair for a contracted one.
fn round_endpoints(ideal: IdealLine, mode: QuickMode, cem: u32) -> Rounded {
    let first = nearest_values(mode, ideal.low);
    let second = nearest_values(mode, compensated_high(ideal, Vector(first & vec4(255u))));
    let rise = vec3<i32>(second.rgb & vec3(255u)) - vec3<i32>(first.rgb & vec3(255u));
    let swaps = rise.r + rise.g + rise.b < 0;
    let even = select(first, second, swaps);
    let odd = select(second, first, swaps);
    return Rounded(Vector(even & vec4(255u)), Vector(odd & vec4(255u)), endpoint_codes(cem, even, odd));
}
