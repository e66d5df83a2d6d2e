//! Writes the 128 bits of `instant` and `realtime`, in straight-line code.
//!
//! Each sequence is built from its last group to its first, and moves up as a group enters below it. A
//! missing value has the code 0, whose bits are all 0, so every sequence is built at its greatest length.
//!
//! In: a block mode, the codes of the endpoints, and the weights' indices. Out: the block.

use super::{
    quick::Batch,
    quick_modes::{QuickMode, color_level, weight_steps},
    tables::{QUANT_LEVELS_AT, QUINTS_AT, TRITS_AT},
};
use crate::{
    codec::quick::texels::Vector,
    simd::{Float, Int, Mask, Simd, select, simd},
};

/// How many of the shared bits follow each of 16 values, in two bits each, with trits and with quints.
const TRIT_WIDTHS: u32 = 0x99a6_699a;
const QUINT_WIDTHS: u32 = 0xebae_baeb;

/// The most weights that a block has here, filled up to whole groups of five.
pub(super) const MAX_WEIGHTS: usize = 40;

/// One partition's endpoints.
pub(super) struct Rounded<S: Simd> {
    /// What they decode to, as whole bytes.
    pub low: Vector<S>,
    pub high: Vector<S>,
    /// See `quick_modes::endpoint_codes`.
    pub codes: [Int<S>; 2],
}

/// Moves `bits` up, and puts a field of 1 to 32 bits below them.
#[inline(always)]
fn prepend<S: Simd>(bits: [Int<S>; 4], field: Int<S>, width: Int<S>) -> [Int<S>; 4] {
    let mut moved = bits;
    for word in 0..4 {
        let below = if word == 0 { field } else { bits[word - 1].shr_unsigned(-width + 32) };
        moved[word] = (bits[word] << (width - 1)) << 1 | below;
    }
    moved
}

/// Without a trit, the weights as a number in their base are their bits already.
#[inline(always)]
fn weight_group<S: Simd>(batch: &Batch<S>, five: &[Float<S>; 5], levels: Int<S>) -> Int<S> {
    let base = levels.to_float();
    let low = five[3].mul_add(base, five[2]).mul_add(base, five[1]).mul_add(base, five[0]);
    let number = low.to_int() + (five[4] * (base * base * base * base)).to_int();
    let has_trit = levels.eq(3) | levels.eq(6);
    if !has_trit.any() {
        return number;
    }
    let sixes_at = batch.twin.tables.quick.sixes_at;
    select(
        number,
        batch.table(levels.eq(3).then(TRITS_AT - sixes_at) + sixes_at + has_trit.then(number)),
        has_trit,
    )
}

/// `weights` is filled up to whole groups.
#[inline(always)]
fn encode_weights<S: Simd>(
    batch: &Batch<S>,
    weights: &[Float<S>],
    mode: QuickMode<S>,
) -> [Int<S>; 4] {
    let levels = weight_steps(mode) + 1;
    let width = ((levels & -levels).bit_length() - 1) * 5 + (levels.eq(3) | levels.eq(6)).then(8);
    let mut bits = [Int::splat(batch.simd, 0); 4];
    for five in weights.as_chunks().0.iter().rev() {
        bits = prepend(bits, weight_group(batch, five, levels), width);
    }
    bits
}

/// The shared bits of each group of five trits and of three quints.
struct SharedBits<S: Simd> {
    trits: [Int<S>; 4],
    quints: [Int<S>; 6],
}

/// `digits` has a byte for each value, and `base` says what they are.
#[inline(always)]
fn shared_bits<S: Simd>(batch: &Batch<S>, digits: &[Int<S>], base: Int<S>) -> SharedBits<S> {
    let zero = Int::splat(batch.simd, 0);
    let mut d = [zero; 20];
    for n in 0..4 * digits.len() {
        d[n] = (digits[n / 4] >> (8 * (n % 4) as i32)) & 255;
    }
    let mut bits = SharedBits { trits: [zero; 4], quints: [zero; 6] };
    if base.eq(3).any() {
        for n in 0..digits.len() {
            let number = d[5 * n]
                + d[5 * n + 1] * 3
                + d[5 * n + 2] * 9
                + d[5 * n + 3] * 27
                + d[5 * n + 4] * 81;
            bits.trits[n] = batch.table(number + TRITS_AT);
        }
    }
    if base.eq(5).any() {
        for n in 0..(4 * digits.len()).div_ceil(3) {
            bits.quints[n] =
                batch.table(d[3 * n] + d[3 * n + 1] * 5 + d[3 * n + 2] * 25 + QUINTS_AT);
        }
    }
    bits
}

