// The texels of a 4×4 block, and how much each channel counts.
//
// The stages in this folder are those that BC7 and ASTC share at `instant` and `realtime`. One thread
// takes a block, and works in floats that stay exact.

import package::common::color::Vector;
import package::common::exact::floor_root;
import package::drivers::registers::unpack_floats;

// Whether the channels count differently.
const HAS_WEIGHTS: bool = constants::HAS_WEIGHTS;

// Red in the low byte. They stay packed, since 64 channels would take all of a thread's registers.
var<private> words: array<u32, 16>;

// How much each channel's squared error counts, in 32nds of the heaviest, and the roots of that in 64ths. They
// stay packed too.
var<private> error_shares: u32;
var<private> share_roots: u32;

// The bits that all of some texels have, and those that any has.
struct CommonBits {
    in_all: u32,
    in_any: u32,
}

fn texel_color(t: u32) -> Vector {
    return unpack_floats(words[t], t);
}

// Black for a texel that is not one of the `members`.
fn member_color(members: u32, t: u32) -> Vector {
    let mask = bitcast<u32>(bitcast<i32>(members << (31u - 2u * t)) >> 31u);
    return Vector((vec4(words[t] & mask) >> vec4(0u, 8u, 16u, 24u)) & vec4(255u));
}

// The word of four bytes. From 2^23 up, a float's low bits are the whole number above that.
fn word_of_floats(bytes: Vector) -> u32 {
    let pairs = bitcast<vec2<u32>>(bytes.ga * 256.0 + (bytes.rb + 0x1p23f));
    return (pairs.x & 0xffffu) | (pairs.y << 16u);
}

fn set_error_shares(weights: Vector) {
    let squares = weights * 128.0;
    error_shares = word_of_floats(weights);
    share_roots = word_of_floats(Vector(floor_root(squares.r), floor_root(squares.g), floor_root(squares.b), floor_root(squares.a)));
}

// What each channel must be scaled by, so that its plain error is its weighted one. It is in 64ths.
fn channel_scales() -> Vector {
    @if(HAS_WEIGHTS) return unpack_floats(share_roots, 0u) * (1.0 / 64.0);
    @else return Vector(1.0);
}

fn add_bits(bits: CommonBits, word: u32) -> CommonBits {
    return CommonBits(bits.in_all & word, bits.in_any | word);
}

fn common_bits() -> CommonBits {
    var bits = CommonBits(0xffffffffu, 0u);
    @unroll for (var t = 0u; t < 16u; t++) {
        bits = add_bits(bits, words[t]);
    }
    return bits;
}

fn is_flat(bits: CommonBits) -> bool {
    return bits.in_all == bits.in_any;
}

fn is_opaque(bits: CommonBits) -> bool {
    return bits.in_all >= 0xff000000u;
}

fn is_transparent(bits: CommonBits) -> bool {
    return bits.in_any < 0x1000000u;
}
