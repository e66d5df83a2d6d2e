//! BC6H: the stages, in order.
//!
//! The real-time presets take the whole block as one subset. The others search.
//!
//! A search first fits one subset. Then the partitions are ranked by their estimated
//! error, as in BC7, and the first few are fitted. The best of those gets a random search.

use super::{
    fit::{Fit, fit_partition},
    pack::pack_fit,
    presets::Preset,
    scales::{PARTITION_BITS, PARTITION_MASK},
    scatter::rank_partitions,
    texels::{Texels, Twin, gather_texels},
    whole::encode_whole,
};
use crate::{
    codec::common::{batch::EncodeHalves, ranking::take_key},
    simd::{Int, Simd, select, simd},
};

#[simd]
fn search<S: Simd>(texels: &Texels<S>) -> Fit<S> {
    let Preset { partitions, search_steps, .. } = texels.preset;
    let mut best = fit_partition(texels, Int::splat(texels.simd, 0), 1, search_steps);
    if !best.error.gt(0).any() {
        return best;
    }
    let mut ranking = rank_partitions(texels);
    // The least error of any partition, with its number.
    let mut finalist = Int::splat(texels.simd, i32::MAX);
    for n in 0..partitions + i32::from(search_steps > 0) {
        let is_final = n == partitions;
        let partition = if is_final { finalist } else { take_key(&mut ranking) } & PARTITION_MASK;
        let fit = fit_partition(texels, partition, 2, if is_final { search_steps } else { 0 });
        finalist = finalist
            .min(fit.error.min((1 << (31 - PARTITION_BITS)) - 1) << PARTITION_BITS | partition);
        best = select(best, fit, fit.error.lt(best.error));
    }
    best
}

impl EncodeHalves for Twin {
    #[simd]
    fn encode_block<S: Simd>(&self, simd: S, planes: &[[Int<S>; 16]; 2]) -> [Int<S>; 4] {
        let texels = gather_texels(simd, planes, self);
        if self.preset.partitions > 0 {
            pack_fit(&texels, &search(&texels))
        } else {
            encode_whole(&texels)
        }
    }
}
