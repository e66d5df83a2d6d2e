// Fits one candidate, a subset at a time.
//
// A range fit gives the first indices. Each iteration then solves for endpoints by least squares,
// quantises them, and assigns new indices. Annealing may follow. Each subset keeps the best that it
// has seen, so more steps never raise its error.
//
// In: the texels and a candidate. Out: its endpoints, indices and true error.

import package::bc7::anneal::{accepts, block_seed, perturb};
import package::bc7::assign::{SubsetFit, assign};
import package::bc7::candidate::{Subset, has_two_planes, mode_field, subset_count, subset_of};
import package::bc7::line::{Sums, first_sums};
import package::bc7::parameters::{
    ALPHA_BITS, ALPHA_WEIGHTED, ANNEALS, ITERATES, ITERATIONS, THREE_SUBSETS,
};
import package::bc7::solve::{least_squares, round_line};
import package::bc7::texels::texels;
import package::common::color::Vector;
import package::common::math::WORST;
import package::common::random::scramble;
import package::drivers::registers::{fresh_value, keep_shifts_uniform};

// A whole encoding, before it is packed.
struct Fit {
    candidate: i32,
    // The endpoints of each subset.
    ends: array<vec2<u32>, 3>,
    // The indices of each plane.
    planes: array<vec2<u32>, 2>,
    error: i32,
}

fn empty_fit(candidate: i32, error: i32) -> Fit {
    return Fit(candidate, array<vec2<u32>, 3>(), array<vec2<u32>, 2>(), error);
}

// The best of ITERATIONS iterations and then `anneal` steps of annealing.
fn iterate(subset: Subset, first: Sums, anneal: i32) -> SubsetFit {
    var best = SubsetFit(vec2(0u), vec2(0u), WORST);
    var latest = first;
    // Without alpha weighting the sum of the colours never changes, so it is kept once, in two words.
    let colors = vec2<u32>(first.colors.rg) | (vec2<u32>(first.colors.ba) << vec2(16u));
    // Where annealing stands.
    @if(ANNEALS) var current = first;
    @if(ANNEALS) var current_error = WORST;
    @if(ANNEALS) let seed = block_seed() ^ subset.members;
    for (var step = -ITERATIONS; step < anneal; step++) {
        var sums = latest;
        @if(ANNEALS) let random = scramble(seed ^ bitcast<u32>(step));
        @if(ANNEALS) let perturbs = step >= 0 && (step & 1) == 0;
        @if(ANNEALS) if perturbs {
            sums = current;
        }
        @if(!ALPHA_WEIGHTED) sums.colors = Vector(vec4(colors & vec2(0xffffu), colors >> vec2(16u)));
        var ideal = least_squares(subset, sums);
        @if(ANNEALS) if perturbs {
            ideal.line = perturb(subset, ideal.line, random);
        }
        let assigned = assign(subset, round_line(subset, ideal), sums.colors);
        let error = assigned.fit.error;
        latest = assigned.sums;
        if error < best.error {
            best = assigned.fit;
        }
        @if(ANNEALS) {
            let accepted = accepts(error, current_error, anneal - step, anneal, random);
            if select((error < current_error), accepted, step >= 0) {
                current = latest;
                current_error = error;
            }
        }
    }
    return best;
}

fn fit_subset(subset: Subset, anneal: i32) -> SubsetFit {
    let sums = first_sums(subset);
    @if(ITERATES) return iterate(subset, sums, anneal);
    @else return assign(subset, round_line(subset, least_squares(subset, sums)), sums.colors).fit;
}

// The last subset goes first, and each result is pushed in at the front of `ends`. So no array is
// indexed at run time.
fn fit_candidate(candidate: i32, anneal: i32) -> Fit {
    let count = subset_count(candidate);
    var error = select(0, texels.opaque_error, mode_field(ALPHA_BITS, candidate) == 0);
    var ends = array<vec2<u32>, 3>();
    var earlier = vec2(0u);
    var indices = vec2(0u);
    for (var number = count - 1; ; number--) {
        keep_shifts_uniform();
        let fit = fit_subset(subset_of(candidate, number), anneal);
        ends = array(fit.ends, ends[0], select(vec2(0u), ends[1], THREE_SUBSETS));
        error += fit.error;
        if number == 0 {
            indices = fit.indices;
            break;
        }
        earlier |= fit.indices;
    }
    let again = fresh_value(candidate);
    let second = select(vec2(0u), earlier, has_two_planes(again));
    return Fit(again, ends, array(indices | (earlier ^ second), second), error);
}
