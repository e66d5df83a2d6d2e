// The best line for one colour, the block's mean, from tables.
//
// The colour sits at position 1, where thirds and halves reach values that no endpoint can.
// This is the optimum for a flat block, and often wins for a smooth one.

import package::bc1::colors::colors;
import package::bc1::palette::{Line, palette_color};
import package::bc1::parameters::{HAS_THREE_COLORS, SINGLE_AT};
import package::bc1::scales::SCORE_DROPPED_BITS;
import package::bc1::solve::{Solution, select_solution};
import package::common::color::Vector;
import package::dispatch::job::tables;

// `steps` is the unit of the score, which then compares with those of `solve`.
fn single_color(steps: f32) -> Solution {
    let at = vec3<i32>(colors.sum * colors.inverse_count + 0.5) + vec3(SINGLE_AT, SINGLE_AT + 256, SINGLE_AT);
    let entry = vec3(tables[at.r], tables[at.g], tables[at.b]);
    let thirds = single_solution(entry, 3.0, steps);
    @if(HAS_THREE_COLORS) {
        let halves = single_solution(entry >> vec3(16u), 2.0, steps);
        return select_solution(thirds, halves, halves.score < thirds.score || colors.transparent != 0u);
    }
    @else return thirds;
}

// The colour is within 3 bytes of the mean, so an offset is under 2^6.
fn single_solution(entry: vec3<u32>, steps: f32, unit: f32) -> Solution {
    let line = Line(Vector(entry & vec3(255u)), Vector((entry >> vec3(8u)) & vec3(255u)), steps);
    let offset = colors.sum - palette_color(line, 1.0) * colors.count;
    return Solution(line, i32(dot(offset * offset, colors.weights) * (unit * unit)) >> SCORE_DROPPED_BITS);
}
