//! The tables that both the shaders and the twins read, computed on first use.

use std::sync::LazyLock;

use super::{
    decode::mix,
    range::{FOUR_CUT, THREE_CUT},
    solve::slope_gains,
};
use crate::{
    codec::Constant,
    simd::{Float, Width, with_simd},
};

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

/// A clustering of 16 texels, with what a shader's lane works out for itself.
pub(super) struct Listed {
    pub word: u32,
    pub splits: [i32; 3],
    /// A bit for each of the splits.
    pub needed: i32,
    pub total: f32,
    pub squares: f32,
    pub spread: f32,
    pub gains: [f32; 3],
}

/// The clusterings in the order of the shaders' table.
pub(super) fn listed() -> &'static [Listed] {
    static LISTED: LazyLock<Vec<Listed>> = LazyLock::new(|| {
        let list = |word: u32| {
            let splits @ [i, j, k] = [0, 8, 16].map(|shift| (word >> shift & 255).cast_signed());
            let (total, squares) = ((i + j + k) as f32, (5 * i + 3 * j + k) as f32);
            let spread = 16.0 * squares - total * total;
            let gains = with_simd!(Width::widest(), simd => {
                slope_gains(Float::splat(simd, spread)).0.map(|gain| gain.elements()[0])
            });
            Listed { word, splits, needed: 1 << i | 1 << j | 1 << k, total, squares, spread, gains }
        };
        clusterings().map(list).collect()
    });
    &LISTED
}
