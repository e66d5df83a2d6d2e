//! Everything that the search looks up, for one footprint, in the words that the shader reads.

mod filter;
mod grids;
mod modes;
mod patterns;
mod quant_levels;
mod quick;
pub(super) mod submodes;

use std::sync::OnceLock;

pub(super) use modes::ModeSummary;
pub(super) use quant_levels::{
    COLOR_BUDGETS_AT, COLOR_QUANT_AT, QUANT_LEVELS_AT, QUINTS_AT, SUBMODES_AT, TRITS_AT,
    WEIGHT_QUANT_AT,
};

use crate::Footprint;

/// The tables of one footprint. The other fields say where each starts in `words`.
pub(super) struct Tables {
    pub words: Vec<u32>,
    pub size: [i32; 3],
    pub texels: i32,
    pub grids: grids::Grids,
    pub modes: modes::Modes,
    pub patterns: patterns::Patterns,
    pub quick: quick::Quick,
}

impl Tables {
    pub(super) fn of(footprint: Footprint) -> &'static Self {
        static ALL: [OnceLock<Tables>; Footprint::ALL.len()] = [const { OnceLock::new() }; _];
        ALL[footprint as usize].get_or_init(|| Self::new(footprint.size()))
    }

    fn new(size: [u32; 3]) -> Self {
        let mut words = quant_levels::words();
        let (modes, listed) = modes::append(&mut words, size);
        let grids = grids::append(&mut words, size, &listed);
        let patterns = patterns::append(&mut words, size);
        Self {
            quick: quick::append(&mut words, size, &patterns),
            grids,
            patterns,
            modes,
            size: size.map(u32::cast_signed),
            texels: size.iter().product::<u32>().cast_signed(),
            words,
        }
    }

    #[inline(always)]
    pub(super) fn word(&self, at: i32) -> i32 {
        self.words[at as usize].cast_signed()
    }

    #[inline(always)]
    pub(super) fn mode_summary(&self, number: i32) -> ModeSummary {
        ModeSummary(self.word(self.modes.at + 2 * number + 1))
    }

    /// 2 or 3.
    #[inline(always)]
    pub(super) fn axes(&self) -> usize {
        if self.size[2] == 1 { 2 } else { 3 }
    }

    /// How far apart texels lie along each axis.
    #[inline(always)]
    pub(super) fn strides(&self) -> [i32; 3] {
        [1, self.size[0], self.size[0] * self.size[1]]
    }
}

/// The coordinates of everything in a box, x fastest.
fn coordinates([width, height, depth]: [u32; 3]) -> impl Iterator<Item = [u32; 3]> + Clone {
    (0..width * height * depth).map(move |n| [n % width, n / width % height, n / width / height])
}

/// Appends a table, and says where it starts.
fn push(words: &mut Vec<u32>, table: impl IntoIterator<Item = u32>) -> i32 {
    let start = words.len() as i32;
    words.extend(table);
    start
}

/// Packs fields of `bits` bits into words, lowest first.
fn pack(fields: &[u32], bits: usize) -> impl Iterator<Item = u32> {
    let word = move |chunk: &[u32]| chunk.iter().rev().fold(0, |word, field| word << bits | field);
    fields.chunks(32 / bits).map(word)
}
