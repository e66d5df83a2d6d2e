// Decodes a partition, to find its true error and how far each texel's weights should move.
//
// A true error is a sum of squared differences of decoded colours, times the channel weights as they are.
//
// In: the texels, their weights after infill, and the decoded endpoints. Out: the error, and each
// texel's corrections for the next iteration.

import package::astc::arithmetic::{HAS_CHANNEL_WEIGHTS, error_weights, first_plane};
import package::astc::endpoints::MAX_RESIDUAL;
import package::astc::memory::{load_floats, load_state, store_state};
import package::astc::parameters::{HDR, REFINES};
import package::astc::scales::{COLOR_BITS, FINE_MAX, WEIGHT_MAX};
import package::astc::scratch::{DECODED, load_pair};
import package::common::color::{Color, Vector};
import package::common::indices::index_slope;
import package::dispatch::block::TEXELS;
import package::dispatch::lanes::{LANE_COUNT, own_lane};

// The fraction bits of a decoded colour. LDR decodes to bytes, but HDR values lie between the block's.
const DECODED_BITS = select(0u, 2u, HDR);

// No texel counts for more, so that the sum fits.
const MAX_TEXEL_ERROR = 1i << 23u;

// The error of partition `p`. `channel` is that of the second plane.
fn measure_partition(p: i32, channel: i32) -> i32 {
    const LIMIT = Vector(f32(MAX_RESIDUAL));
    let endpoints = load_pair(DECODED);
    let rounding = select(0, 2, HDR);
    let low = Vector((endpoints[0] + rounding) >> vec4(COLOR_BITS - DECODED_BITS));
    let span = Vector((endpoints[1] + rounding) >> vec4(COLOR_BITS - DECODED_BITS)) - low;

    // A residual's dot product with a plane's slope is its projection on the line, in fine weights.
    let held = clamp(span, -LIMIT, LIMIT);
    let first = index_slope(held * first_plane(channel), Vector(error_weights()), f32(FINE_MAX));
    let second = index_slope(held - held * first_plane(channel), Vector(error_weights()), f32(FINE_MAX));

    // Each lane sums its own texels, and the caller adds up the lanes.
    var error = 0;
    for (var t = own_lane(); t < TEXELS; t += LANE_COUNT) {
        let state = load_state(t);
        if state.p == p {
            let weights = select(Vector(f32(state.weights.x)), Vector(f32(state.weights.y)), Color(0, 1, 2, 3) == Color(channel));
            let decoded = floor(span * (1.0 / f32(WEIGHT_MAX)) * weights + (low + 0.5));
            // Four squares of 11 bits add up exactly, as do four products with a slope.
            let residual = clamp(load_floats(t) * f32(1u << DECODED_BITS) - decoded, -LIMIT, LIMIT);
            let weighted = dot(Color(residual * residual), error_weights());
            error += min(select(i32(dot(residual, residual)), weighted, HAS_CHANNEL_WEIGHTS), MAX_TEXEL_ERROR);
            @if(REFINES) {
                let corrections = vec2<i32>(floor(vec2(dot(residual, first), dot(residual, second)) + 0.5));
                store_state(t, p, clamp(corrections, vec2(1 - 2 * FINE_MAX), vec2(2 * FINE_MAX - 1)));
            }
        }
    }
    return error;
}
