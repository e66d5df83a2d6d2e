//! Sorts the texels along the axis, highest first, and keeps running sums of them.
//!
//! A texel's rank is the number of texels above it. Its own number breaks ties, so all ranks
//! differ. The sums are of nx − Σx, so a clustering's moment is just the sum of one entry for each
//! of its splits.
//!
//! In: the axis. Out: a running sum for each of the 17 places where a split can lie.

use super::colors::{Colors, Tally, Vector, is_opaque, tally_sums, tally_texel, texel_color};
use crate::simd::{Float, Int, Simd, select, simd};

/// No projection is so low. With a texel's number in four bits below it, it is still exact.
pub(super) const TRANSPARENT_PROJECTION: f32 = -1_000_000.0;

/// How far along the axis each texel lies. A transparent texel is below all others.
#[inline(always)]
pub(super) fn project<S: Simd>(colors: &Colors<S>, axis: Vector<S>) -> [Float<S>; 16] {
    let mut projections = [Float::splat(colors.simd, TRANSPARENT_PROJECTION); 16];
    for t in 0..16 {
        projections[t] =
            select(projections[t], texel_color(colors, t).dot(axis), is_opaque(colors, t));
    }
    projections
}

#[simd]
pub(super) fn rank_texels<S: Simd>(simd: S, projections: &[Float<S>; 16]) -> [Int<S>; 16] {
    let mut keys = *projections;
    for t in 0..16 {
        keys[t] = projections[t].mul_add(16.0, t as f32);
    }
    let mut ranks = [Int::splat(simd, 0); 16];
    for t in 0..16 {
        for other in 0..t {
            let above = keys[other].gt(keys[t]);
            ranks[t] += above.int();
            ranks[other] += (!above).int();
        }
    }
    ranks
}

/// The running sum over the `split` highest texels, of which none may be transparent.
#[inline(always)]
pub(super) fn running_sum<S: Simd>(
    colors: &Colors<S>,
    ranks: &[Int<S>; 16],
    split: Int<S>,
) -> Vector<S> {
    let mut tally = Tally::new(colors.simd);
    for t in 0..16 {
        tally = tally_texel(colors, tally, t, ranks[t].lt(split));
    }
    tally_sums(tally).0.mul_add(colors.count, colors.sum * -split.to_float())
}

/// The running sums at all 17 splits. Those past the opaque texels repeat the last, which is 0.
#[simd]
pub(super) fn sort_texels<S: Simd>(
    colors: &Colors<S>,
    projections: &[Float<S>; 16],
) -> [Vector<S>; 17] {
    let ranks = rank_texels(colors.simd, projections);
    let mut sums = [Vector::zero(colors.simd); 17];
    for split in 1..16 {
        sums[split] = running_sum(colors, &ranks, colors.count.to_int().min(split as i32));
    }
    sums
}
