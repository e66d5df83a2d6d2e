//! Clusters a block's colours by k-means, for `shortlist` to match partition patterns against.
//!
//! From an arbitrary texel it goes to the farthest, and the texel farthest from that one is the first
//! centre. Each later centre is the texel farthest from the centres before it. Two iterations of
//! assigning and averaging follow.
//!
//! In: the texels. Out: the cluster of each sample.

use super::{
    arithmetic::weigh_floats,
    memory::{Vector, Work},
};
use crate::{
    codec::common::{
        exact::floor_quotients,
        math::{WORST, bytes_of},
    },
    simd::{Int, Ints, Simd, select, simd},
};

/// For each of the four clusters, a bit for each sample that is in it, in two words.
pub(super) type Clusters<S> = [[Int<S>; 2]; 4];

#[inline(always)]
fn load_sample<S: Simd>(work: &Work<S>, sample: i32) -> Int<S> {
    let tables = work.twin.tables;
    work.texels[tables.word(tables.patterns.samples_at + sample) as usize]
}

/// The nearest of the first `count` centres: the squared distance to it, above its number in two bits.
#[inline(always)]
fn nearest_center<S: Simd>(
    work: &Work<S>,
    color: Vector<S>,
    centers: &[Vector<S>; 4],
    count: usize,
) -> Int<S> {
    let mut key = work.int(WORST);
    for (n, &center) in (0..).zip(&centers[..count]) {
        let difference = color - center;
        key = key.min(weigh_floats(&work.twin, difference).dot(difference).to_int() << 2 | n);
    }
    key
}

#[simd]
pub(super) fn find_clusters<S: Simd>(work: &Work<S>, count: usize) -> Clusters<S> {
    let (samples, zero) = (work.twin.tables.patterns.sample_count, work.int(0));
    let mut centers = [bytes_of(load_sample(work, 0)).to_floats(); 4];
    // Iteration 0 replaces the arbitrary texel, and iteration 1 replaces that one with the first centre.
    for iteration in 0..=count {
        let (mut farthest, mut found) = (zero - 1, zero);
        for sample in 0..samples {
            let texel = load_sample(work, sample);
            let far =
                nearest_center(work, bytes_of(texel).to_floats(), &centers, iteration.max(2) - 1)
                    >> 2;
            found = select(found, texel, far.gt(farthest));
            farthest = farthest.max(far);
        }
        centers[iteration.max(1) - 1] = bytes_of(found).to_floats();
    }
    let mut clusters = [[zero; 2]; 4];
    for _ in 0..2 {
        // Two channels share a word: no sum reaches 16 bits.
        let mut sums = [[zero; 2]; 4];
        clusters = [[zero; 2]; 4];
        for sample in 0..samples {
            let texel = load_sample(work, sample);
            let cluster = nearest_center(work, bytes_of(texel).to_floats(), &centers, count) & 3;
            for n in 0..count {
                let inside = cluster.eq(n as i32);
                clusters[n][sample as usize / 32] |= inside.then(1 << (sample % 32));
                sums[n][0] += inside.then(texel & 0xff_00ff);
                sums[n][1] += inside.then((texel >> 8) & 0xff_00ff);
            }
        }
        for n in 0..count {
            let size = (clusters[n][0].count_ones() + clusters[n][1].count_ones()).max(1);
            let [red_blue, green_alpha] = sums[n];
            let sum = Ints([red_blue, green_alpha, red_blue >> 16, green_alpha >> 16]) & 0xffff;
            centers[n] = floor_quotients(sum.to_floats(), size.to_float());
        }
    }
    clusters
}
