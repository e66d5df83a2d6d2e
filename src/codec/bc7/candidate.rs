//! What a candidate means: its mode, and the subsets that each get a line of their own.
//!
//! A candidate is a mode and a choice. The choice is the partition, or the rotation plus 4 times
//! the index selection. Modes 4 and 5 have two planes of indices: one for three channels, and one
//! for the remaining scalar channel. Each plane is treated here as a subset that has all the texels
//! but only some of the channels. Since all of this is data, one fit serves every mode, and
//! neighbouring blocks take the same path whatever their modes.

use super::{
    modes::{ALPHA_BITS, COLOR_BITS, INDEX_BITS, NO_P_BITS, P_BITS, SECOND_INDEX_BITS, SUBSETS},
    scales::{CHOICE_MASK, MODE_SHIFT},
    tables::{PARTITIONS_AT, tables},
    texels::{Texels, Vector},
};
use crate::{
    codec::common::moments::{ALL_MEMBERS, subset_members},
    simd::{Int, Mask, Simd, select, simd},
};

#[derive(Clone, Copy)]
pub(super) struct Subset<S: Simd> {
    /// A bit for each texel of the subset, two bits apart.
    pub members: Int<S>,
    /// 0 for the channels of other subsets.
    pub weights: Vector<S>,
    /// The bits of an endpoint's channel, with its p-bit.
    pub bits: Int<S>,
    pub p_bits: Int<S>,
    pub has_alpha: Mask<S>,
    pub last_index: Int<S>,
}

/// A candidate's entry in a column of the table of modes.
#[inline(always)]
pub(super) fn mode_field<S: Simd>(column: i32, candidate: Int<S>) -> Int<S> {
    (Int::splat(candidate.simd(), column) >> ((candidate >> MODE_SHIFT) * 4)) & 15
}

#[inline(always)]
pub(super) fn has_two_planes<S: Simd>(candidate: Int<S>) -> Mask<S> {
    mode_field(SECOND_INDEX_BITS, candidate).ne(0)
}

/// The lines that a candidate needs: one for each subset, or for each plane.
#[inline(always)]
pub(super) fn subset_count<S: Simd>(candidate: Int<S>) -> Int<S> {
    mode_field(SUBSETS, candidate) + has_two_planes(candidate).int()
}

/// The channel that has the second plane to itself.
#[inline(always)]
pub(super) fn scalar_channel<S: Simd>(candidate: Int<S>) -> Int<S> {
    (candidate + 3) & 3
}

/// Where the tables of partitions and of anchors have this candidate's entry.
#[inline(always)]
pub(super) fn partition_entry<S: Simd>(candidate: Int<S>) -> Int<S> {
    (mode_field(SUBSETS, candidate) - 1) * 64 + (candidate & CHOICE_MASK)
}

#[simd]
pub(super) fn subset_of<S: Simd>(texels: &Texels<S>, candidate: Int<S>, number: i32) -> Subset<S> {
    let two_planes = has_two_planes(candidate);
    let is_scalar = two_planes & Mask::splat(texels.simd, number == 1);
    let partition = (partition_entry(candidate) + PARTITIONS_AT).look_up(tables());
    let has_alpha = mode_field(ALPHA_BITS, candidate).ne(0);
    let mut weights = texels.weights;
    for c in 0..4 {
        weights[c] =
            (!(two_planes & (scalar_channel(candidate).eq(c as i32) ^ is_scalar))).then(weights[c]);
    }
    weights[3] = has_alpha.then(weights[3]);
    let p_bits = mode_field(P_BITS, candidate);
    let bits =
        select(mode_field(COLOR_BITS, candidate), mode_field(ALPHA_BITS, candidate), is_scalar);
    let second = two_planes & (is_scalar ^ (candidate & 4).ne(0));
    let index_bits =
        select(mode_field(INDEX_BITS, candidate), mode_field(SECOND_INDEX_BITS, candidate), second);
    Subset {
        members: subset_members(partition, number) | is_scalar.then(ALL_MEMBERS),
        weights: weights.to_floats(),
        bits: bits + p_bits.ne(NO_P_BITS).int(),
        p_bits,
        has_alpha,
        last_index: (Int::splat(texels.simd, 1) << index_bits) - 1,
    }
}
