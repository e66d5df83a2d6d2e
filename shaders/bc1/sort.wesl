// Sorts the texels along the axis, highest first, and keeps running sums of them.
//
// A texel's rank is the number of texels above it. Its own number breaks ties, so all ranks
// differ. The sums are of nx − Σx, so a clustering's moment is just the sum of one entry for each
// of its splits.
//
// In: the axis. Out: a running sum for each of the 17 places where a split can lie.

import package::bc1::colors::{Tally, colors, is_opaque, tally_sums, tally_texel, texel_color};
import package::common::color::Vector;
import package::dispatch::block::{ONE_LANE, lane, slot};
import package::dispatch::lanes::SLOTS;

var<workgroup> shared_ranks: array<array<i32, 16>, SLOTS>;
var<workgroup> shared_sums: array<array<Vector, 17>, SLOTS>;
var<private> own_sums: array<Vector, 17>;

// No projection is so low. With a texel's number in four bits below it, it is still exact.
const TRANSPARENT_PROJECTION: f32 = -1000000.0;

// How far along the axis each texel lies. A transparent texel is below all others.
fn project(axis: Vector) -> array<f32, 16> {
    var projections = array<f32, 16>();
    @unroll for (var t = 0u; t < 16u; t++) {
        projections[t] = select(TRANSPARENT_PROJECTION, dot(texel_color(t), axis), is_opaque(t));
    }
    return projections;
}

// With 16 lanes or more, each texel is ranked by a lane of its own.
fn rank_texels(projections: array<f32, 16>) -> array<i32, 16> {
    var keys = projections;
    var own_key = 0.0;
    @unroll for (var t = 0; t < 16; t++) {
        keys[t] = projections[t] * 16.0 + f32(t);
        own_key = select(own_key, keys[t], i32(lane) == t);
    }
    var ranks = array<i32, 16>();
    @if(ONE_LANE) {
        @unroll for (var t = 0; t < 16; t++) {
            @unroll for (var other = 0; other < t; other++) {
                let above = i32(keys[other] > keys[t]);
                ranks[t] += above;
                ranks[other] += 1 - above;
            }
        }
    }
    @else {
        if lane < 16u {
            var rank = 0;
            @unroll for (var other = 0; other < 16; other++) {
                rank += i32(keys[other] > own_key);
            }
            shared_ranks[slot][lane] = rank;
        }
        workgroupBarrier();
        @unroll for (var t = 0; t < 16; t++) {
            ranks[t] = shared_ranks[slot][t];
        }
    }
    return ranks;
}

// The running sum over the `split` highest texels, of which none may be transparent.
fn running_sum(ranks: array<i32, 16>, split: i32) -> Vector {
    var tally = Tally();
    @unroll for (var t = 0u; t < 16u; t++) {
        tally = tally_texel(tally, t, ranks[t] < split);
    }
    return tally_sums(tally).rgb * colors.count - colors.sum * f32(split);
}

// The running sums at all 17 splits. Those past the opaque texels repeat the last, which is 0.
fn sort_texels(projections: array<f32, 16>) {
    let ranks = rank_texels(projections);
    @if(ONE_LANE) {
        @unroll for (var split = 1; split < 16; split++) {
            own_sums[split] = running_sum(ranks, min(i32(colors.count), split));
        }
    }
    @else {
        if lane < 16u {
            shared_sums[slot][lane] = running_sum(ranks, min(i32(colors.count), i32(lane)));
        }
        if lane == 0u {
            shared_sums[slot][16] = Vector();
        }
        workgroupBarrier();
    }
}

fn sum_at(split: u32) -> Vector {
    @if(ONE_LANE) return own_sums[split];
    @else return shared_sums[slot][split];
}
