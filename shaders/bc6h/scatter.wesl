// How the texels of a subset scatter around their mean, and the partitions that this makes promising.
//
// A partition's estimate is what lies off its subsets' lines, and a share of what lies along them.

import package::bc6h::parameters::{INDEX_SHARE, PARTITIONS_AT};
import package::bc6h::scales::PARTITION_BITS;
import package::bc6h::texels::offset_of;
import package::common::axis::Matrix;
import package::common::color::Vector;
import package::common::exact::floor_quotients;
import package::common::moments::{ALL_MEMBERS, Moments, add_color, new_moments, split_variance, subset_members, without};
import package::common::ranking::{Ranking, insert_key, new_ranking};
import package::common::scales::INDEX_SHARE_UNIT;
import package::dispatch::job::tables;

// 1 for one of the `members`, and 0 for any other texel.
fn membership(members: u32, texel: u32) -> f32 {
    return f32((members >> (2u * texel)) & 1u);
}

fn add_member(moments: ptr<function, Moments>, members: u32, t: u32) {
    add_color(moments, offset_of(t) * membership(members, t));
}

fn moments_of(members: u32) -> Moments {
    var moments = new_moments(members);
    @unroll for (var t = 0u; t < 16u; t++) {
        add_member(&moments, members, t);
    }
    return moments;
}

// The sums of products of the offsets from their mean. That is rounded down, so each term is a whole
// number under 2^24.
fn scatter_matrix(moments: Moments) -> Matrix {
    let mean = floor_quotients(moments.sum, moments.count);
    let rest = moments.sum - mean * moments.count;
    let same = Vector(moments.products[0].r, moments.products[1].g, moments.products[2].b) - mean * moments.sum - rest * mean;
    let next = Vector(moments.products[0].g, moments.products[1].b, moments.products[0].b) - mean * moments.sum.gbr - rest * mean.gbr;
    return Matrix(Vector(same.r, next.rb), Vector(next.r, same.g, next.g), Vector(next.bg, same.b));
}

// The error that a subset is likely to keep, in steps squared.
fn estimate_subset(moments: Moments) -> i32 {
    let parts = split_variance(scatter_matrix(moments));
    return i32(parts.x + parts.y * (f32(INDEX_SHARE) * INDEX_SHARE_UNIT));
}

fn rank_partitions() -> Ranking {
    let whole = moments_of(ALL_MEMBERS);
    var ranking = new_ranking();
    for (var number = 0; number < 32; number++) {
        let second = moments_of(subset_members(tables[PARTITIONS_AT + number], 1));
        let estimate = estimate_subset(without(whole, second)) + estimate_subset(second);
        insert_key(&ranking, (estimate << PARTITION_BITS) | number);
    }
    return ranking;
}
