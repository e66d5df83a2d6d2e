// BC1: the stages, in order. They are a preset's search, then its polish.
//
// A block with a transparent texel must use three colours. An opaque one tries them too where
// the search is thorough, but never their transparent index.

import package::bc1::assign::{Fit, assign, better_fit};
import package::bc1::cluster::{cluster_fit, open_splits};
import package::bc1::colors::{Texel, colors, covariance, gather_colors};
import package::bc1::pack::pack_colors;
import package::bc1::palette::expand;
import package::bc1::parameters::{
    CLUSTERS, CLUSTER_ITERATIONS, HAS_THREE_COLORS, POLISHES, POLISH_ITERATIONS, SHORTLIST,
};
import package::bc1::polish::polish;
import package::bc1::range::range_fit;
import package::bc1::shortlist::shortlist_fit;
import package::bc1::single::single_color;
import package::bc1::sort::{project, sort_texels};
import package::common::axis::{ordering_vector, principal_axis, weighted_axis};
import package::common::color::Vector;
import package::dispatch::job::WEIGHTED;

fn first_axis() -> Vector {
    @if(WEIGHTED) return weighted_axis(covariance(), colors.weights);
    @else return principal_axis(covariance());
}

fn thorough_search() -> Fit {
    var axis = first_axis();
    var best = assign(single_color(3.0).line);
    for (var n = 0; n < CLUSTER_ITERATIONS; n++) {
        sort_texels(project(axis));
        let open = open_splits(axis);
        for (var fewer = 0; fewer <= i32(HAS_THREE_COLORS); fewer++) {
            let steps = select(3.0, f32(3 - fewer), HAS_THREE_COLORS);
            let fit = polished(assign(cluster_fit(steps, open)));
            best = better_fit(best, fit, steps == 2.0 || colors.transparent == 0u);
        }
        axis = ordering_vector(expand(best.line.high) - expand(best.line.low), colors.weights);
    }
    return best;
}

// The loop stays rolled, since a second copy of `polish` is slow to compile.
fn polished(start: Fit) -> Fit {
    var fit = start;
    @if(POLISHES) @at_least_once for (var n = 0; n < POLISH_ITERATIONS; n++) {
        fit = polish(fit);
    }
    return fit;
}

fn encode_colors(texels: array<Texel, 16>) -> vec2<u32> {
    gather_colors(texels);
    let steps = select(2.0, 3.0, colors.transparent == 0u);
    @if(CLUSTERS) let fit = thorough_search();
    @elif(SHORTLIST) let fit = polished(assign(shortlist_fit(project(first_axis()), steps, single_color(steps)).line));
    @else let fit = range_fit(steps);
    return pack_colors(fit);
}
