//! BC1: the stages, in order. They are a preset's search, then its polish.
//!
//! A block with a transparent texel must use three colours. An opaque one tries them too where
//! the search is thorough, but never their transparent index.

use super::{
    assign::{Fit, assign, better_fit},
    cluster::{cluster_fit, open_splits},
    colors::{Color, Colors, covariance, gather_colors},
    has_three_colors, joins_equals,
    pack::pack_colors,
    palette::expand,
    polish::polish,
    presets::{Preset, Search},
    range::{project, range_fit},
    shortlist::shortlist_fit,
    single::single_color,
    solve::solve,
    sort::sort_texels,
};
use crate::{
    Format, Settings,
    codec::common::axis::{ordering_vector, principal_axis, weighted_axis},
    simd::{Int, Simd, select, simd},
};

/// What the shader has as constants and job parameters.
pub(in crate::codec) struct Twin {
    preset: Preset,
    weights: [i32; 3],
    uniform: bool,
    /// `None` if alpha is ignored.
    alpha_threshold: Option<i32>,
    has_three_colors: bool,
    joins_equals: bool,
}

impl Twin {
    pub(in crate::codec) fn new(settings: &Settings) -> Self {
        let [red, green, blue, _] = settings.weights.to_array().map(i32::from);
        Self {
            preset: Preset::of(settings.quality),
            weights: [red, green, blue],
            uniform: settings.weights == crate::Weights::UNIFORM,
            alpha_threshold: (settings.format == Format::Bc1a)
                .then_some(settings.alpha_threshold.into()),
            has_three_colors: has_three_colors(settings.format),
            joins_equals: joins_equals(settings.format),
        }
    }
}

#[simd]
fn quick_search<S: Simd>(colors: &Colors<S>, twin: &Twin, axis: Color<S>) -> Fit<S> {
    let steps = colors.transparent.eq(0).int() + 2;
    let projections = project(colors, axis);
    let single = single_color(colors, twin.has_three_colors, steps);
    let best = if twin.preset.search == Search::Shortlist {
        shortlist_fit(colors, &projections, steps, single)
    } else {
        let solution = solve(colors, range_fit(colors, &projections, steps), steps);
        select(single, solution, solution.score.lt(single.score))
    };
    polished(colors, twin, assign(colors, best.line))
}

#[simd]
fn thorough_search<S: Simd>(colors: &Colors<S>, twin: &Twin, mut axis: Color<S>) -> Fit<S> {
    let single = single_color(colors, twin.has_three_colors, Int::splat(colors.simd, 3));
    let mut best = assign(colors, single.line);
    for _ in 0..twin.preset.cluster_iterations {
        let sums = sort_texels(colors, &project(colors, axis));
        let open = open_splits(&sums, axis, twin.joins_equals);
        for steps in (3 - i32::from(twin.has_three_colors)..4).rev() {
            let fit =
                polished(colors, twin, assign(colors, cluster_fit(colors, &sums, steps, open)));
            best = better_fit(best, fit, fit.line.steps.eq(2) | colors.transparent.eq(0));
        }
        axis = ordering_vector(
            (expand(best.line.high) - expand(best.line.low)).to_floats(),
            colors.weights.map(|weight| weight as f32),
        )
        .to_ints();
    }
    best
}

#[inline(always)]
fn polished<S: Simd>(colors: &Colors<S>, twin: &Twin, mut fit: Fit<S>) -> Fit<S> {
    for _ in 0..twin.preset.polish_iterations {
        fit = polish(colors, fit);
    }
    fit
}

#[simd]
pub(in crate::codec) fn encode_colors<S: Simd>(
    simd: S,
    twin: &Twin,
    texels: &[Int<S>; 16],
) -> [Int<S>; 2] {
    let colors = gather_colors(simd, texels, twin.weights, twin.alpha_threshold);
    let axis = if twin.uniform {
        principal_axis(covariance(&colors), twin.preset.squarings)
    } else {
        weighted_axis(
            covariance(&colors),
            (Color::zero(simd) + twin.weights).to_floats(),
            twin.preset.squarings,
        )
    }
    .to_ints();
    let fit = match twin.preset.search {
        Search::Clusters => thorough_search(&colors, twin, axis),
        Search::Range | Search::Shortlist => quick_search(&colors, twin, axis),
    };
    pack_colors(&colors, fit)
}