/// Value `n`'s piece of the bits that its group shares.
#[inline(always)]
fn shared_piece<S: Simd>(trits: Int<S>, quints: Int<S>, n: usize, has_quint: Mask<S>) -> Int<S> {
    let of_trits = (trits >> [0, 2, 4, 5, 7][n % 5]) & ((1 << (TRIT_WIDTHS >> (2 * n) & 3)) - 1);
    let of_quints = (quints >> [0, 3, 5][n % 3]) & ((1 << (QUINT_WIDTHS >> (2 * n) & 3)) - 1);
    select(of_trits, of_quints, has_quint)
}

/// How a quant level stores a value: in so many plain bits, and then a piece of one of `widths`.
struct Coding<S: Simd> {
    plain: Int<S>,
    widths: Int<S>,
    has_quint: Mask<S>,
}

/// Puts value `n` above a `field`, which is some bits and their count. `plain_bits` has a byte for it.
#[inline(always)]
fn add_value<S: Simd>(
    field: [Int<S>; 2],
    coding: &Coding<S>,
    n: usize,
    plain_bits: Int<S>,
    trits: Int<S>,
    quints: Int<S>,
) -> [Int<S>; 2] {
    let piece = shared_piece(trits, quints, n, coding.has_quint);
    let value = piece << coding.plain | (plain_bits >> (n as i32 % 4 * 8)) & 255;
    [
        field[0] | value << field[1],
        field[1] + coding.plain + ((coding.widths >> (2 * n as i32)) & 3),
    ]
}

/// The integer sequence encoding of endpoint `codes`, a byte each. No value takes more than 8 bits of it.
#[inline(always)]
fn encode_values<S: Simd, const WORDS: usize>(
    batch: &Batch<S>,
    codes: [Int<S>; WORDS],
    mode: QuickMode<S>,
) -> [Int<S>; 4] {
    let shape = batch.table(color_level(mode) + QUANT_LEVELS_AT);
    let (plain, base, zero) = ((shape >> 9) & 15, shape >> 13, Int::splat(batch.simd, 0));
    let mask = (((zero + 1) << plain) - 1).wrapping_mul(0x0101_0101);
    let mut digits = codes;
    for word in &mut digits {
        *word = (*word & (mask ^ -1)).shr_unsigned(plain);
    }
    let groups = shared_bits(batch, &digits, base);
    let widths =
        base.eq(3).then(TRIT_WIDTHS.cast_signed()) | base.eq(5).then(QUINT_WIDTHS.cast_signed());
    let coding = Coding { plain, widths, has_quint: base.eq(5) };
    let mut bits = [zero; 4];
    for word in (0..WORDS).rev() {
        let mut field = [zero; 2];
        for n in 4 * word..4 * word + 4 {
            field = add_value(
                field,
                &coding,
                n,
                codes[word] & mask,
                groups.trits[n / 5],
                groups.quints[n / 3],
            );
        }
        bits = prepend(bits, field[0], field[1]);
    }
    bits
}

/// `header` is what follows the block mode, up to the endpoints at bit `endpoints_at`.
#[simd]
pub(super) fn pack_block<S: Simd, const WORDS: usize>(
    batch: &Batch<S>,
    mode: QuickMode<S>,
    header: Int<S>,
    endpoints_at: Int<S>,
    codes: [Int<S>; WORDS],
    weights: &[Float<S>],
) -> [Int<S>; 4] {
    let mut block =
        prepend(encode_values(batch, codes, mode), mode & 2047 | header << 11, endpoints_at);
    let sequence = encode_weights(batch, weights, mode);
    for word in 1..4 {
        block[word] |= sequence[3 - word].reverse_bits();
    }
    block
}

/// A block of one partition and one plane.
#[inline(always)]
pub(super) fn pack_line<S: Simd>(
    batch: &Batch<S>,
    mode: QuickMode<S>,
    cem: Int<S>,
    codes: [Int<S>; 2],
    weights: &[Float<S>],
) -> [Int<S>; 4] {
    pack_block(batch, mode, cem << 2, Int::splat(batch.simd, 17), codes, weights)
}
