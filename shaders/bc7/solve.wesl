// Finds a subset's endpoints by least squares, and quantises them with the p-bits in mind.
//
// Suppose that the low endpoint is δ from its ideal, and the high one ε from the value that best
// makes up for that. A channel's error then grows by `low_curvature`·δ² + `high_curvature`·ε². So
// each of the four settings of the p-bits rounds the low endpoint, and then rounds the high one to
// cancel the first error. A mode without p-bits spends those four iterations on four low codes
// instead, each channel on its own. A subset of one colour sits at index 1, where a pair of
// endpoints reaches values between the codes.
//
// In: sums over a subset's texels and their indices. Out: two endpoints that the mode can store.

import package::bc7::candidate::Subset;
import package::bc7::line::Sums;
import package::bc7::parameters::{NO_P_BITS, P_BIT_PER_SUBSET, ROUNDINGS};
import package::bc7::scales::{IDEAL_BITS, IDEAL_ONE};
import package::bc7::texels::{is_opaque, is_transparent};
import package::common::color::{Color, Vector};
import package::common::divide::divide_each;
import package::common::exact::{floor_quotients, inverse_power, nearest_bits, rough_quotient};
import package::common::indices::{index_stride, index_weight};
import package::common::math::{WORST, bytes_of};
import package::common::scales::{FULL_WEIGHT, INDEX_WEIGHT_BITS};
import package::drivers::registers::unpack_texel;

// Two endpoints, as they decode to 8 bits.
struct Line {
    low: Vector,
    high: Vector,
}

struct IdealLine {
    // With IDEAL_BITS fraction bits.
    line: Line,
    // Each has 6 significant bits, and is 2 for one texel at the endpoint.
    low_curvature: f32,
    high_curvature: f32,
    // How far the high endpoint moves against the low one, with 12 significant bits.
    compensation: f32,
}

// The values that a channel of an endpoint can have. Its code does not include the p-bit.
struct Grid {
    // The codes in one unit of an ideal endpoint, with at most 8 significant bits.
    scale: f32,
    last_code: f32,
    // What a code and a set p-bit add to the byte. Their fractions repeat the top bits.
    code_size: f32,
    p_bit_size: f32,
}

fn least_squares(subset: Subset, sums: Sums) -> IdealLine {
    let count = f32(countOneBits(subset.members));
    // These terms are under 2^22.
    let spread = count * sums.squares - sums.total * sums.total;
    let moment = sums.products * count - sums.colors * sums.total;
    // A block of two colours needs every bit of this quotient. With 13 of them, its product with Σw is exact.
    let quotients = divide_each(Color(moment), i32(spread), i32(INDEX_WEIGHT_BITS + IDEAL_BITS));
    let span = clamp(Vector(quotients), Vector(-8191.0), Vector(8191.0));
    let low_sum = floor(sums.colors * IDEAL_ONE + count * 0.5 - span * (sums.total * (1.0 / FULL_WEIGHT)));
    let low = floor_quotients(low_sum, count);
    let first = index_weight(1.0, index_stride(f32(subset.last_index)));
    let total = select(sums.total, count * first, spread == 0.0);
    let squares = select(sums.squares, count * first * first, spread == 0.0);
    return IdealLine(
        Line(low, low + span),
        nearest_bits(max(rough_quotient(spread, squares) * 2.0, 1.0 / 128.0), 6u),
        nearest_bits(squares * (2.0 / (FULL_WEIGHT * FULL_WEIGHT)), 6u),
        nearest_bits(rough_quotient(total * FULL_WEIGHT - squares, squares), 12u),
    );
}

fn grid_of(subset: Subset) -> Grid {
    let values = f32(1 << u32(subset.bits));
    let has_p_bit = subset.p_bits != NO_P_BITS;
    let share = select(1.0, 0.5, has_p_bit);
    let size = (values + 1.0) * 256.0 * inverse_power(values * values);
    return Grid(
        // This is nearly `values` − 1 over 255.
        (values * (257.0 / 65536.0) - 1.0 / 256.0) * (share * (1.0 / IDEAL_ONE)),
        values * share - 1.0,
        select(size, size * 2.0, has_p_bit),
        select(0.0, size, has_p_bit),
    );
}

