//! Predicts the error of a partition, from the covariance of each subset.
//!
//! The indices are taken to lose a fixed share of the variance along each line, which goes with
//! 1/n² for n steps.

use super::{
    predict::offer,
    survey::Survey,
    tables::{PARTITIONS_AT, tables},
    texels::Texels,
};
use crate::{
    codec::{
        Constant,
        common::{moments::partition_scatter, ranking::Ranking},
    },
    simd::{Int, Ints, Mask, Simd, simd},
};

/// That share in 4096ths: for two subsets with indices of 2 and 3 bits, then for three subsets.
/// These are rough averages over photographs and game textures.
const INDEX_SHARES: [i32; 4] = [140, 28, 100, 32];

pub(super) const CONSTANTS: [(&str, Constant); 1] =
    [("INDEX_SHARES", Constant::Vec4(INDEX_SHARES))];

/// Ranks every mode that has this partition.
#[simd]
pub(super) fn predict_partition<S: Simd>(
    texels: &Texels<S>,
    survey: &Survey<S>,
    ranking: &mut Ranking<S>,
    subsets: i32,
    number: Int<S>,
) {
    let shape = (number + (PARTITIONS_AT + 64 * (subsets - 1))).look_up(tables());
    let scatter = partition_scatter(&survey.colors, &survey.whole, shape, subsets);
    let errors = ((Ints::<S, 4>::all(scatter[1]) * INDEX_SHARES) >> 8) + scatter[0];
    let always = Mask::splat(texels.simd, true);
    if subsets == 2 {
        offer(texels, survey, ranking, (1, number), errors[1], always);
        offer(texels, survey, ranking, (3, number), errors[0], always);
        offer(texels, survey, ranking, (7, number), errors[0], always);
    } else {
        offer(texels, survey, ranking, (0, number), errors[3], number.lt(16));
        offer(texels, survey, ranking, (2, number), errors[2], always);
    }
}
