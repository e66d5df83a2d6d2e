//! What a candidate means: its mode, and the parts that each get a line of their own.
//!
//! A candidate is a mode times 64 plus a choice, which is the partition, or the rotation plus 4
//! times the index selection. A part is some texels and some channels: a subset of a partition, or
//! the three channels and the one that modes 4 and 5 keep apart. Since all of this is data, one
//! fit serves every mode, and neighbouring blocks take the same path whatever their modes.

use super::{
    modes::{ALPHA_BITS, COLOR_BITS, INDEX_BITS, NO_P_BITS, P_BITS, SECOND_INDEX_BITS, SUBSETS},
    tables::{PARTITIONS_AT, tables},
    texels::{Color, Texels},
};
use crate::{
    codec::common::moments::{ALL_MEMBERS, subset_members},
    simd::{Int, Mask, Simd, select, simd},
};

#[derive(Clone, Copy)]
pub(super) struct Part<S: Simd> {
    /// A bit for each texel of the part, two bits apart.
    pub members: Int<S>,
    /// 0 for the channels of other parts.
    pub weights: Color<S>,
    /// The bits of an endpoint's channel, with its p-bit.
    pub bits: Int<S>,
    pub p_bits: Int<S>,
    pub has_alpha: Mask<S>,
    pub last_index: Int<S>,
}

/// A candidate's entry in a column of the table of modes.
#[inline(always)]
pub(super) fn mode_field<S: Simd>(column: i32, candidate: Int<S>) -> Int<S> {
    (Int::splat(candidate.simd(), column) >> ((candidate >> 6) * 4)) & 15
}

#[inline(always)]
pub(super) fn has_two_planes<S: Simd>(candidate: Int<S>) -> Mask<S> {
    mode_field(SECOND_INDEX_BITS, candidate).ne(0)
}

#[inline(always)]
pub(super) fn part_count<S: Simd>(candidate: Int<S>) -> Int<S> {
    mode_field(SUBSETS, candidate) + has_two_planes(candidate).int()
}

/// The channel that has the second plane to itself.
#[inline(always)]
pub(super) fn lone_channel<S: Simd>(candidate: Int<S>) -> Int<S> {
    (candidate + 3) & 3
}

/// Where the tables of partitions and of anchors have this candidate's entry.
#[inline(always)]
pub(super) fn partition_entry<S: Simd>(candidate: Int<S>) -> Int<S> {
    (mode_field(SUBSETS, candidate) - 1) * 64 + (candidate & 63)
}

#[simd]
pub(super) fn part_of<S: Simd>(texels: &Texels<S>, candidate: Int<S>, number: i32) -> Part<S> {
    let two_planes = has_two_planes(candidate);
    let lone = two_planes & Mask::splat(texels.simd, number == 1);
    let partition = (partition_entry(candidate) + PARTITIONS_AT).look_up(tables());
    let has_alpha = mode_field(ALPHA_BITS, candidate).ne(0);
    let mut weights = texels.weights;
    for c in 0..4 {
        weights[c] =
            (!(two_planes & (lone_channel(candidate).eq(c as i32) ^ lone))).then(weights[c]);
    }
    weights[3] = has_alpha.then(weights[3]);
    let p_bits = mode_field(P_BITS, candidate);
    let bits = select(mode_field(COLOR_BITS, candidate), mode_field(ALPHA_BITS, candidate), lone);
    let second = two_planes & (lone ^ (candidate & 4).ne(0));
    let index_bits =
        select(mode_field(INDEX_BITS, candidate), mode_field(SECOND_INDEX_BITS, candidate), second);
    Part {
        members: subset_members(partition, number) | lone.then(ALL_MEMBERS),
        weights,
        bits: bits + p_bits.ne(NO_P_BITS).int(),
        p_bits,
        has_alpha,
        last_index: (Int::splat(texels.simd, 1) << index_bits) - 1,
    }
}
