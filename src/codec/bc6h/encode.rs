//! The stages in order: one region, then a shortlist of partitions, then a search around the best
//! of those.
//!
//! The shortlist is the partitions whose error, predicted as for BC7, is least.

use super::{
    fit::{Fit, fit_regions},
    pack::pack_fit,
    presets::Preset,
    tables::{PARTITIONS_AT, tables},
    texels::{Texels, gather_texels},
};
use crate::{
    codec::common::{
        batch::EncodeHalves,
        moments::{ALL_MEMBERS, moments_of, partition_scatter},
        ranking::{Ranking, insert_key, new_ranking, take_key},
    },
    simd::{Int, Simd, select, simd},
};

/// The share of the scatter along a line that 3-bit indices lose, in 4096ths.
pub(super) const INDEX_SHARE: i32 = 36;

/// What the shader has as constants and job parameters.
pub(super) struct Twin {
    pub preset: Preset,
    pub signed: bool,
    /// None is 0.
    pub weights: [i32; 3],
}

#[simd]
fn rank_partitions<S: Simd>(texels: &Texels<S>) -> Ranking<S> {
    let zero = Int::splat(texels.simd, 0);
    let whole = moments_of(texels.simd, &texels.coarse, zero + ALL_MEMBERS);
    let mut ranking = new_ranking(texels.simd, texels.preset.partitions);
    for number in 0..32 {
        let shape = zero + tables()[(PARTITIONS_AT + number) as usize].cast_signed();
        let scatter = partition_scatter(&texels.coarse, &whole, shape, 2);
        insert_key(&mut ranking, (scatter[0] + ((scatter[1] * INDEX_SHARE) >> 8)) << 5 | number);
    }
    ranking
}

#[simd]
fn search<S: Simd>(texels: &Texels<S>) -> Fit<S> {
    let Preset { partitions, search_steps, .. } = texels.preset;
    let mut best = fit_regions(texels, Int::splat(texels.simd, 0), 1, search_steps);
    if partitions == 0 || !best.error.gt(0).any() {
        return best;
    }
    let mut ranking = rank_partitions(texels);
    // The least error of any partition, with its number.
    let mut finalist = Int::splat(texels.simd, i32::MAX);
    for turn in 0..partitions + i32::from(search_steps > 0) {
        let is_final = turn == partitions;
        let partition = if is_final { finalist } else { take_key(&mut ranking) } & 31;
        let fit = fit_regions(texels, partition, 2, if is_final { search_steps } else { 0 });
        finalist = finalist.min(fit.error.min((1 << 26) - 1) << 5 | partition);
        best = select(best, fit, fit.error.lt(best.error));
    }
    best
}

impl EncodeHalves for Twin {
    #[simd]
    fn encode_block<S: Simd>(&self, simd: S, planes: &[[Int<S>; 16]; 2]) -> [Int<S>; 4] {
        let texels = gather_texels(simd, planes, self);
        pack_fit(&texels, &search(&texels))
    }
}
