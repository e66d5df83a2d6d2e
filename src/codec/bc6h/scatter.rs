//! How the texels of a subset scatter around their mean, and the partitions that this makes promising.
//!
//! A partition's estimate is what lies off its subsets' lines, and a share of what lies along them.

use super::{
    scales::PARTITION_BITS,
    tables::{PARTITIONS_AT, tables},
    texels::Texels,
};
use crate::{
    codec::common::{
        axis::Matrix,
        exact::floor_quotients,
        moments::{ALL_MEMBERS, Moments, is_member, split_variance, subset_members, without},
        ranking::{Ranking, insert_key, new_ranking},
        scales::INDEX_SHARE_UNIT,
    },
    simd::{Float, Int, Simd, simd},
};

/// The share of the scatter along a line that 3-bit indices leave as error, in 1024ths.
pub(super) const INDEX_SHARE: i32 = 9;

/// 1 for one of the `members`, and 0 for any other texel.
#[inline(always)]
pub(super) fn membership<S: Simd>(members: Int<S>, texel: usize) -> Float<S> {
    is_member(members, texel).then_float(1.0)
}

#[inline(always)]
pub(super) fn moments_of<S: Simd>(texels: &Texels<S>, members: Int<S>) -> Moments<S, 3> {
    Moments::of(&texels.offsets, members)
}

/// The sums of products of the offsets from their mean. That is rounded down, so each term is a whole
/// number under 2^24.
#[inline(always)]
pub(super) fn scatter_matrix<S: Simd>(moments: &Moments<S, 3>) -> Matrix<S, 3> {
    let Moments { count, sum, products: mut matrix } = *moments;
    let mean = floor_quotients(sum, count);
    let rest = mean.mul_add(-count, sum);
    for i in 0..3 {
        for j in i..3 {
            matrix[i][j] = (-rest[i]).mul_add(mean[j], (-mean[i]).mul_add(sum[j], matrix[i][j]));
            matrix[j][i] = matrix[i][j];
        }
    }
    matrix
}

/// The error that a subset is likely to keep, in steps squared.
#[inline(always)]
fn estimate_subset<S: Simd>(moments: &Moments<S, 3>) -> Int<S> {
    let parts = split_variance(&scatter_matrix(moments));
    parts[1].mul_add(INDEX_SHARE as f32 * INDEX_SHARE_UNIT, parts[0]).to_int()
}

#[simd]
pub(super) fn rank_partitions<S: Simd>(texels: &Texels<S>) -> Ranking<S> {
    let zero = Int::splat(texels.simd, 0);
    let whole = moments_of(texels, zero + ALL_MEMBERS);
    let mut ranking = new_ranking(texels.simd, texels.preset.partitions);
    for number in 0..32 {
        let pattern = zero + tables()[(PARTITIONS_AT + number) as usize].cast_signed();
        let second = moments_of(texels, subset_members(pattern, 1));
        let estimate = estimate_subset(&without(&whole, &second)) + estimate_subset(&second);
        insert_key(&mut ranking, estimate << PARTITION_BITS | number);
    }
    ranking
}
