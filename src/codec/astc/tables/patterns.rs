//! The distinct ways to split a footprint. Pattern 0 is the whole block as one part.

use std::collections::HashSet;

use super::{pack, positions, push};
use crate::codec::astc::spec::partition::partition_of;

/// Clustering and matching look at no more texels than this.
const MOST_SAMPLES: usize = 64;

pub(crate) struct Patterns {
    /// Where the patterns of one to four parts start, and where they end.
    pub starts: [i32; 5],
    /// A word for each pattern: its seed.
    pub seeds: i32,
    /// For each pattern, each texel's part in 2 bits, padded to whole words.
    pub labels: i32,
    /// The texels that stand for the block, a word each.
    pub samples: i32,
    pub sample_count: i32,
    /// Four words for each pattern: the low bit of each sample's part, then the high bit.
    pub masks: i32,
}

pub(super) fn append(words: &mut Vec<u32>, size: [u32; 3]) -> Patterns {
    let texels = positions(size).count();
    let mut patterns = vec![(0, vec![0; texels])];
    let mut starts = [0, 1, 0, 0, 0];
    let mut seen = HashSet::new();
    for parts in 2..=4 {
        for seed in 0..1024 {
            let labels: Vec<u32> =
                positions(size).map(|texel| partition_of(size, parts, seed, texel)).collect();
            let firsts = [0, 1, 2, 3].map(|part| labels.iter().position(|&label| label == part));
            let unnamed: Vec<_> =
                labels.iter().map(|&label| firsts[label as usize].map(|t| t as u8)).collect();
            if firsts.iter().flatten().count() == parts as usize && seen.insert(unnamed) {
                patterns.push((seed, labels));
            }
        }
        starts[parts as usize] = patterns.len() as i32;
    }
    let samples = samples(texels);
    let masks = |(_, labels): &(u32, Vec<u32>)| {
        let plane = |bit: u32| {
            samples.iter().rev().fold(0_u64, |mask, &t| mask << 1 | u64::from(labels[t] >> bit & 1))
        };
        [0, 1].map(plane).into_iter().flat_map(|mask| [mask as u32, (mask >> 32) as u32])
    };
    Patterns {
        starts,
        seeds: push(words, patterns.iter().map(|pattern| pattern.0)),
        labels: push(words, patterns.iter().flat_map(|pattern| pack(&pattern.1, 2))),
        samples: push(words, samples.iter().map(|&t| t as u32)),
        sample_count: samples.len() as i32,
        masks: push(words, patterns.iter().flat_map(masks)),
    }
}

/// The texels where multiples of the golden ratio come closest to whole numbers, which spreads them
/// with no stripes.
fn samples(texels: usize) -> Vec<usize> {
    let mut samples: Vec<usize> = (0..texels).collect();
    samples.sort_by_key(|&t| (t as u32).wrapping_mul(0x9e37_79b9));
    samples.truncate(MOST_SAMPLES);
    samples.sort_unstable();
    samples
}
