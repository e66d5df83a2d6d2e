//! Writes the fields of a 128-bit block, lowest first.
//!
//! Each field enters at the top and moves down as more follow, so no word is ever chosen at run
//! time. The block is whole once exactly 128 bits have been pushed.

use crate::simd::{Int, Operand, Simd};

/// Adds the low `count` bits of `value`, from 0 to 31 of them.
#[inline(always)]
pub(crate) fn push_bits<S: Simd>(
    block: [Int<S>; 4],
    value: Int<S>,
    count: impl Operand<S>,
) -> [Int<S>; 4] {
    let count = count.int(value.simd());
    let above = [block[1], block[2], block[3], value];
    let mut moved = block;
    for word in 0..4 {
        moved[word] = block[word].shr_unsigned(count) | (above[word] << 1) << (-count + 31);
    }
    moved
}

/// Adds 16 indices of `bits` bits, held four bits apart. The first texel and those in bytes 1 and 2 of
/// `anchors` lose their top bit.
#[inline(always)]
pub(crate) fn push_indices<S: Simd>(
    mut block: [Int<S>; 4],
    plane: [Int<S>; 2],
    bits: Int<S>,
    anchors: Int<S>,
) -> [Int<S>; 4] {
    let one = Int::splat(bits.simd(), 1);
    let short = bits.ne(0).then(one | one << ((anchors >> 8) & 15) | one << (anchors >> 16));
    for row in 0..4 {
        let (mut value, mut count) = (one - 1, one - 1);
        for t in 4 * row..4 * row + 4 {
            value |= ((plane[t as usize / 8] >> (4 * (t % 8))) & 15) << count;
            count += bits - ((short >> t) & 1);
        }
        block = push_bits(block, value, count);
    }
    block
}
