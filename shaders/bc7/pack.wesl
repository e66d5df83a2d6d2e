// Turns a fit into a block's 128 bits.
//
// Each subset's anchor index is stored without its top bit. So a subset whose anchor lies in the
// upper half first has its endpoints swapped and its indices inverted. Every mode has the same
// fields in the same order, and one that a mode lacks is 0 bits wide.

import package::bc7::candidate::{
    has_two_planes, mode_field, partition_entry, scalar_channel, subset_count,
};
import package::bc7::fit::Fit;
import package::bc7::parameters::{
    ALPHA_BITS, ANCHORS_AT, CHOICE_BITS, COLOR_BITS, INDEX_BITS, PARTITIONS_AT, P_BITS,
    P_BIT_PER_ENDPOINT, SECOND_INDEX_BITS, SUBSETS, THREE_SUBSETS,
};
import package::bc7::scales::{CHOICE_MASK, MODE_SHIFT};
import package::common::bits::{push_bits, push_indices};
import package::common::moments::subset_members;
import package::dispatch::job::tables;
import package::drivers::arithmetic::top_bits;

@if(THREE_SUBSETS) const MOST_SUBSETS = 3;
@else const MOST_SUBSETS = 2;

// From two bits for each of eight texels to four.
fn widen_members(members: vec2<u32>) -> vec2<u32> {
    let bytes = (members | (members << vec2(8u))) & vec2(0x00ff00ffu);
    let nibbles = (bytes | (bytes << vec2(4u))) & vec2(0x0f0f0f0fu);
    return (nibbles | (nibbles << vec2(2u))) & vec2(0x11111111u);
}

// Clears the top bit of each anchor index. `anchors` has a byte for each subset.
fn fix_anchors(unfixed: Fit, anchors: u32) -> Fit {
    var fit = unfixed;
    let pattern = tables[PARTITIONS_AT + partition_entry(fit.candidate)];
    @unroll for (var number = 0; number < MOST_SUBSETS; number++) {
        let second = has_two_planes(fit.candidate) && number == 1;
        let members = subset_members(pattern, select(number, 0, second));
        let has_second_bits = has_two_planes(fit.candidate) && (second != ((fit.candidate & 4) != 0));
        let bits = vec2(u32(mode_field(select(INDEX_BITS, SECOND_INDEX_BITS, has_second_bits), fit.candidate)));
        let plane = select(fit.planes[0], fit.planes[1], second);
        let anchor = (anchors >> u32(8 * number)) & 15u;
        let index = (select(plane.x, plane.y, anchor >= 8u) >> ((anchor & 7u) * 4u)) & 15u;
        let inverts = subset_count(fit.candidate) > number && ((index * 2u) >> bits.x) != 0u;
        fit.ends[number] = select(fit.ends[number], fit.ends[number].yx, inverts);
        let ones = widen_members(vec2(members & 0xffffu, members >> 16u));
        let flips = select(vec2(0u), (ones << bits) - ones, inverts);
        fit.planes[0] ^= select(flips, vec2(0u), second);
        fit.planes[1] ^= select(vec2(0u), flips, second);
    }
    return fit;
}

// Two planes are stored as one subset, in which the scalar channel and alpha have changed places.
fn merge_planes(apart: Fit) -> Fit {
    var fit = apart;
    let two_planes = has_two_planes(fit.candidate);
    let shift = vec2(u32(scalar_channel(fit.candidate) * 8));
    let three = fit.ends[0];
    let rotated = three ^ ((((three >> shift) ^ (three >> vec2(24u))) & vec2(255u)) << shift);
    let merged = (rotated & vec2(0xffffffu)) | ((fit.ends[1] >> shift) << vec2(24u));
    fit.ends[0] = select(three, merged, two_planes);
    let swaps = two_planes && (fit.candidate & 4) != 0;
    fit.planes[0] = select(apart.planes[0], apart.planes[1], swaps);
    fit.planes[1] = select(apart.planes[1], apart.planes[0], swaps);
    return fit;
}

fn push_endpoints(before: vec4<u32>, fit: Fit) -> vec4<u32> {
    let subsets = mode_field(SUBSETS, fit.candidate);
    let p_bits = mode_field(P_BITS, fit.candidate);
    var block = before;
    @unroll for (var c = 0u; c < 4u; c++) {
        let bits = mode_field(select(ALPHA_BITS, COLOR_BITS, c < 3u), fit.candidate);
        @unroll for (var subset = 0; subset < MOST_SUBSETS; subset++) {
            let codes = top_bits((fit.ends[subset] >> vec2(8u * c)) & vec2(255u), bits);
            block = push_bits(block, codes.x | (codes.y << u32(bits)), select(0, bits * 2, subsets > subset));
        }
    }
    let below = vec2(u32(7 - mode_field(COLOR_BITS, fit.candidate)));
    var low_bits = 0u;
    @unroll for (var subset = 0; subset < MOST_SUBSETS; subset++) {
        let pair = (fit.ends[subset] >> below) & vec2(1u);
        let placed = pair << (vec2(0u, 1u) + u32(p_bits * subset));
        low_bits |= placed.x | select(0u, placed.y, p_bits == P_BIT_PER_ENDPOINT);
    }
    return push_bits(block, low_bits, p_bits * subsets);
}

fn pack_fit(unpacked: Fit) -> vec4<u32> {
    let candidate = unpacked.candidate;
    let anchors = tables[ANCHORS_AT + partition_entry(candidate)];
    let fit = merge_planes(fix_anchors(unpacked, anchors));
    let header = u32((candidate & CHOICE_MASK) * 2 + 1) << u32(candidate >> MODE_SHIFT);
    var block = push_bits(vec4(0u), header, (candidate >> MODE_SHIFT) + 1 + mode_field(CHOICE_BITS, candidate));
    block = push_endpoints(block, fit);
    block = push_indices(block, fit.planes[0], mode_field(INDEX_BITS, candidate), anchors);
    return push_indices(block, fit.planes[1], mode_field(SECOND_INDEX_BITS, candidate), anchors);
}
