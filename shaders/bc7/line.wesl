// The sums that least squares needs, and their first values from a range fit.
//
// From here `solve` and `assign` alternate. All that passes between them is `Sums`.

import package::bc7::candidate::{Subset, subset_weights};
import package::bc7::parameters::SCALED_WEIGHTS;
import package::bc7::texels::{moments_of, texel_color, texels};
import package::common::axis::{masked_matrix, principal_axis, weighted_axis};
import package::common::color::Vector;
import package::common::indices::{FAR, index_in_range, index_range, index_stride, index_weight, widen};
import package::common::moments::{covariance, is_member};

// Over a subset's texels x, each at w 64ths of the way along the line: Σx, Σw, Σw² and Σwx.
struct Sums {
    colors: Vector,
    total: f32,
    squares: f32,
    products: Vector,
}

fn add_texel(sums: Sums, color: Vector, weight: f32) -> Sums {
    return Sums(
        sums.colors,
        sums.total + weight,
        sums.squares + weight * weight,
        sums.products + color * weight,
    );
}

fn first_sums(subset: Subset) -> Sums {
    let moments = moments_of(texels.words, subset.members);
    @if(SCALED_WEIGHTS) let axis = weighted_axis(covariance(moments), subset_weights(subset));
    @else let axis = principal_axis(masked_matrix(covariance(moments), subset_weights(subset)));
    var ends = vec2(FAR, -FAR);
    @unroll for (var t = 0u; t < 16u; t++) {
        ends = widen(ends, dot(texel_color(t), axis), is_member(subset.members, t));
    }
    let last_index = f32(subset.last_index);
    let range = index_range(ends, last_index);
    let stride = index_stride(last_index);
    var sums = Sums(moments.sum, 0.0, 0.0, Vector());
    @unroll for (var t = 0u; t < 16u; t++) {
        let color = texel_color(t);
        let index = index_in_range(range, dot(color, axis), is_member(subset.members, t));
        sums = add_texel(sums, color, index_weight(index, stride));
    }
    return sums;
}
