// Fits one partition, or the whole block as one subset.
//
// Each iteration quantises the lines, assigns the indices, and solves for new lines by least
// squares. A random search then follows. Its even steps perturb one subset's endpoints and weigh
// the modes anew, and its odd steps let least squares settle. The random numbers are a hash of the
// block and the step, so they are the same everywhere.
//
// In: the texels and a partition's number. Out: the best fit that was seen.

import package::bc6h::assign::assign;
import package::bc6h::line::{Line, Subset, least_squares, select_line, within_range};
import package::bc6h::packed::{Codes, Lines, both_lines, code_at, line_at, with_line};
import package::bc6h::parameters::{ITERATIONS, PARTITIONS_AT, SEARCHES};
import package::bc6h::quantize::{choose_mode, endpoint_bits, round_lines, unquantize};
import package::bc6h::range::range_fit;
import package::bc6h::scales::USUAL_PENALTY;
import package::bc6h::texels::{Rgb, texels};
import package::common::math::{WORST, bytes_of};
import package::common::moments::{ALL_MEMBERS, subset_members};
import package::common::random::scramble;
import package::dispatch::job::tables;

// A whole encoding, before it is packed.
struct Fit {
    // One of MODE_WORDS.
    mode: i32,
    partition_number: i32,
    codes: array<Codes, 2>,
    indices: vec2<u32>,
    error: i32,
}

fn subset_of(partition_number: i32, subsets: i32, number: i32) -> Subset {
    if subsets == 1 {
        return Subset(ALL_MEMBERS, 0u, 15.0);
    }
    let anchor = tables[PARTITIONS_AT + 32 + partition_number] * u32(number);
    return Subset(subset_members(tables[PARTITIONS_AT + partition_number], number), anchor, 7.0);
}

// Moves an endpoint along the line by up to an eighth, and in each channel by up to a code. A black
// endpoint stays.
fn perturb(end: Rgb, span: Rgb, bits: u32, random: u32) -> Rgb {
    let along = (span * (bitcast<i32>(random) >> 25u)) >> vec3(9u);
    let aside = ((bytes_of(random).rgb - 128) << vec3(16u - bits)) >> vec3(7u);
    return select(end, within_range(end + along + aside), any(end != Rgb()));
}

// Each subset's line from a range fit.
fn first_lines(partition_number: i32, subsets: i32) -> Lines {
    var lines = Lines();
    @at_least_once for (var s = 0; s < subsets; s++) {
        let subset = subset_of(partition_number, subsets, s);
        lines = with_line(lines, s == 1, least_squares(subset, range_fit(subset).sums));
    }
    return lines;
}

// One iteration: the fit of `lines`. `next` gets the lines that are best for that fit's indices.
fn try_lines(partition_number: i32, subsets: i32, lines: Lines, clamp_penalty: u32, next: ptr<function, Lines>) -> Fit {
    let both = both_lines(lines);
    let mode = choose_mode(both, subsets, clamp_penalty);
    var fit = Fit(mode, partition_number, round_lines(both, mode), vec2(0u), 0);
    @at_least_once for (var s = 0; s < subsets; s++) {
        let subset = subset_of(partition_number, subsets, s);
        let codes = select(fit.codes[0], fit.codes[1], s == 1);
        let bits = endpoint_bits(mode);
        let assigned = assign(subset, unquantize(code_at(codes, 0u), bits), unquantize(code_at(codes, 1u), bits));
        fit.indices |= assigned.indices;
        fit.error += assigned.error;
        *next = with_line(*next, s == 1, least_squares(subset, assigned.sums));
    }
    return fit;
}

// The best of ITERATIONS iterations and then `steps` steps of the random search.
fn fit_partition(partition_number: i32, subsets: i32, steps: i32) -> Fit {
    var latest = first_lines(partition_number, subsets);
    var kept = latest;
    var best = Fit(0, partition_number, array<Codes, 2>(), vec2(0u), WORST);
    for (var step = -ITERATIONS; step < steps; step++) {
        var lines = latest;
        var clamp_penalty = USUAL_PENALTY;
        @if(SEARCHES) if step >= 0 {
            let second = ((step >> 1u) & (subsets - 1)) == 1;
            let seed = dot(Rgb(texels.base), Rgb(1, 127, 16383)) ^ partition_number;
            let random = scramble(bitcast<u32>(seed ^ ((step >> 1u) << 20u)));
            clamp_penalty = (random & 3u) + ((random >> 2u) & 1u);
            let old = line_at(kept, second);
            let low = perturb(old.low, old.high - old.low, endpoint_bits(best.mode), scramble(random));
            let high = perturb(old.high, old.high - old.low, endpoint_bits(best.mode), scramble(random ^ 1u));
            let line = select_line(line_at(latest, second), Line(low, high, old.compensation), (step & 1) == 0);
            lines = with_line(kept, second, line);
        }
        let fit = try_lines(partition_number, subsets, lines, clamp_penalty, &latest);
        if fit.error < best.error {
            kept = lines;
            best = fit;
        }
    }
    // Rounding again spares keeping the codes.
    best.codes = round_lines(both_lines(kept), best.mode);
    return best;
}
