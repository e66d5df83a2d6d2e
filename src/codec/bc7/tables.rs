//! The tables that both the shaders and the twins read, computed on first use.

use std::sync::LazyLock;

use super::decode::{expand, interpolate};
use crate::codec::{
    Constant,
    common::partitions::{anchors, partition},
};

/// The 64 partitions of one, two and three subsets.
pub(super) const PARTITIONS_AT: i32 = 0;
/// Their anchors, a byte for each subset.
pub(super) const ANCHORS_AT: i32 = 192;
/// For each 8-bit value, mode 5's endpoints that give it at index 1, a byte each.
pub(super) const FLAT_AT: i32 = 384;
/// For each weight in 32nds, its root in 256ths.
pub(super) const ROOTS_AT: i32 = 640;
/// Two words for each pattern of texels 1 to 15: its eight nearest two-subset partitions, a byte each.
/// Above the 6 bits of each is how many texels it gets wrong, up to 3.
pub(super) const SHORTLISTS_AT: i32 = 673;

pub(super) const CONSTANTS: [(&str, Constant); 5] = [
    ("PARTITIONS_AT", Constant::Int(PARTITIONS_AT)),
    ("ANCHORS_AT", Constant::Int(ANCHORS_AT)),
    ("FLAT_AT", Constant::Int(FLAT_AT)),
    ("ROOTS_AT", Constant::Int(ROOTS_AT)),
    ("SHORTLISTS_AT", Constant::Int(SHORTLISTS_AT)),
];

#[inline]
pub(super) fn tables() -> &'static [u32] {
    static TABLES: LazyLock<Vec<u32>> = LazyLock::new(|| {
        let entries = (1..=3).flat_map(|subsets| (0..64).map(move |number| (subsets, number)));
        let partitions = entries.clone().map(|(subsets, number)| partition(subsets, number));
        let anchors = entries.map(|(subsets, number)| {
            let [first, second, third] = anchors(subsets, number);
            u32::from_le_bytes([first, second, third, 0])
        });
        let roots = (0..=32u32).map(|weight| (weight << 11).isqrt());
        partitions.chain(anchors).chain(flat_pairs()).chain(roots).chain(shortlists()).collect()
    });
    &TABLES
}

/// Of the pairs that give a value, the closest.
fn flat_pairs() -> [u32; 256] {
    let mut closest = [(u32::MAX, 0); 256];
    for (low, high) in
        (0..128).flat_map(|low| (0..128).map(move |high| (expand(low, 7), expand(high, 7))))
    {
        let slot = &mut closest[usize::from(interpolate(low, high, 1, 2))];
        *slot = (*slot).min((low.abs_diff(high), low | high << 8));
    }
    closest.map(|(_, pair)| pair)
}

fn shortlists() -> impl Iterator<Item = u32> {
    let patterns: [u16; 64] = std::array::from_fn(|number| {
        (1..16).map(|t| (partition(2, number) >> (2 * t) & 1) as u16 * (1 << (t - 1))).sum()
    });
    (0..1u16 << 15).flat_map(move |key| {
        // A partition fits just as well with its subsets swapped.
        let distances = patterns
            .map(|pattern| (pattern ^ key).count_ones() as i16)
            .map(|differing| differing.min(16 - differing));
        let mut order: [i16; 64] =
            std::array::from_fn(|number| distances[number] << 6 | number as i16);
        let nearest = [(); 8].map(|()| {
            let number = order.iter().fold(i16::MAX, |least, &entry| least.min(entry)) & 63;
            order[number as usize] = i16::MAX;
            (distances[number as usize].min(3) << 6 | number) as u8
        });
        let both = u64::from_le_bytes(nearest);
        [both as u32, (both >> 32) as u32]
    })
}