// The byte of the code nearest to `wanted`, which has IDEAL_BITS fraction bits and 14 in all. `offset` is
// first added, in codes.
fn quantize(grid: Grid, wanted: f32, offset: f32, low_bit: i32) -> f32 {
    let p_bit_size = select(0.0, grid.p_bit_size, low_bit != 0);
    let code = floor(wanted * grid.scale + (offset + select(0.0, 0.5, p_bit_size == 0.0)));
    return floor(clamp(code, 0.0, grid.last_code) * grid.code_size + p_bit_size);
}

// Whether the mode has these p-bits, and they let an opaque or transparent block stay so.
fn allows_p_bits(subset: Subset, pair: i32) -> bool {
    let mixed = pair == 1 || pair == 2;
    let spoils = (is_opaque() && pair != 3) || (is_transparent() && pair != 0);
    return !((subset.p_bits == P_BIT_PER_SUBSET && mixed) || (subset.has_alpha && spoils));
}

// The best endpoints that the mode can store. The ideal ones may first lie 16 steps outside the range of
// a byte.
fn round_line(subset: Subset, ideal: IdealLine) -> Line {
    let grid = grid_of(subset);
    let no_p_bits = subset.p_bits == NO_P_BITS;
    let wanted_low = clamp(ideal.line.low, Vector(-16.0 * IDEAL_ONE), Vector(271.0 * IDEAL_ONE));
    let wanted_high = clamp(ideal.line.high, Vector(-16.0 * IDEAL_ONE), Vector(271.0 * IDEAL_ONE));
    // A channel's key is the top half of its cost as a float, then its high byte and its low byte.
    var keys = Color(WORST);
    // The bytes of red and green, and those of blue and alpha.
    var best = vec2(0);
    var best_total = WORST;
    for (var pair = 0; pair < 4; pair++) {
        keys = max(keys, Color(select(WORST, 0, no_p_bits)));
        @unroll for (var n = 0; n < ROUNDINGS; n++) {
            let offset = f32(select(0, (2 * pair - 3) * ROUNDINGS, no_p_bits) + 2 * n + 1 - ROUNDINGS) * 0.5;
            @unroll for (var c = 0u; c < 4u; c++) {
                let low = quantize(grid, wanted_low[c], offset, pair & 1);
                let low_residual = clamp(low * IDEAL_ONE - wanted_low[c], -511.0, 511.0);
                let compensated = wanted_high[c] - floor(low_residual * ideal.compensation);
                let high = quantize(grid, compensated, 0.0, pair >> 1u);
                let high_residual = clamp(high * IDEAL_ONE - compensated, -511.0, 511.0);
                // Each square has 18 bits, and each term is under 2^23.
                let low_cost = floor(low_residual * low_residual * ideal.low_curvature);
                let cost = low_cost + floor(high_residual * high_residual * ideal.high_curvature);
                keys[c] = min(keys[c], (bitcast<i32>(cost) & ~0xffff) | i32(high * 256.0 + low));
            }
        }
        let total = dot(Color(bitcast<Vector>(keys & Color(~0xffff))), unpack_texel(subset.weights, 0u));
        let wins = no_p_bits || (allows_p_bits(subset, pair) && total < best_total);
        best = select(best, (keys.rb & vec2(0xffff)) | (keys.ga << vec2(16u)), wins);
        best_total = select(best_total, total, wins);
    }
    best.y = select(select(best.y, best.y & 0xffff, is_transparent()), best.y | ~0xffff, is_opaque());
    let first = Vector(bytes_of(bitcast<u32>(best.x)));
    let second = Vector(bytes_of(bitcast<u32>(best.y)));
    return Line(Vector(first.xz, second.xz), Vector(first.yw, second.yw));
}
