// A shortlist of clusterings: those of the range fit, with each split moved by up to one texel.

import package::bc1::colors::colors;
import package::bc1::parameters::PUNCH_THROUGH;
import package::bc1::range::cut_share;
import package::bc1::solve::{Solution, clustering, select_solution, solve};
import package::bc1::sort::{TRANSPARENT_PROJECTION, rank_texels, running_sum};
import package::common::color::Vector;

// A texel's position in the range fit is the number of these cuts that it lies above.
fn range_cuts(projections: array<f32, 16>, steps: f32) -> vec3<f32> {
    var least = -TRANSPARENT_PROJECTION;
    var most = projections[0];
    @unroll for (var t = 0u; t < 16u; t++) {
        let transparent = PUNCH_THROUGH && projections[t] == TRANSPARENT_PROJECTION;
        least = min(least, select(projections[t], -TRANSPARENT_PROJECTION, transparent));
        most = max(most, projections[t]);
    }
    least = min(least, most);
    let four = steps == 3.0;
    // The range has 20 bits, and a share 4.
    let margin = floor((most - least) * cut_share(steps));
    return vec3(select(most, most - margin, four), select(most - margin, (least + most) * 0.5, four), least + margin);
}

// The best of `start` and the 27 neighbours. A tie keeps the earlier.
fn shortlist_fit(projections: array<f32, 16>, steps: f32, start: Solution) -> Solution {
    let cuts = range_cuts(projections, steps);
    let ranks = rank_texels(projections);
    var splits = array<array<f32, 3>, 3>();
    var sums = array<array<Vector, 3>, 3>();
    @unroll for (var cut = 0; cut < 3; cut++) {
        var above = 0;
        @unroll for (var t = 0; t < 16; t++) {
            above += i32(projections[t] > cuts[cut]);
        }
        // Three colours have no first split.
        let last = select(i32(colors.count), 0, cut == 0 && steps == 2.0);
        @unroll for (var moved = 0; moved < 3; moved++) {
            let split = clamp(above + moved - 1, 0, last);
            splits[cut][moved] = f32(split);
            sums[cut][moved] = running_sum(ranks, split);
        }
    }
    var best = start;
    // This loop stays rolled, since FXC is slow to compile 27 copies of `solve`.
    @at_least_once for (var a = 0; a < 3; a++) {
        let i = select(select(splits[0][0], splits[0][1], a == 1), splits[0][2], a == 2);
        let first_sum = select(select(sums[0][0], sums[0][1], a == 1), sums[0][2], a == 2);
        @unroll for (var b = 0; b < 3; b++) {
            @unroll for (var c = 0; c < 3; c++) {
                let j = splits[1][b];
                let k = splits[2][c];
                let total = i + j + k;
                // Splits may cross; this is Σp² in any order.
                let squares = total + (min(i, j) + min(i, k) + min(j, k)) * 2.0;
                let moment = first_sum + sums[1][b] + sums[2][c];
                let solution = solve(clustering(total, squares, moment), steps);
                best = select_solution(best, solution, solution.score < best.score);
            }
        }
    }
    return best;
}
