// What a candidate means: its mode, and the subsets that each get a line of their own.
//
// A candidate is a mode and a choice. The choice is the partition, or the rotation plus 4 times the
// index selection. Modes 4 and 5 have two planes of indices: one for three channels, and one for
// the remaining scalar channel. Each plane is treated here as a subset that has all the texels but
// only some of the channels. Since all of this is data, one fit serves every mode, and neighbouring
// blocks take the same path whatever their modes.

import package::bc7::parameters::{
    ALPHA_BITS, COLOR_BITS, INDEX_BITS, NO_P_BITS, PARTITIONS_AT, P_BITS, SECOND_INDEX_BITS,
    SUBSETS,
};
import package::bc7::scales::{CHOICE_MASK, MODE_SHIFT};
import package::bc7::texels::texels;
import package::common::color::{Color, Vector};
import package::common::math::word_of;
import package::common::moments::{ALL_MEMBERS, subset_members};
import package::dispatch::job::tables;
import package::drivers::registers::unpack_floats;

struct Subset {
    // A bit for each texel of the subset, two bits apart.
    members: u32,
    // A byte for each channel, 0 for those of other subsets.
    weights: u32,
    // The bits of an endpoint's channel, with its p-bit.
    bits: i32,
    p_bits: i32,
    has_alpha: bool,
    last_index: i32,
}

// A candidate's entry in a column of the table of modes.
fn mode_field(column: i32, candidate: i32) -> i32 {
    return (column >> u32((candidate >> MODE_SHIFT) * 4)) & 15;
}

fn has_two_planes(candidate: i32) -> bool {
    return mode_field(SECOND_INDEX_BITS, candidate) != 0;
}

// The lines that a candidate needs: one for each subset, or for each plane.
fn subset_count(candidate: i32) -> i32 {
    return mode_field(SUBSETS, candidate) + i32(has_two_planes(candidate));
}

// The channel that has the second plane to itself.
fn scalar_channel(candidate: i32) -> i32 {
    return (candidate + 3) & 3;
}

// Where the tables of partitions and of anchors have this candidate's entry.
fn partition_entry(candidate: i32) -> i32 {
    return (mode_field(SUBSETS, candidate) - 1) * 64 + (candidate & CHOICE_MASK);
}

fn subset_weights(subset: Subset) -> Vector {
    return unpack_floats(subset.weights, 0u);
}

fn subset_of(candidate: i32, number: i32) -> Subset {
    let two_planes = has_two_planes(candidate);
    let is_scalar = two_planes && number == 1;
    let pattern = tables[PARTITIONS_AT + partition_entry(candidate)];
    let has_alpha = mode_field(ALPHA_BITS, candidate) != 0;
    let elsewhere = (Color(scalar_channel(candidate)) == Color(0, 1, 2, 3)) != vec4(is_scalar);
    var weights = select(texels.weights, select(texels.weights, Color(), elsewhere), two_planes);
    weights.a = select(0, weights.a, has_alpha);
    let p_bits = mode_field(P_BITS, candidate);
    let bits = mode_field(select(COLOR_BITS, ALPHA_BITS, is_scalar), candidate);
    let second = two_planes && (is_scalar != ((candidate & 4) != 0));
    let index_bits = mode_field(select(INDEX_BITS, SECOND_INDEX_BITS, second), candidate);
    return Subset(
        select(subset_members(pattern, number), ALL_MEMBERS, is_scalar),
        word_of(weights),
        bits + i32(p_bits != NO_P_BITS),
        p_bits,
        has_alpha,
        (1 << u32(index_bits)) - 1,
    );
}
