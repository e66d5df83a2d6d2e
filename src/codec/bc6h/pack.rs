//! Turns a fit into a block's 128 bits.
//!
//! Each mode scatters the endpoints' bits in its own way. A table lists that as runs of bits from
//! seven words, so one loop packs them all.

use super::{
    fit::Fit,
    modes::TWO_SUBSET_MODES,
    tables::{MOST_RUNS, PARTITIONS_AT, RUNS_AT, tables},
    texels::{Rgb, Texels},
};
use crate::{
    codec::common::bits::{push_bits, push_indices},
    simd::{Int, Simd, select, simd},
};

/// The seven words that `Run` describes.
#[inline(always)]
fn header_words<S: Simd>(fit: &Fit<S>) -> [Int<S>; 7] {
    let first = fit.codes[0][0];
    let origin = select(first, Rgb::zero(fit.mode.simd()), ((fit.mode >> 5) & 31).gt(16));
    let mut words = [(fit.mode >> 20) & 31 | fit.partition << 8; 7];
    for c in 0..3 {
        words[2 * c] = first[c] & 0xffff | (fit.codes[0][1][c] - origin[c]) << 16;
        words[2 * c + 1] =
            (fit.codes[1][0][c] - origin[c]) & 0xffff | (fit.codes[1][1][c] - origin[c]) << 16;
    }
    words
}

#[simd]
pub(super) fn pack_fit<S: Simd>(texels: &Texels<S>, fit: &Fit<S>) -> [Int<S>; 4] {
    let (words, row) = (header_words(fit), fit.mode >> 25);
    let mut block = [Int::splat(texels.simd, 0); 4];
    for n in 0..MOST_RUNS {
        let run = (row * MOST_RUNS + (RUNS_AT + n)).look_up(tables());
        let mut word = words[0];
        for other in 1..7 {
            word = select(word, words[other], (run & 7).eq(other as i32));
        }
        block = push_bits(block, word >> ((run >> 8) & 31), run >> 16);
    }
    let two = row.lt(TWO_SUBSET_MODES as i32);
    let anchor = two.then((fit.partition + (PARTITIONS_AT + 32)).look_up(tables()));
    push_indices(block, fit.indices, (!two).int() + 3, anchor << 8)
}

/// A fit of one subset needs no table. Each channel has ten bits for the bottom of the low code. Ten more
/// hold the high code or its delta, and then the rest of the low code, top bit first.
#[inline(always)]
pub(super) fn pack_whole<S: Simd>(
    mode: Int<S>,
    low: Rgb<S>,
    high: Rgb<S>,
    indices: [Int<S>; 2],
) -> [Int<S>; 4] {
    let (bits, one) = (mode & 31, Int::splat(mode.simd(), 1));
    let delta = select(high - low, high, bits.eq(10));
    let (first, whole) = (low & 1023, low & ((one << bits) - 1));
    let mut second = delta & ((one << (-bits + 20)) - 1);
    for bit in 10..16 {
        second += ((whole >> bit) & 1) << (19 - bit);
    }
    [
        (mode >> 20) & 31 | first[0] << 5 | first[1] << 15 | first[2] << 25,
        first[2] >> 7 | second[0] << 3 | second[1] << 13 | second[2] << 23,
        second[2] >> 9 | (indices[0] & 7) << 1 | indices[0] & !15,
        indices[1],
    ]
}
