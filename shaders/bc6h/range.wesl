// A range fit, which gives a subset its first indices.
//
// It spreads the indices evenly from the lowest projection on the principal axis to the highest. A subset
// with a black texel takes gray for its axis, so that black has index 0.
//
// In: a subset. Out: the indices, and the sums for least squares, in which they are their own weights.

import package::bc6h::line::{Subset, Sums, add_texel};
import package::bc6h::scatter::{moments_of, scatter_matrix};
import package::bc6h::texels::{offset_of, rgb_weights, texels};
import package::common::axis::{principal_axis, weighted_axis};
import package::common::color::Vector;
import package::common::indices::{FAR, IndexRange, index_in_range, index_place, index_range, join_rows, widen};
import package::common::moments::is_member;
import package::dispatch::job::WEIGHTED;

// A subset's axis, and its least and most projection on that.
struct Extent {
    subset: Subset,
    axis: Vector,
    ends: vec2<f32>,
}

struct RangeFit {
    // Four bits for each texel, 0 for those of the other subset.
    indices: vec2<u32>,
    sums: Sums,
}

fn extend(extent: ptr<function, Extent>, t: u32) {
    (*extent).ends = widen((*extent).ends, dot(offset_of(t), (*extent).axis), is_member((*extent).subset.members, t));
}

// Adds texel `t` to the sums. The result is its index, times its place in its row.
fn add_index(sums: ptr<function, Sums>, extent: Extent, range: IndexRange, t: u32) -> f32 {
    let offset = offset_of(t);
    let index = index_in_range(range, dot(offset, extent.axis), is_member(extent.subset.members, t));
    add_texel(sums, extent.subset, t, offset, index, index);
    return index * index_place(t);
}

fn range_fit(subset: Subset) -> RangeFit {
    let moments = moments_of(subset.members);
    @if(WEIGHTED) let axis = weighted_axis(scatter_matrix(moments), Vector(rgb_weights()));
    @else let axis = principal_axis(scatter_matrix(moments));
    var extent = Extent(subset, select(axis, Vector(1.0), (texels.black & subset.members) != 0u), vec2(FAR, -FAR));
    @unroll for (var t = 0u; t < 16u; t++) {
        extend(&extent, t);
    }
    let range = index_range(extent.ends, subset.last_index);
    var sums = Sums(moments.sum, 0.0, 0.0, Vector(), subset.last_index, false);
    var rows = vec4(0.0);
    @unroll for (var t = 0u; t < 16u; t++) {
        rows[t / 4u] += add_index(&sums, extent, range, t);
    }
    return RangeFit(join_rows(rows), sums);
}
