//! Chooses which splits of a block are worth predicting.
//!
//! Patterns are first matched against a clustering, which costs a few bit counts each. The best of
//! those, or the channels that could have a plane of their own, are then sieved by how well lines
//! fit them.

use super::{
    cluster::{Clusters, find_clusters},
    layout::{label_texels, second_channel},
    line::{Moments, find_axis, sum_moments},
    work::{Work, score_of},
};
use crate::{
    codec::common::{
        math::WORST,
        ranking::{Ranking, insert_key, new_ranking, take_key},
    },
    simd::{Int, Ints, Mask, Simd, select, simd},
};

/// How badly a pattern of two parts matches: the samples on the wrong side.
#[inline(always)]
fn mismatch_of_two<S: Simd>(work: &Work<S>, clusters: &Clusters<S>, pattern: i32) -> Int<S> {
    let (tables, mut unlike) = (work.twin.tables, work.int(0));
    let samples = tables.patterns.sample_count;
    for word in 0..(samples + 31) / 32 {
        let mask = tables.word(tables.patterns.masks + 4 * pattern + word);
        unlike += (clusters[1][word as usize] ^ mask).count_ones();
    }
    unlike.min(-unlike + samples)
}

/// The same for more parts: the samples that lie outside their cluster's main part, and those outside
/// their part's main cluster.
#[inline(always)]
fn mismatch<S: Simd>(work: &Work<S>, clusters: &Clusters<S>, pattern: i32, parts: usize) -> Int<S> {
    let (tables, zero) = (work.twin.tables, work.int(0));
    let samples = tables.patterns.sample_count;
    let masks = &tables.words[(tables.patterns.masks + 4 * pattern) as usize..][..4];
    let words = if samples > 32 { 2 } else { 1 };
    let (mut missed, mut mains) = (work.int(2 * samples), [zero; 4]);
    for part in 0..parts {
        let mut main = zero;
        for cluster in 0..parts {
            let mut shared = zero;
            for word in 0..words {
                let low = if part & 1 == 0 { !masks[word] } else { masks[word] };
                let high = if part & 2 == 0 { !masks[2 + word] } else { masks[2 + word] };
                shared += (clusters[cluster][word] & (low & high).cast_signed()).count_ones();
            }
            main = main.max(shared);
            mains[cluster] = mains[cluster].max(shared);
        }
        missed -= main;
    }
    missed - mains[0] - mains[1] - mains[2] - mains[3]
}

#[inline(always)]
fn match_patterns<S: Simd>(work: &Work<S>, parts: usize, listed: i32) -> Ranking<S> {
    let (clusters, starts) = (find_clusters(work, parts), work.twin.tables.patterns.starts);
    let mut ranking = new_ranking(work.simd, listed);
    for pattern in starts[parts - 1]..starts[parts] {
        let missed = if parts == 2 {
            mismatch_of_two(work, &clusters, pattern)
        } else {
            mismatch(work, &clusters, pattern, parts)
        };
        insert_key(&mut ranking, missed << 15 | pattern);
    }
    ranking
}

/// The loss of lines through a layout's parts, with a guess at what their weights will lose.
#[inline(always)]
fn sieve_loss<S: Simd>(
    work: &mut Work<S>,
    whole: &Moments<S>,
    layout: Int<S>,
    parts: i32,
) -> Int<S> {
    label_texels(work, layout);
    let (mut rest, mut loss) = (*whole, work.int(0));
    for part in 0..parts {
        let sums = if part + 1 < parts { sum_moments(work, part) } else { rest };
        rest = Moments {
            count: rest.count - sums.count,
            sum: rest.sum - sums.sum,
            squares: rest.squares - sums.squares,
            nexts: rest.nexts - sums.nexts,
            across: (Ints(rest.across) - Ints(sums.across)).0,
        };
        let axis = find_axis(work, &sums, second_channel(layout));
        loss += axis.off + (axis.along >> 6);
    }
    loss
}

/// The best layouts of `parts` parts, or for one part those with a second plane. Each is in the low
/// 15 bits of a key.
#[simd]
pub(super) fn shortlist<S: Simd>(work: &mut Work<S>, opaque: Mask<S>, parts: i32) -> Ranking<S> {
    let family = work.twin.preset.families[parts as usize - 1];
    let mut listed = new_ranking(work.simd, 4);
    if parts == 1 {
        // Alpha comes first.
        for channel in 0..4 {
            let place = work.int(3 - channel);
            insert_key(&mut listed, place << 15 | (channel + 1) << 12);
        }
    } else {
        listed = match_patterns(work, parts as usize, family.listed);
    }
    if family.listed == family.predicted {
        return listed;
    }
    label_texels(work, work.int(0));
    let whole = sum_moments(work, 0);
    let mut sieved = new_ranking(work.simd, family.predicted);
    for _ in 0..family.listed {
        let layout = take_key(&mut listed) & 0x7fff;
        let open = is_of_use(layout, opaque);
        if open.any() {
            let key = score_of(sieve_loss(work, &whole, layout, parts)) << 15 | layout;
            insert_key(&mut sieved, select(work.int(WORST), key, open));
        }
    }
    sieved
}

#[inline(always)]
pub(super) fn is_of_use<S: Simd>(layout: Int<S>, opaque: Mask<S>) -> Mask<S> {
    !(opaque & second_channel(layout).eq(3))
}
