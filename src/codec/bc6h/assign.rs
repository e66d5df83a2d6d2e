//! Indices for given endpoints, with the error and the sums for the next least squares.
//!
//! A texel takes the index nearest to its projection on the line. The line is first scaled to 10
//! bits, and misses to 10 bits of the block's extent, which keeps every product in range.

use super::{
    line::{Region, Sums, add_texel, empty_sums},
    texels::{Light, Texels},
};
use crate::{
    codec::common::{
        divide::divide_each,
        moments::is_member,
        ruler::{index_stride, index_weight},
    },
    simd::{Int, Simd, select, simd},
};

pub(super) struct Assigned<S: Simd> {
    /// Four bits for each texel, 0 for those of the other region.
    pub indices: [Int<S>; 2],
    pub error: Int<S>,
    pub sums: Sums<S>,
}

#[simd]
pub(super) fn assign<S: Simd>(
    texels: &Texels<S>,
    region: &Region<S>,
    low: Light<S>,
    high: Light<S>,
) -> Assigned<S> {
    let (start, span) = (low - texels.base, high - low);
    let length = (span.abs().largest() | 1).bit_length();
    let (up, down) = ((-length + 10).max(0), (length - 10).max(0));
    let short = (span << up) >> down;
    let heading = short * texels.weights;
    let slope = divide_each(heading * region.last_index, heading.dot(short), 20);
    let (zero, last) = (Int::splat(texels.simd, 0), Int::splat(texels.simd, region.last_index));
    let (stride, fineness) = (index_stride(last), (texels.dropped - 2).max(0));
    let mut assigned = Assigned { indices: [zero; 2], error: zero, sums: empty_sums(texels.simd) };
    for t in 0..16 {
        let (member, anchors) = (is_member(region.members, t), region.anchor.eq(t as i32));
        let from_low = texels.offsets[t] - start;
        let along = ((from_low << up) >> down).max(-4095).min(4095).dot(slope);
        let wanted = ((along + (1 << 19)) >> 20).clamp(0, last);
        assigned.sums.backwards = assigned.sums.backwards | (anchors & wanted.gt(last >> 1));
        add_texel(
            &mut assigned.sums,
            texels.offsets[t],
            index_weight(member.then(wanted), stride),
            member,
        );
        let index = member.then(select(wanted, wanted.min(last >> 1), anchors));
        let miss = from_low - ((span * index_weight(index, stride) + 32) >> 6);
        let miss = (miss.abs() >> fineness).min(1023);
        assigned.indices[t / 8] |= index << (4 * (t as i32 % 8));
        assigned.error += member.then((miss * miss).dot(texels.weights));
    }
    assigned
}
