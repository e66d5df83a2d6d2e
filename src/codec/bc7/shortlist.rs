//! A shortlist of two-subset partitions, from a look-up table.
//!
//! The key says which texels lie on the other side of the mean from the first, along the block's
//! axis. The table lists the partitions that differ from that pattern in the fewest texels.
//! QuickBC7 keys its table on four texels, which leaves long lists. With all sixteen, the
//! partitions can be ordered.

use super::{
    statistics::Statistics,
    tables::{SHORTLISTS_AT, tables},
};
use crate::{
    codec::common::axis::principal_axis,
    simd::{Int, Simd, simd},
};

/// Eight partitions, a byte each, the nearest lowest.
#[simd]
pub(super) fn look_up_shortlist<S: Simd>(
    statistics: &Statistics<S>,
    squarings: i32,
) -> [Int<S>; 2] {
    let axis = principal_axis(statistics.matrix, squarings);
    // The product is at most 4 × 4080 × 1024.
    let middle = statistics.whole.sum.dot(axis) * (1.0 / 16.0);
    let mut sides = Int::splat(statistics.simd, 0);
    for t in 0..16 {
        sides |= statistics.colors[t].dot(axis).gt(middle).then(1 << t);
    }
    let at = ((sides >> 1) ^ ((sides & 1) * 0x7fff)) * 2 + SHORTLISTS_AT;
    [at.look_up(tables()), (at + 1).look_up(tables())]
}

#[inline(always)]
pub(super) fn shortlisted<S: Simd>(shortlist: [Int<S>; 2], place: i32) -> Int<S> {
    (shortlist[place as usize / 4] >> (8 * (place % 4))) & 63
}
