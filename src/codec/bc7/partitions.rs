//! Estimates the error of a partition, from the covariance of each subset.
//!
//! The indices are taken to leave a fixed share of the scatter along each line as error. That share
//! goes with 1/n² for n steps.

use super::{
    estimate::add_candidate,
    statistics::Statistics,
    tables::{PARTITIONS_AT, tables},
    texels::{Texels, moments_of},
};
use crate::{
    codec::{
        Constant,
        common::{
            exact::{leading_bits, reciprocal},
            moments::{covariance, split_variance, subset_members, without},
            ranking::Ranking,
            scales::{ESTIMATE_BITS, INDEX_SHARE_UNIT},
        },
    },
    simd::{Floats, Int, Mask, Simd, simd},
};

/// That share in 1024ths: for two subsets with indices of 2 and 3 bits, then for three subsets.
/// These are rough averages over photographs and game textures.
const INDEX_SHARES: [i32; 4] = [35, 7, 25, 8];

pub(super) const CONSTANTS: [(&str, Constant); 1] =
    [("INDEX_SHARES", Constant::Vec4(INDEX_SHARES))];

/// The sums of squared distances off the subsets' lines and along them, as estimated errors, which are under
/// 2^23. The last subset's moments are what the others leave of the whole block's.
#[inline(always)]
fn partition_scatter<S: Simd>(
    statistics: &Statistics<S>,
    pattern: Int<S>,
    subsets: i32,
) -> Floats<S, 2> {
    let mut rest = statistics.whole;
    let mut scatter = Floats::zero(statistics.simd);
    for subset in 1..=subsets {
        let mut moments = rest;
        if subset < subsets {
            moments =
                moments_of(statistics.simd, &statistics.colors, subset_members(pattern, subset));
            rest = without(&rest, &moments);
        }
        let unit = reciprocal(moments.count) * (1 << ESTIMATE_BITS) as f32;
        scatter += (split_variance(&covariance(&moments)) * unit).floor();
    }
    scatter
}

/// Ranks every mode that has this partition.
#[simd]
pub(super) fn estimate_partition<S: Simd>(
    texels: &Texels<S>,
    statistics: &Statistics<S>,
    ranking: &mut Ranking<S>,
    subsets: i32,
    number: Int<S>,
) {
    let pattern = (number + (PARTITIONS_AT + 64 * (subsets - 1))).look_up(tables());
    let scatter = partition_scatter(statistics, pattern, subsets);
    let shares = INDEX_SHARES.map(|share| share as f32 * INDEX_SHARE_UNIT);
    let errors = (Floats::<S, 4>::all(leading_bits(scatter[1], 16)) * shares).to_ints()
        + scatter[0].to_int();
    let always = Mask::splat(texels.simd, true);
    if subsets == 2 {
        add_candidate(texels, statistics, ranking, (1, number), errors[1], always);
        add_candidate(texels, statistics, ranking, (3, number), errors[0], always);
        add_candidate(texels, statistics, ranking, (7, number), errors[0], always);
    } else {
        add_candidate(texels, statistics, ranking, (0, number), errors[3], number.lt(16));
        add_candidate(texels, statistics, ranking, (2, number), errors[2], always);
    }
}
