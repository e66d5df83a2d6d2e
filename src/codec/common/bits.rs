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
