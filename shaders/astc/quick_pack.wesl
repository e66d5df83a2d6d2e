// Writes the 128 bits of `instant` and `realtime`, in straight-line code.
//
// Each sequence is built from its last group to its first, and moves up as a group enters below it. A
// missing value has the code 0, whose bits are all 0, so every sequence is built at its greatest length.
//
// In: a block mode, the codes of the endpoints, and the weights' indices. Out: the block.

import package::astc::quick_modes::{QuickMode, color_level, weight_steps};
import package::astc::tables::{QUINTS_AT, TRITS_AT, ise_shape};
import package::common::color::Vector;
import package::common::math::bytes_of;
import package::dispatch::job::tables;

// The groups of five weights that a block can have, and its endpoint values in fours and in threes.
const WEIGHT_GROUPS: i32 = constants::WEIGHT_GROUPS;
const CODE_WORDS: i32 = constants::CODE_WORDS;
const QUINT_GROUPS: i32 = constants::QUINT_GROUPS;

// The finished bits of five weights of 6 levels, read as a number with the first one lowest.
const SIXES_AT: i32 = constants::SIXES_AT;

// How many of the shared bits follow each of 16 values, in two bits each, with trits and with quints.
const TRIT_WIDTHS = 0x99a6699au;
const QUINT_WIDTHS = 0xebaebaebu;

// The weights in the order that a block stores them, each from 0 to its mode's steps.
alias Weights = array<f32, 5 * WEIGHT_GROUPS>;

// One partition's endpoints.
struct Rounded {
    // What they decode to, as whole bytes.
    low: Vector,
    high: Vector,
    // See `quick_modes::endpoint_codes`.
    codes: vec2<u32>,
}

// Moves `bits` up, and puts a field of 1 to 32 bits below them.
fn prepend(bits: vec4<u32>, field: u32, width: u32) -> vec4<u32> {
    return ((bits << vec4(width - 1u)) << vec4(1u)) + vec4(field, bits.xyz >> vec3(32u - width));
}

// Without a trit, the weights as a number in their base are their bits already.
fn weight_group(first_four: Vector, fifth: f32, levels: u32) -> u32 {
    let base = f32(levels);
    let low = ((first_four.w * base + first_four.z) * base + first_four.y) * base + first_four.x;
    let number = u32(low) + u32(fifth * (base * base * base * base));
    let has_trit = (levels == 3u) | (levels == 6u);
    let listed = tables[u32(select(SIXES_AT, TRITS_AT, levels == 3u)) + select(0u, number, has_trit)];
    return select(number, listed, has_trit);
}

fn encode_weights(w: Weights, mode: QuickMode) -> vec4<u32> {
    let levels = weight_steps(mode) + 1u;
    let width = 5u * firstTrailingBit(levels) + select(0u, 8u, (levels == 3u) | (levels == 6u));
    var bits = vec4(0u);
    @unroll for (var back = 0; back < WEIGHT_GROUPS; back++) {
        const n = 5 * (WEIGHT_GROUPS - 1 - back);
        bits = prepend(bits, weight_group(Vector(w[n], w[n + 1], w[n + 2], w[n + 3]), w[n + 4], levels), width);
    }
    return bits;
}

// The shared bits of each group of five trits and of three quints, which have a byte each in `digits`.
struct SharedBits {
    trits: array<u32, 4>,
    quints: array<u32, 6>,
}

fn shared_bits(digits: vec4<u32>) -> SharedBits {
    var d = array<f32, 20>();
    @unroll for (var word = 0; word < CODE_WORDS; word++) {
        @unroll for (var c = 0; c < 4; c++) {
            d[4 * word + c] = f32(bytes_of(digits[word])[c]);
        }
    }
    var bits = SharedBits();
    @unroll for (var n = 0; n < CODE_WORDS; n++) {
        const i = 5 * n;
        bits.trits[n] = tables[u32(TRITS_AT) + u32(d[i] + 3.0 * d[i + 1] + 9.0 * d[i + 2] + 27.0 * d[i + 3] + 81.0 * d[i + 4])];
    }
    @unroll for (var n = 0; n < QUINT_GROUPS; n++) {
        const i = 3 * n;
        bits.quints[n] = tables[u32(QUINTS_AT) + u32(d[i] + 5.0 * d[i + 1] + 25.0 * d[i + 2])];
    }
    return bits;
}

// Value `n`'s piece of the bits that its group shares.
fn shared_piece(trits: u32, quints: u32, n: u32, has_quint: bool) -> u32 {
    let of_trits = (trits >> ((0x75420u >> (4u * (n % 5u))) & 15u)) & ((1u << ((TRIT_WIDTHS >> (2u * n)) & 3u)) - 1u);
    let of_quints = (quints >> ((0x530u >> (4u * (n % 3u))) & 15u)) & ((1u << ((QUINT_WIDTHS >> (2u * n)) & 3u)) - 1u);
    return select(of_trits, of_quints, has_quint);
}

// How a quant level stores a value: in so many plain bits, and then a piece of one of `widths`.
struct Coding {
    plain: u32,
    widths: u32,
    has_quint: bool,
}

// Puts value `n` above a `field`, which is some bits and their count. `plain_bits` has a byte for it.
fn add_value(field: vec2<u32>, coding: Coding, n: u32, plain_bits: u32, trits: u32, quints: u32) -> vec2<u32> {
    let piece = shared_piece(trits, quints, n, coding.has_quint);
    let value = (piece << coding.plain) + ((plain_bits >> (n % 4u * 8u)) & 255u);
    return field + vec2(value << field.y, coding.plain + ((coding.widths >> (2u * n)) & 3u));
}

// The integer sequence encoding of endpoint `codes`, a byte each. No value takes more than 8 bits of it.
fn encode_values(codes: vec4<u32>, mode: QuickMode) -> vec4<u32> {
    let shape = ise_shape(i32(color_level(mode)));
    let plain = u32(shape.bits);
    let mask = (0x01010101u << plain) - 0x01010101u;
    let groups = shared_bits((codes & vec4(~mask)) >> vec4(plain));
    let widths = select(select(0u, TRIT_WIDTHS, shape.base == 3), QUINT_WIDTHS, shape.base == 5);
    let coding = Coding(plain, widths, shape.base == 5);
    var bits = vec4(0u);
    @unroll for (var back = 0u; back < CODE_WORDS; back++) {
        const word = u32(CODE_WORDS) - 1u - back;
        var field = vec2(0u);
        @unroll for (var byte = 0u; byte < 4u; byte++) {
            const n = 4u * word + byte;
            field = add_value(field, coding, n, codes[word] & mask, groups.trits[n / 5u], groups.quints[n / 3u]);
        }
        bits = prepend(bits, field.x, field.y);
    }
    return bits;
}

// `header` is what follows the block mode, up to the endpoints at bit `endpoints_at`.
fn pack_block(mode: QuickMode, header: u32, endpoints_at: u32, codes: vec4<u32>, weights: Weights) -> vec4<u32> {
    let back = reverseBits(encode_weights(weights, mode).wzyx);
    return prepend(encode_values(codes, mode), (mode & 2047u) + (header << 11u), endpoints_at) | back;
}

// A block of one partition and one plane.
fn pack_line(mode: QuickMode, cem: u32, codes: vec2<u32>, weights: Weights) -> vec4<u32> {
    return pack_block(mode, cem << 2u, 17u, vec4(codes, 0u, 0u), weights);
}
