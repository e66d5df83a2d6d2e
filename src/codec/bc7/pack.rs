//! Turns a fit into a block's 128 bits.
//!
//! Each subset's anchor index is stored without its top bit. So a subset whose anchor lies in the
//! upper half first has its endpoints swapped and its indices inverted. Every mode has the same
//! fields in the same order, and one that a mode lacks is 0 bits wide.

use super::{
    candidate::{has_two_planes, mode_field, partition_entry, scalar_channel, subset_count},
    fit::Fit,
    modes::{
        ALPHA_BITS, CHOICE_BITS, COLOR_BITS, INDEX_BITS, P_BIT_PER_ENDPOINT, P_BITS,
        SECOND_INDEX_BITS, SUBSETS,
    },
    scales::{CHOICE_MASK, MODE_SHIFT},
    tables::{ANCHORS_AT, PARTITIONS_AT, tables},
};
use crate::{
    codec::common::{
        bits::{push_bits, push_indices},
        moments::subset_members,
    },
    simd::{Int, Mask, Simd, select, simd},
};

/// From two bits for each of eight texels to four.
#[inline(always)]
fn widen_members<S: Simd>(members: Int<S>) -> Int<S> {
    let bytes = (members | members << 8) & 0x00ff_00ff;
    let nibbles = (bytes | bytes << 4) & 0x0f0f_0f0f;
    (nibbles | nibbles << 2) & 0x1111_1111
}

/// Clears the top bit of each anchor index. `anchors` has a byte for each subset.
#[inline(always)]
fn fix_anchors<S: Simd>(mut fit: Fit<S>, anchors: Int<S>) -> Fit<S> {
    let pattern = (partition_entry(fit.candidate) + PARTITIONS_AT).look_up(tables());
    for number in 0..subset_count(fit.candidate).most() {
        let second = has_two_planes(fit.candidate) & Mask::splat(anchors.simd(), number == 1);
        let members = select(subset_members(pattern, number), subset_members(pattern, 0), second);
        let has_second_bits = has_two_planes(fit.candidate) & (second ^ (fit.candidate & 4).ne(0));
        let bits = select(
            mode_field(INDEX_BITS, fit.candidate),
            mode_field(SECOND_INDEX_BITS, fit.candidate),
            has_second_bits,
        );
        let plane = select(fit.planes[0], fit.planes[1], second);
        let anchor = (anchors >> (8 * number)) & 15;
        let index = (select(plane[0], plane[1], anchor.ge(8)) >> ((anchor & 7) * 4)) & 15;
        let inverts = subset_count(fit.candidate).gt(number) & ((index << 1) >> bits).ne(0);
        let ends = fit.ends[number as usize];
        fit.ends[number as usize] = select(ends, [ends[1], ends[0]], inverts);
        for word in 0..2 {
            let ones = inverts.then(widen_members((members >> (16 * word as i32)) & 0xffff));
            let flips =
                ones | ones << 1 | (bits.gt(2).then(ones << 2)) | (bits.gt(3).then(ones << 3));
            fit.planes[0][word] ^= (!second).then(flips);
            fit.planes[1][word] ^= second.then(flips);
        }
    }
    fit
}

/// Two planes are stored as one subset, in which the scalar channel and alpha have changed places.
#[inline(always)]
fn merge_planes<S: Simd>(mut fit: Fit<S>) -> Fit<S> {
    let two_planes = has_two_planes(fit.candidate);
    let shift = scalar_channel(fit.candidate) * 8;
    for end in 0..2 {
        let (main, is_scalar) = (fit.ends[0][end], fit.ends[1][end]);
        let rotated = main ^ (((main >> shift) ^ (main >> 24)) & 255) << shift;
        fit.ends[0][end] =
            select(main, rotated & 0xff_ffff | (is_scalar >> shift) << 24, two_planes);
    }
    fit.planes =
        select(fit.planes, [fit.planes[1], fit.planes[0]], two_planes & (fit.candidate & 4).ne(0));
    fit
}

#[inline(always)]
fn push_endpoints<S: Simd>(mut block: [Int<S>; 4], fit: &Fit<S>) -> [Int<S>; 4] {
    let (subsets, p_bits) = (mode_field(SUBSETS, fit.candidate), mode_field(P_BITS, fit.candidate));
    for c in 0..4 {
        let bits = mode_field(if c < 3 { COLOR_BITS } else { ALPHA_BITS }, fit.candidate);
        for subset in 0..subsets.most() as usize {
            let [low, high] = fit.ends[subset];
            let pair = ((low >> (8 * c)) & 255) >> (-bits + 8)
                | (((high >> (8 * c)) & 255) >> (-bits + 8)) << bits;
            block = push_bits(block, pair, subsets.gt(subset as i32).then(bits * 2));
        }
    }
    let below = -mode_field(COLOR_BITS, fit.candidate) + 7;
    let mut low_bits = Int::splat(subsets.simd(), 0);
    for subset in 0..3 {
        let [low, high] = fit.ends[subset];
        let pair =
            (low >> below) & 1 | p_bits.eq(P_BIT_PER_ENDPOINT).then(((high >> below) & 1) << 1);
        low_bits |= pair << (p_bits * subset as i32);
    }
    push_bits(block, low_bits, p_bits * subsets)
}

#[simd]
pub(super) fn pack_fit<S: Simd>(simd: S, fit: &Fit<S>) -> [Int<S>; 4] {
    let (zero, candidate) = (Int::splat(simd, 0), fit.candidate);
    let anchors = (partition_entry(candidate) + ANCHORS_AT).look_up(tables());
    let fit = merge_planes(fix_anchors(*fit, anchors));
    let header = ((candidate & CHOICE_MASK) * 2 + 1) << (candidate >> MODE_SHIFT);
    let mut block = push_bits(
        [zero; 4],
        header,
        (candidate >> MODE_SHIFT) + 1 + mode_field(CHOICE_BITS, candidate),
    );
    block = push_endpoints(block, &fit);
    block = push_indices(block, fit.planes[0], mode_field(INDEX_BITS, candidate), anchors);
    push_indices(block, fit.planes[1], mode_field(SECOND_INDEX_BITS, candidate), anchors)
}
