//! Chooses the few three-subset partitions that are worth an estimate, by a rough score.
//!
//! QuickBC7 ranks by the Calinski-Harabasz index, which is the scatter between the subsets over
//! that within them. The two add up to a constant, so ranking by the least scatter within gives the
//! same order.

use super::{
    scales::MODE_SHIFT,
    statistics::Statistics,
    tables::{PARTITIONS_AT, tables},
};
use crate::{
    codec::common::{
        exact::rough_quotient,
        moments::{subset_members, trace},
        ranking::{Ranking, insert_key, new_ranking},
        scales::ESTIMATE_BITS,
    },
    simd::{Floats, Int, Simd, simd},
};

/// The sum of the texels' squared distances from the means of their subsets, with ESTIMATE_BITS
/// fraction bits.
#[simd]
fn scatter_within<S: Simd>(statistics: &Statistics<S>, number: i32) -> Int<S> {
    let pattern = Int::splat(
        statistics.simd,
        tables()[(PARTITIONS_AT + 2 * 64 + number) as usize].cast_signed(),
    );
    let mut within = (trace(&statistics.matrix) * 0.25).to_int();
    for subset in 0..3 {
        // All blocks have the same members, so the other texels need no visit.
        let members = subset_members(pattern, subset);
        let (mut sum, mut left) = (Floats::zero(statistics.simd), members.elements()[0]);
        while left != 0 {
            sum += statistics.colors[left.trailing_zeros() as usize / 2];
            left &= left - 1;
        }
        let count = members.count_ones().to_float();
        // Each channel of this is within 2^10 of 0.
        let off_centre = sum - (statistics.whole.sum * (count * (1.0 / 16.0))).floor();
        within -= (rough_quotient(off_centre.dot(off_centre), count) * (1 << ESTIMATE_BITS) as f32)
            .to_int();
    }
    within
}

/// The `count` partitions with the least scatter, each in the low bits of a key.
#[inline(always)]
pub(super) fn prefilter_partitions<S: Simd>(statistics: &Statistics<S>, count: i32) -> Ranking<S> {
    let mut promising = new_ranking(statistics.simd, count);
    for number in 0..64 {
        let scatter = scatter_within(statistics, number);
        insert_key(&mut promising, scatter.clamp(0, (1 << 24) - 1) << MODE_SHIFT | number);
    }
    promising
}
