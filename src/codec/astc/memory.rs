//! What the stages keep for a vector's worth of blocks while they search.
//!
//! The shader packs the same things tightly into workgroup memory, and reads the tables as it goes.

use super::{presets::Preset, scales::WHOLE_CONTRIBUTION, tables::Tables};
use crate::simd::{Floats, Int, Ints, Mask, Simd, carries_simd, selectable, simd};

pub(super) type Color<S> = Ints<S, 4>;
pub(super) type Vector<S> = Floats<S, 4>;

/// What the shader has as constants and job parameters.
#[derive(Clone, Copy)]
pub(super) struct Twin {
    pub tables: &'static Tables,
    pub preset: Preset,
    pub hdr: bool,
    pub normal_map: bool,
    pub has_channel_weights: bool,
    pub error_weights: [i32; 4],
}

pub(super) struct Block<S: Simd> {
    /// The first texel in 16 bits for each channel, as a void-extent block holds it.
    pub first_texel: [Int<S>; 2],
    pub flat: Mask<S>,
    pub opaque: Mask<S>,
    /// For HDR, a byte stands for `hdr_base + hdr_unit × byte` on the logarithmic scale.
    pub hdr_base: Color<S>,
    pub hdr_unit: Int<S>,
    /// Whether an HDR block has an alpha above 1, which then is logarithmic too.
    pub hdr_alpha: Mask<S>,
}

/// The numbers of a block that is to be packed, but for its weights.
#[derive(Clone, Copy)]
pub(super) struct Fit<S: Simd> {
    pub error: Int<S>,
    /// The first word of the block mode in the tables.
    pub mode: Int<S>,
    pub partitioning: Int<S>,
    pub color_quant_level: Int<S>,
    /// Each partition's even and odd endpoint values, unquantised and a byte each.
    pub values: [[Int<S>; 2]; 4],
}
selectable!(Fit { error, mode, partitioning, color_quant_level, values });

/// A block mode with a partitioning and its endpoint modes.
#[derive(Clone, Copy)]
pub(super) struct Candidate<S: Simd> {
    /// It sorts by error, and holds the block mode's number; see `rank::candidate_key`.
    pub key: Int<S>,
    pub partitioning: Int<S>,
}
selectable!(Candidate { key, partitioning });

pub(super) struct Work<S: Simd> {
    pub simd: S,
    pub twin: Twin,
    /// For each texel: its four bytes, and its partition.
    pub texels: Vec<Int<S>>,
    pub partitions: Vec<Int<S>>,
    /// For each plane and texel: its ideal fine weight, and later how far its weight should move.
    pub corrections: [Vec<Int<S>>; 2],
    /// For each texel: its weight after infill in each plane, 16 bits apart.
    pub texel_weights: Vec<Int<S>>,
    /// For each position: the decimated weight in each plane, 16 bits apart.
    pub weights: Vec<Int<S>>,
    pub best_weights: Vec<Int<S>>,
    /// For each position: how far its texels' weights should move on average, and how much they matter.
    pub mean_corrections: Vec<Int<S>>,
    pub significances: Vec<Int<S>>,
    /// For each position, after a margin of `margin`: how far its weight has moved.
    pub moved: Vec<Int<S>>,
    pub margin: usize,
    /// From the tables, for each block's grid: each texel's infill, and for each position the total
    /// contribution and the couplings.
    pub infill: Vec<Int<S>>,
    pub total_contributions: Vec<Int<S>>,
    pub couplings: Vec<[Int<S>; 4]>,
    /// The positions that any block's grid has, in the order of their independent sets.
    pub positions: Vec<usize>,
    /// Whether any block's grid has fewer weights than texels.
    pub is_decimated: bool,
}
carries_simd!(Work);

impl<S: Simd> Work<S> {
    pub(super) fn new(simd: S, twin: Twin) -> Self {
        let texels = twin.tables.texels as usize;
        let margin =
            twin.tables.grids.neighbors.iter().fold(0, |most, &step| step.max(most)) as usize;
        let zeros = |length| vec![Int::splat(simd, 0); length];
        Self {
            simd,
            twin,
            texels: zeros(texels),
            partitions: zeros(texels),
            corrections: [zeros(texels), zeros(texels)],
            texel_weights: zeros(texels),
            weights: zeros(texels + margin),
            best_weights: zeros(texels),
            mean_corrections: zeros(texels + margin),
            significances: zeros(texels + margin),
            moved: zeros(texels + 2 * margin),
            margin,
            infill: zeros(texels),
            total_contributions: zeros(texels),
            couplings: vec![[Int::splat(simd, 0); 4]; texels],
            positions: Vec::with_capacity(texels),
            is_decimated: true,
        }
    }

    #[inline(always)]
    pub(super) fn int(&self, value: i32) -> Int<S> {
        Int::splat(self.simd, value)
    }

    /// Where each block starts in `words`. Elements past the last block repeat it.
    #[inline(always)]
    pub(super) fn block_starts(&self, words: &[u32], each: usize) -> Int<S> {
        let blocks = Int::load(self.simd, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
        (blocks * each as i32).min((words.len() - each) as i32)
    }

    /// Each block's word of the tables.
    #[inline(always)]
    pub(super) fn table(&self, at: Int<S>) -> Int<S> {
        at.look_up(&self.twin.tables.words)
    }
}

/// Gives each texel its partition.
#[simd]
pub(super) fn load_pattern<S: Simd>(work: &mut Work<S>, pattern: Int<S>) {
    let tables = work.twin.tables;
    let row = pattern * ((tables.texels + 15) / 16) + tables.patterns.at;
    for (word, partitions) in (0..).zip(work.partitions.chunks_mut(16)) {
        let packed = (row + word).look_up(&tables.words);
        for (t, partition) in (0..).zip(partitions) {
            *partition = (packed >> (2 * t)) & 3;
        }
    }
}

/// Fetches the rows of each block's grid.
#[simd]
pub(super) fn load_grid<S: Simd>(work: &mut Work<S>, grid: Int<S>, is_decimated: Mask<S>) {
    let (tables, grids) = (work.twin.tables, &work.twin.tables.grids);
    work.is_decimated = is_decimated.any();
    work.positions.clear();
    if !work.is_decimated {
        work.positions.extend(&grids.positions);
        return work.total_contributions.fill(Int::splat(work.simd, WHOLE_CONTRIBUTION));
    }
    for t in 0..work.texels.len() {
        work.infill[t] = work.table(grid * tables.texels + (grids.infill_at + t as i32));
    }
    for &position in &grids.positions {
        let number = grid * tables.texels + position as i32;
        let row = number * (1 + grids.coupling_words) + grids.weights_at;
        work.total_contributions[position] = work.table(row);
        if work.total_contributions[position].gt(0).any() {
            work.positions.push(position);
            for word in 0..grids.coupling_words {
                work.couplings[position][word as usize] = work.table(row + (1 + word));
            }
        }
    }
}
