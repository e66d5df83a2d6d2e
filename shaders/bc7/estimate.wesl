// Estimates the error of the candidates with one subset, before any is fitted.
//
// The error has three terms. What lies off a subset's best line remains whatever the mode. Along
// the line, the indices leave what falls between their steps. Quantising the endpoints adds a
// constant for each mode.
//
// In: the block's statistics. Out: keys in the ranking, each an estimated error with its candidate.

import package::bc7::candidate::scalar_channel;
import package::bc7::parameters::{
    RESIDUAL_COSTS, ROTATIONS, ROUNDING_ERRORS_0_TO_3, ROUNDING_ERRORS_4_TO_7,
};
import package::bc7::scales::{CANDIDATE_BITS, COST_BITS, MODE_SHIFT};
import package::bc7::statistics::{scaled_color, statistics};
import package::bc7::texels::{ERROR_BITS, texels};
import package::common::axis::{masked_matrix, principal_axis};
import package::common::color::{Color, Vector};
import package::common::exact::{rough_quotient, short_product};
import package::common::indices::{FAR, index_in_range, index_range, widen};
import package::common::math::WORST;
import package::common::moments::{covariance, split_variance};
import package::common::ranking::{Ranking, insert_key};
import package::common::scales::ESTIMATE_BITS;

// What a ranking orders.
fn candidate_key(candidate: i32, error: i32) -> i32 {
    return (clamp(error, 0, (1 << (31u - CANDIDATE_BITS)) - 2) << CANDIDATE_BITS) | candidate;
}

// Ranks a candidate, if it `exists` and its mode is allowed, by `error` and its mode's own terms.
fn add_candidate(ranking: ptr<function, Ranking>, mode: u32, choice: i32, error: i32, exists: bool) {
    let rounding = select(ROUNDING_ERRORS_0_TO_3, ROUNDING_ERRORS_4_TO_7, mode >= 4u)[mode % 4u];
    let own = dot(texels.weights, Color(rounding))
        + select(0, texels.opaque_error * (1 << ESTIMATE_BITS), mode < 4u)
        + select(0, statistics.parity_error, mode >= 6u);
    let estimated = error + (own >> ERROR_BITS);
    let key = candidate_key(choice + i32(mode << MODE_SHIFT), estimated);
    insert_key(ranking, select(WORST, key, exists && ((statistics.modes >> mode) & 1) != 0));
}

// The errors that indices of 2, 3 and 4 bits leave along `axis`, if they span the texels evenly.
fn index_errors(axis: Vector) -> vec3<i32> {
    var ends = vec2(FAR, -FAR);
    @unroll for (var t = 0u; t < 16u; t++) {
        ends = widen(ends, dot(scaled_color(t), axis), true);
    }
    // A texel's place is in 2048ths of the line, so 16 squared residuals add up exactly.
    const PLACES = 2048.0;
    let range = index_range(ends, PLACES);
    var residuals = vec3(0.0);
    @unroll for (var t = 0u; t < 16u; t++) {
        let steps = index_in_range(range, dot(scaled_color(t), axis), true) * (vec3(3.0, 7.0, 15.0) / PLACES);
        let residual = steps - floor(steps + 0.5);
        residuals += residual * residual;
    }
    let extent = ends.y - ends.x;
    let length_squared = short_product(rough_quotient(extent, max(dot(axis, axis), 1.0)), extent);
    var errors = vec3(0);
    @unroll for (var n = 0; n < 3; n++) {
        const UNIT = 1.0 / f32(1u << (COST_BITS - ESTIMATE_BITS));
        errors[n] = i32(short_product(short_product(residuals[n], f32(RESIDUAL_COSTS[n]) * UNIT), length_squared));
    }
    return errors;
}

// Mode 6, and modes 5 and 4 with each rotation and index selection.
fn estimate_unpartitioned(ranking: ptr<function, Ranking>) {
    for (var rotation = -1; rotation < ROTATIONS; rotation++) {
        // The first iteration keeps all four channels together.
        let rotates = rotation >= 0;
        let apart = Vector(Color(select(4, scalar_channel(rotation), rotates)) == Color(0, 1, 2, 3));
        let matrix = masked_matrix(covariance(statistics.whole), 1.0 - apart);
        // The covariance is 16 times the scatter, and an estimate is 4 times an error.
        let off_line = i32(split_variance(matrix).x * 0.25);
        let line = index_errors(principal_axis(matrix)) + off_line;
        let scalar_errors = index_errors(apart);
        add_candidate(ranking, 6u, 0, line[2], !rotates);
        add_candidate(ranking, 5u, rotation, line[0] + scalar_errors[0], rotates);
        add_candidate(ranking, 4u, rotation, line[0] + scalar_errors[1], rotates);
        add_candidate(ranking, 4u, rotation + 4, line[1] + scalar_errors[0], rotates);
    }
}
