//! Writes the fields of a 128-bit block, lowest first.
//!
//! Each field enters at the top and moves down as more follow, so no word is ever chosen at run
//! time. The block is whole once exactly 128 bits have been pushed.

use crate::simd::{Int, Operand, Simd, select};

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

/// Eight indices of `bits` bits, from four bits apart to side by side.
#[inline(always)]
fn close_up<S: Simd>(indices: Int<S>, bits: Int<S>) -> Int<S> {
    let pairs = indices & 0x0f0f_0f0f | ((indices >> 4) & 0x0f0f_0f0f) << bits;
    let fours = pairs & 0x00ff_00ff | ((pairs >> 8) & 0x00ff_00ff) << (bits << 1);
    fours & 0xffff | fours.shr_unsigned(16) << (bits << 2)
}

/// Takes out the top bit, which is 0, of index `number` of those.
#[inline(always)]
fn drop_top_bit<S: Simd>(indices: Int<S>, bits: Int<S>, number: Int<S>) -> Int<S> {
    let above = indices & Int::splat(bits.simd(), -1) << (((number + 1) * bits - 1) & 31);
    indices ^ above | above.shr_unsigned(1)
}

/// Adds 16 indices of `bits` bits, held four bits apart. The first texel and those in bytes 1 and 2 of
/// `anchors` lose their top bit.
#[inline(always)]
pub(crate) fn push_indices<S: Simd>(
    before: [Int<S>; 4],
    plane: [Int<S>; 2],
    bits: Int<S>,
    anchors: Int<S>,
) -> [Int<S>; 4] {
    let mut halves = [close_up(plane[0], bits), close_up(plane[1], bits)];
    let mut counts = [bits << 3; 2];
    // The later anchor goes first, so that the earlier one keeps its place.
    let others = [(anchors >> 8) & 15, (anchors >> 16) & 15];
    let ordered = [others[0].max(others[1]), others[0].min(others[1]), Int::splat(bits.simd(), 0)];
    for n in 0..3 {
        let exists = if n == 2 { bits.ne(0) } else { bits.ne(0) & ordered[n].ne(0) };
        let holds = [exists & ordered[n].lt(8), exists & ordered[n].ge(8)];
        let shorter = drop_top_bit(select(halves[0], halves[1], holds[1]), bits, ordered[n] & 7);
        for half in 0..2 {
            halves[half] = select(halves[half], shorter, holds[half]);
            counts[half] -= holds[half].int();
        }
    }
    // The second half may have 32 bits, which is one more than a push takes.
    let first = push_bits(before, halves[0], counts[0]);
    let last = push_bits(first, halves[1], counts[1] - bits.ne(0).int());
    push_bits(last, halves[1].shr_unsigned((counts[1] - 1) & 31), bits.ne(0).int())
}
