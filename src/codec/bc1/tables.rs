//! The tables that both the shaders and the twins read, computed on first use.

use std::sync::LazyLock;

use super::{
    decode::mix,
    range::{FOUR_CUT, THREE_CUT},
};
use crate::codec::Constant;

/// For each 8-bit value, first for 5-bit codes and then for 6-bit: the low and high code that put
/// position 1 nearest to it, a byte each, for three steps and then for two.
pub(super) const SINGLE_AT: i32 = 0;
/// Splits i, j and k in a byte each.
pub(super) const CLUSTERINGS_AT: i32 = 512;
pub(super) const FOUR_CLUSTERINGS: i32 = 969;
pub(super) const THREE_CLUSTERINGS: i32 = 153;

pub(super) const CONSTANTS: [(&str, Constant); 6] = [
    ("SINGLE_AT", Constant::Int(SINGLE_AT)),
    ("CLUSTERINGS_AT", Constant::Int(CLUSTERINGS_AT)),
    ("FOUR_CLUSTERINGS", Constant::Int(FOUR_CLUSTERINGS)),
    ("THREE_CLUSTERINGS", Constant::Int(THREE_CLUSTERINGS)),
    ("FOUR_CUT", Constant::Int(FOUR_CUT)),
    ("THREE_CUT", Constant::Int(THREE_CUT)),
];

#[inline]
pub(super) fn tables() -> &'static [u32] {
    static TABLES: LazyLock<Vec<u32>> = LazyLock::new(|| {
        let singles = [31, 63].into_iter().flat_map(|max_code| {
            let pairs = single_pairs(max_code, 3).into_iter().zip(single_pairs(max_code, 2));
            pairs.map(|(thirds, halves)| thirds | halves << 16)
        });
        singles.chain(clusterings()).collect()
    });
    &TABLES
}

/// Of the pairs that come equally near, the one with the closest endpoints wins: vendors
/// interpolate differently, and differ least there.
fn single_pairs(max_code: u32, steps: u32) -> [u32; 256] {
    let mut closest = [None; 256];
    for low in 0..=max_code {
        for high in 0..=max_code {
            let found = (low.abs_diff(high), low | high << 8);
            let slot = &mut closest[usize::from(mix(low, high, 1, steps, max_code))];
            *slot = Some(slot.map_or(found, |kept: (u32, u32)| kept.min(found)));
        }
    }
    std::array::from_fn(|value| {
        let reached = (0..256).filter_map(|other| Some((value.abs_diff(other), closest[other]?)));
        reached.min().map_or(0, |(_, (_, pair))| pair)
    })
}

fn clusterings() -> impl Iterator<Item = u32> {
    let splits =
        (0..=16u32).flat_map(|i| (i..=16).flat_map(move |j| (j..=16).map(move |k| [i, j, k])));
    splits.map(|[i, j, k]| i | j << 8 | k << 16)
}
