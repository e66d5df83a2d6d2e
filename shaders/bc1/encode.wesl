// BC1: the stages, in order. They are a preset's search, then its polish.
//
// A block with a transparent texel must use three colours. An opaque one tries them too where
// the search is thorough, but never their transparent index.

import package::bc1::assign::{Fit, assign, better_fit};
import package::bc1::cluster::{cluster_fit, open_splits};
import package::bc1::colors::{colors, covariance, gather_colors};
import package::bc1::pack::pack_colors;
import package::bc1::palette::expand;
import package::bc1::parameters::{
    CLUSTERS, CLUSTER_ITERATIONS, HAS_THREE_COLORS, POLISHES, POLISH_ITERATIONS, SHORTLIST,
};
import package::bc1::polish::polish;
import package::bc1::range::{project, range_fit};
import package::bc1::shortlist::shortlist_fit;
import package::bc1::single::single_color;
import package::bc1::solve::{select_solution, solve};
import package::bc1::sort::sort_texels;
import package::common::axis::{ordering_vector, principal_axis, weighted_axis};
import package::common::color::{Color, Vector};
import package::dispatch::job::WEIGHTED;

fn quick_search(axis: Color) -> Fit {
    let steps = 2 + i32(colors.transparent == 0u);
    let projections = project(axis);
    @if(SHORTLIST) return polished(assign(shortlist_fit(projections, steps, single_color(steps)).line));
    @else {
        let solution = solve(range_fit(projections, steps), steps);
        let single = single_color(steps);
        let best = select_solution(single, solution, solution.score < single.score);
        return assign(best.line);
    }
}

fn thorough_search(first_axis: Color) -> Fit {
    var axis = first_axis;
    var best = assign(single_color(3).line);
    for (var n = 0; n < CLUSTER_ITERATIONS; n++) {
        sort_texels(project(axis));
        let open = open_splits(axis);
        for (var fewer = 0; fewer <= i32(HAS_THREE_COLORS); fewer++) {
            let steps = select(3, 3 - fewer, HAS_THREE_COLORS);
            let fit = polished(assign(cluster_fit(steps, open)));
            best = better_fit(best, fit, steps == 2 || colors.transparent == 0u);
        }
        axis = Color(ordering_vector(Vector(expand(best.line.high) - expand(best.line.low)), Vector(colors.weights)));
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

fn encode_colors(texels: array<u32, 16>) -> vec2<u32> {
    gather_colors(texels);
    @if(WEIGHTED) let axis = Color(weighted_axis(covariance(), Vector(colors.weights)));
    @else let axis = Color(principal_axis(covariance()));
    @if(CLUSTERS) return pack_colors(thorough_search(axis));
    @else return pack_colors(quick_search(axis));
}
