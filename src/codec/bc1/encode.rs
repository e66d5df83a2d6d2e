//! BC1: the stages, in order. They are a preset's search, then its polish.
//!
//! A block with a transparent texel must use three colours. An opaque one tries them too where
//! the search is thorough, but never their transparent index.

use super::{
    assign::{Fit, assign, better_fit},
    cluster::{cluster_fit, open_splits},
    colors::{Colors, Vector, covariance, gather_colors},
    has_three_colors, joins_equals,
    pack::pack_colors,
    palette::expand,
    polish::polish,
    presets::{Preset, Search},
    range::range_fit,
    shortlist::shortlist_fit,
    single::single_color,
    sort::{project, sort_texels},
};
use crate::{
    Format, Settings, Weights,
    codec::common::axis::{ordering_vector, principal_axis, weighted_axis},
    simd::{Float, Int, Simd, simd},
};

/// What the shader has as constants and job parameters.
pub(in crate::codec) struct Twin {
    preset: Preset,
    /// `None` if the channels count alike.
    weights: Option<[i32; 3]>,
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
            weights: (settings.weights != Weights::UNIFORM).then_some([red, green, blue]),
            alpha_threshold: (settings.format == Format::Bc1a)
                .then_some(settings.alpha_threshold.into()),
            has_three_colors: has_three_colors(settings.format),
            joins_equals: joins_equals(settings.format),
        }
    }
}

#[simd]
fn first_axis<S: Simd>(colors: &Colors<S>, twin: &Twin) -> Vector<S> {
    let (matrix, squarings) = (covariance(colors), twin.preset.squarings);
    if colors.weighted {
        return weighted_axis(matrix, Vector::splat(colors.simd, colors.weights), squarings);
    }
    principal_axis(matrix, squarings)
}

#[simd]
fn thorough_search<S: Simd>(colors: &Colors<S>, twin: &Twin) -> Fit<S> {
    let mut axis = first_axis(colors, twin);
    let single = single_color(colors, twin.has_three_colors, Float::splat(colors.simd, 3.0));
    let mut best = assign(colors, single.line);
    for _ in 0..twin.preset.cluster_iterations {
        let sums = sort_texels(colors, &project(colors, axis));
        let open = open_splits(&sums, axis, twin.joins_equals);
        for steps in (3 - u8::from(twin.has_three_colors)..4).rev() {
            let fit = polished(
                colors,
                twin,
                assign(colors, cluster_fit(colors, &sums, steps.into(), open)),
            );
            best = better_fit(best, fit, fit.line.steps.eq(2.0) | colors.transparent.eq(0));
        }
        axis = ordering_vector(expand(best.line.high) - expand(best.line.low), colors.weights);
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
    let mut room = [Int::splat(simd, 0); 16];
    let colors = gather_colors(simd, texels, twin.weights, twin.alpha_threshold, &mut room);
    let steps = colors.transparent.eq(0).then_float(1.0) + 2.0;
    let fit = match twin.preset.search {
        Search::Clusters => thorough_search(&colors, twin),
        Search::Shortlist => {
            let single = single_color(&colors, twin.has_three_colors, steps);
            let best =
                shortlist_fit(&colors, &project(&colors, first_axis(&colors, twin)), steps, single);
            polished(&colors, twin, assign(&colors, best.line))
        }
        Search::Range => range_fit(&colors, twin.has_three_colors, steps),
    };
    pack_colors(&colors, fit)
}
