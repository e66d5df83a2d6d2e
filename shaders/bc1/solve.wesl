// The best endpoints for a clustering, by least squares, and their score once snapped to 5:6:5.
//
// With each texel's position p fixed, fitting a channel x is a linear regression. Over n texels,
// `spread` is nΣp² − (Σp)², `moment` is nΣpx − ΣpΣx, and the slope is their ratio. For a line
// that starts at `low` and rises by `span` in `steps` steps, n·steps² times the squared error is
//
// span·(span·spread − 2·steps·moment) + (steps·Σx − n·steps·low − span·Σp)² + steps²·n²·variance
//
// The score is the first two terms, since the third is the same for all clusterings.

import package::bc1::colors::{colors, weighted_sum};
import package::bc1::palette::{Line, expand, select_line};
import package::bc1::parameters::{CODES_PER_BYTE, MAX_CODE};
import package::bc1::scales::{MEAN_UNIT, STEP_UNIT, SCORE_DROPPED_BITS, RISE_UNIT};
import package::common::color::Vector;
import package::common::exact::{leading_bits, nearest_bits, reciprocal};
import package::common::math::WORST;

// What least squares needs to know of the texels' positions.
struct Clustering {
    // Σp and Σp².
    total: f32,
    squares: f32,
    // 0 if all texels share a position, which leaves the slope open.
    spread: f32,
    // What turns a moment into a slope, and the mean position in 64ths.
    gains: Vector,
    mean_position: f32,
    // Whole, and within 2^16 of 0.
    moment: Vector,
}

struct Solution {
    line: Line,
    score: i32,
}

fn select_solution(no: Solution, yes: Solution, which: bool) -> Solution {
    return Solution(select_line(no.line, yes.line, which), select(no.score, yes.score, which));
}

// Each has 8 bits, so that its product with a moment is exact.
fn slope_gains(spread: f32) -> Vector {
    let gains = reciprocal(max(spread, 1.0)) * (CODES_PER_BYTE * RISE_UNIT);
    return Vector(nearest_bits(gains.r, 8u), nearest_bits(gains.g, 8u), nearest_bits(gains.b, 8u));
}

// From Σp, Σp² and the moment.
fn clustering(total: f32, squares: f32, moment: Vector) -> Clustering {
    let spread = colors.count * squares - total * total;
    let mean_position = floor(total * colors.inverse_count * STEP_UNIT + 0.5);
    return Clustering(total, squares, spread, slope_gains(spread), mean_position, moment);
}

// The least-squares line, whose codes are not yet whole. They are a half too high, so that `floor` rounds
// them.
fn ideal_line(clusters: Clustering, steps: f32) -> Line {
    let slope = floor(clusters.moment * clusters.gains);
    let mean = floor(colors.sum * colors.inverse_count * MEAN_UNIT + 0.5) * (CODES_PER_BYTE / MEAN_UNIT) + 0.5;
    let low = mean - slope * (clusters.mean_position * (1.0 / (STEP_UNIT * RISE_UNIT)));
    return Line(low, low + slope * (steps * (1.0 / RISE_UNIT)), steps);
}

fn snap_codes(codes: Vector) -> Vector {
    return clamp(floor(codes), Vector(), MAX_CODE);
}

// The least-squares line, snapped to the nearest codes.
fn solve_line(clusters: Clustering, steps: f32) -> Line {
    let ideal = ideal_line(clusters, steps);
    return Line(snap_codes(ideal.low), snap_codes(ideal.high), steps);
}

// A clustering with no spread gets the worst score: the single-colour fit stands for it.
fn score_line(clusters: Clustering, line: Line) -> i32 {
    let low = expand(line.low);
    let span = expand(line.high) - low;
    let excess = span * clusters.spread - clusters.moment * (line.steps * 2.0);
    let offset = colors.sum * line.steps - low * (colors.count * line.steps) - span * clusters.total;
    var errors = vec3<i32>();
    @unroll for (var c = 0; c < 3; c++) {
        // Each product has 24 bits. Only the factors of a block of high contrast lose any.
        let short_offset = leading_bits(offset[c], 12u);
        errors[c] = i32(span[c] * leading_bits(excess[c], 16u)) + i32(short_offset * short_offset);
    }
    return select(weighted_sum(errors >> vec3(SCORE_DROPPED_BITS)), WORST, clusters.spread == 0.0);
}

fn solve(clusters: Clustering, steps: f32) -> Solution {
    let line = solve_line(clusters, steps);
    return Solution(line, score_line(clusters, line));
}
