// The endpoints that suit a partition's weights best, by least squares, and the cost of missing them.
//
// With the weights fixed, the error is a quadratic in the two endpoints. So the mean and the variance
// of the weights tell what any other pair adds to it, without visiting the texels again.
//
// In: the texels, and their weights after infill. Out: the ideal endpoints, the weights' moments, and
// how far each endpoint makes up for the other. `ldr_endpoints` and `hdr_endpoints` quantise them.

import package::astc::arithmetic::{by_plane, total, weigh};
import package::astc::memory::{load_floats, load_state};
import package::astc::scales::{
    COLOR_BITS, COLOR_ONE, FINE_BITS, FINE_MAX, FINE_PER_WEIGHT, FULL_COMPENSATION, WEIGHT_BITS,
    WEIGHT_MAX,
};
import package::astc::scratch::{
    COMPENSATION, DECODED, IDEAL, WEIGHT_MOMENTS, load_channel, store_best_endpoints, store_pair,
};
import package::common::color::{Color, Vector};
import package::common::divide::divide;
import package::common::exact::leading_bits;
import package::common::math::quotient;
import package::dispatch::block::TEXELS;
import package::dispatch::lanes::{LANE_COUNT, own_lane, sum_of_lanes};

// `channel` is that of the second plane.
fn solve_endpoints(p: i32, channel: i32) {
    // The count, and the sums of both planes' weights 16 bits apart.
    var own_tallies = vec2(0);
    // These stay under 2^22.
    var own_squares = vec2(0.0);
    var own_sum = Vector();
    var own_products = Vector();
    for (var t = own_lane(); t < TEXELS; t += LANE_COUNT) {
        let state = load_state(t);
        if state.p == p {
            let weights = state.weights;
            let color = load_floats(t);
            own_tallies += vec2(1, weights.x + (weights.y << 16u));
            own_squares += vec2<f32>(weights) * vec2<f32>(weights);
            own_sum += color;
            own_products += color * select(Vector(f32(weights.x)), Vector(f32(weights.y)), Color(0, 1, 2, 3) == Color(channel));
        }
    }
    let tallies = sum_of_lanes(vec4(own_tallies, vec2<i32>(own_squares)));
    let sum = sum_of_lanes(Color(own_sum));
    let products = sum_of_lanes(Color(own_products));
    let count = max(tallies.x, 1);
    let weight_sums = vec2(tallies.y & 0xffff, tallies.y >> 16u);
    // The variance of each plane's weights, times the count squared.
    let spreads = tallies.zw * count - weight_sums * weight_sums;

    var means = vec2(0);
    var variances = vec2(0);
    var compensations = vec4(0);
    @unroll for (var plane = 0; plane < 2; plane++) {
        means[plane] = quotient(weight_sums[plane] * FINE_PER_WEIGHT + (count >> 1u), count);
        variances[plane] = quotient(spreads[plane], count * count * (WEIGHT_MAX * WEIGHT_MAX / FINE_MAX));
        // With w measured from the endpoint that is off, the other moves by mean(w) / mean(w²) − 1 times
        // as much. The 8 keeps that finite.
        @unroll for (var end = 0; end < 2; end++) {
            let mean = select(means[plane], FINE_MAX - means[plane], end == 1);
            let mean_square = ((mean * mean) >> FINE_BITS) + variances[plane] + 8;
            compensations[2 * end + plane] = clamp(quotient(mean * FULL_COMPENSATION, mean_square) - FULL_COMPENSATION, 0, FULL_COMPENSATION);
        }
    }
    let mean = by_plane(means.x, means.y, channel);
    store_pair(WEIGHT_MOMENTS, mean, by_plane(variances.x, variances.y, channel));
    store_pair(COMPENSATION, by_plane(compensations.x, compensations.y, channel), by_plane(compensations.z, compensations.w, channel));

    let covariance = products * count - by_plane(weight_sums.x, weight_sums.y, channel) * sum;
    var span = Color();
    var low = Color();
    @unroll for (var c = 0; c < 4; c++) {
        let slope = divide(covariance[c], select(spreads.x, spreads.y, c == channel), i32(WEIGHT_BITS + COLOR_BITS));
        span[c] = clamp(slope, -512 * COLOR_ONE, 512 * COLOR_ONE);
        low[c] = quotient(sum[c] * COLOR_ONE + (count >> 1u), count) - ((span[c] * mean[c] + FINE_MAX / 2) >> FINE_BITS);
    }
    store_pair(IDEAL, low, low + span);
}

// A residual is cut off here, so that its square fits.
const MAX_RESIDUAL = 2047;

// The mean squared error that these endpoints add to that of the ideal ones, in 256ths.
fn added_error(low: Color, high: Color) -> i32 {
    var squares = Color();
    @unroll for (var c = 0; c < 4; c++) {
        let residuals = vec2<f32>(clamp(vec2(low[c], high[c]) - load_channel(IDEAL, c), vec2(-MAX_RESIDUAL), vec2(MAX_RESIDUAL)));
        let tilt = residuals.y - residuals.x;
        let moments = vec2<f32>(load_channel(WEIGHT_MOMENTS, c)) * (1.0 / f32(FINE_MAX));
        let at_mean = residuals.x + floor(tilt * moments.x + 0.5);
        // The tilt has 12 bits, and the variance 8. Each term is under 2^22.
        squares[c] = i32(at_mean * at_mean + floor(leading_bits(tilt * tilt, 15u) * moments.y));
    }
    return total(weigh(squares));
}

// Offers endpoints: their even and odd values, their endpoint mode, and what they decode to. They become
// the best if they are valid, which is that they decode as they were meant to, and add the least error.
fn offer_endpoints(least_error: ptr<function, i32>, values: vec2<i32>, cem: i32, low: Color, high: Color, is_valid: bool) {
    if !is_valid {
        return;
    }
    let error = added_error(low, high);
    if error < *least_error {
        *least_error = error;
        if own_lane() == 0 {
            store_pair(DECODED, low, high);
            store_best_endpoints(values, cem);
        }
    }
}
