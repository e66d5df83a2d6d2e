// ASTC `instant` at every footprint but 4×4: one line, one grid of weights, and no search.
//
// The texels do not fit the registers, so they are read twice, a row at a time: for their axis, and then to
// filter their projections on it down to the grid. The filter is that of least squares along each axis of
// the block. The line's ends are then fitted to the grid's weights, as those of 4×4 are to its texels.

import package::astc::parameters::HDR;
import package::astc::quick_modes::{instant_mode, weight_steps};
import package::astc::quick_pack::{Weights, pack_line};
import package::astc::quick_texels::start_block;
import package::common::color::Vector;
import package::common::exact::{
    floor_quotient, leading_bits, nearest_bits, normalizer, reciprocal, short_product,
};
import package::common::math::bytes_of;
import package::dispatch::block::{BLOCK_WIDTH, TEXELS, begin_block, end_block, store_block};
import package::dispatch::job::tables;
import package::quick::fit::{IdealLine, Sums, least_squares};
import package::quick::scatter::{
    Moments, Products, add_color, column_of, floor_products, main_axis, total_of, weigh_covariance,
};
import package::quick::texels::{CommonBits, add_bits};
@if(HDR) import package::astc::quick_hdr::{
    block_cem, is_constant, mode_row, reaches_black, round_endpoints, stored_word, void_extent,
};
@else import package::astc::quick_ldr::{
    block_cem, is_constant, mode_row, round_endpoints, stored_word, void_extent,
};

// The grid: its weights in a row, its rows in all slices, and all its weights.
const GRID_WIDTH: i32 = constants::GRID_WIDTH;
const GRID_ROWS: i32 = constants::GRID_ROWS;
const GRID_WEIGHTS: i32 = constants::GRID_WEIGHTS;

// The filter, in 64ths. For each weight of a row, what it takes from each texel, filled up to ROW_VECTORS
// times four. And in the tables, for each row of texels, what each row of weights takes from it, as signed
// bytes in four words.
const ROW_VECTORS: i32 = constants::ROW_VECTORS;
const TAPS: array<i32, GRID_WIDTH * ROW_VECTORS * 4> = constants::ROW_FILTER;
const COLUMN_FILTER_AT: u32 = constants::COLUMN_FILTER_AT;

const ROWS = u32(TEXELS / BLOCK_WIDTH);

struct Survey {
    moments: Moments,
    bits: CommonBits,
    // The least word of red, green and blue.
    darkest: u32,
}

struct BlockLine {
    // The mean colour, in 16ths.
    mean: Vector,
    projector: Vector,
    // The mean's projection, rounded down, and how the colour changes with the projection.
    center: f32,
    slopes: Vector,
}

fn add_word(survey: ptr<function, Survey>, word: u32) {
    var moments = (*survey).moments;
    add_color(&moments, Vector(bytes_of(word)));
    *survey = Survey(moments, add_bits((*survey).bits, word), min((*survey).darkest, word & 0xffffffu));
}

fn survey_block() -> Survey {
    var survey = Survey(Moments(f32(TEXELS), Vector(), Products()), CommonBits(0xffffffffu, 0u), 1u);
    @at_least_once for (var row = 0u; row < ROWS; row++) {
        @unroll for (var x = 0u; x < BLOCK_WIDTH; x++) {
            add_word(&survey, stored_word(x, row));
        }
    }
    return survey;
}

fn per_texel(sums: Vector) -> Vector {
    const COUNT = f32(TEXELS);
    return Vector(floor_quotient(sums.r, COUNT), floor_quotient(sums.g, COUNT), floor_quotient(sums.b, COUNT), floor_quotient(sums.a, COUNT));
}

fn block_line(moments: Moments) -> BlockLine {
    // The covariance times the count. Taking it about the whole mean first keeps each term under 2^24.
    let sum = moments.sum;
    let whole = per_texel(sum);
    let rest = sum - whole * moments.count;
    let matrix = Products(
        moments.products.squares - whole * sum - rest * whole - per_texel(rest * rest),
        moments.products.neighbours - whole * sum.gbar - rest * whole.gbar - per_texel(rest * rest.gbar),
        moments.products.opposites - whole.rg * sum.ba - rest.rg * whole.ba - per_texel(rest * rest.barg).xy,
    );
    let projector = main_axis(weigh_covariance(matrix)).projector;
    // The colours' regression on the projection is one more step of the power method.
    let short = floor_products(matrix, normalizer(max(total_of(matrix.squares), 1.0), 11u));
    var slopes = Vector();
    @unroll for (var c = 0u; c < 4u; c++) {
        slopes[c] = dot(column_of(short, c), projector);
    }
    let inverse = reciprocal(max(dot(slopes, projector), 1.0));
    @unroll for (var c = 0u; c < 4u; c++) {
        slopes[c] = short_product(slopes[c], inverse);
    }
    let mean = whole * 16.0 + per_texel(rest * 16.0 + floor(moments.count * 0.5));
    return BlockLine(mean, projector, floor(dot(mean, projector) / 16.0), slopes);
}

// The projections of four texels of a row about the mean, and 0 past its end.
fn project_four(line: BlockLine, first: u32, row: u32) -> Vector {
    var projections = Vector();
    @unroll for (var x = 0u; x < 4u; x++) {
        if first + x < u32(BLOCK_WIDTH) {
            projections[x] = dot(Vector(bytes_of(stored_word(first + x, row))), line.projector) - line.center;
        }
    }
    return projections;
}

// What each weight of a row would be for this row of texels alone. A projection has 15 bits, and the whole
// filter multiplies it by at most 8.
fn filter_row(line: BlockLine, row: u32) -> array<f32, GRID_WIDTH> {
    var sums = array<f32, GRID_WIDTH>();
    @unroll for (var k = 0; k < ROW_VECTORS; k++) {
        let four = project_four(line, u32(4 * k), row);
        @unroll for (var i = 0; i < GRID_WIDTH; i++) {
            const n = 4 * (i * ROW_VECTORS + k);
            sums[i] += dot(four, Vector(vec4(TAPS[n], TAPS[n + 1], TAPS[n + 2], TAPS[n + 3])));
        }
    }
    @unroll for (var i = 0; i < GRID_WIDTH; i++) {
        sums[i] = floor(sums[i] / 64.0);
    }
    return sums;
}

// The grid's weights as projections about the mean, in 64ths.
fn filter_block(line: BlockLine) -> Weights {
    var grid = Weights();
    @at_least_once for (var row = 0u; row < ROWS; row++) {
        let sums = filter_row(line, row);
        @unroll for (var j = 0u; j < GRID_ROWS; j++) {
            let tap = f32(bitcast<i32>(tables[COLUMN_FILTER_AT + 4u * row + j / 4u] << (24u - j % 4u * 8u)) >> 24u);
            const first = i32(j) * GRID_WIDTH;
            @unroll for (var i = 0; i < GRID_WIDTH; i++) {
                grid[first + i] += tap * sums[i];
            }
        }
    }
    return grid;
}

fn widen(range: vec2<f32>, weight: f32) -> vec2<f32> {
    return vec2(min(range.x, weight), max(range.y, weight));
}

// Takes a projection to a place from 0 to 255 in the range of the grid's weights.
struct Placement {
    least: f32,
    // It has 6 bits, and a projection 18.
    scale: f32,
}

fn place_of(placement: Placement, projection: f32) -> f32 {
    return floor((projection - placement.least) * placement.scale);
}

// Turns one weight into its place, and adds the index that a range fit gives it.
fn add_weight(sums: ptr<function, Sums>, weight: f32, placement: Placement, index_scale: f32) -> f32 {
    let place = place_of(placement, floor(weight / 64.0));
    let index = floor(place * index_scale + 0.375);
    (*sums).colors.x += place;
    (*sums).total += index;
    (*sums).squares += index * index;
    (*sums).products.x += place * index;
    return place;
}

fn color_at(line: BlockLine, placement: Placement, place: f32) -> Vector {
    let projection = floor(short_product(place, reciprocal(placement.scale))) + placement.least;
    var color = line.mean;
    @unroll for (var c = 0; c < 4; c++) {
        color[c] += floor(clamp(short_product(line.slopes[c], projection) * 16.0, -8192.0, 8192.0));
    }
    return clamp(color, Vector(), Vector(4080.0)) / 16.0;
}

// An endpoint within half a step of black becomes black.
fn pin_black(end: Vector, other: Vector, steps: f32, has_black: bool) -> Vector {
    let is_near = total_of(Vector(end.rgb, 0.0)) * (2.0 * steps + 1.0) < total_of(Vector(other.rgb, 0.0));
    return select(end, Vector(0.0, 0.0, 0.0, end.a), has_black & is_near);
}

fn encode_grid() -> vec4<u32> {
    let survey = survey_block();
    let cem = block_cem(survey.bits, survey.moments);
    let line = block_line(survey.moments);
    var grid = filter_block(line);
    var range = vec2(grid[0]);
    @unroll for (var n = 1; n < GRID_WEIGHTS; n++) {
        range = widen(range, grid[n]);
    }
    range = floor(range / 64.0);
    let placement = Placement(range.x, leading_bits(255.0 * reciprocal(max(range.y - range.x, 16.0)), 6u));

    let mode = instant_mode(mode_row(cem));
    let steps = f32(weight_steps(mode));
    let index_scale = nearest_bits((steps + 0.25) * reciprocal(max(place_of(placement, range.y), 1.0)), 11u);
    var sums = Sums(f32(GRID_WEIGHTS), Vector(), 0.0, 0.0, Vector());
    @unroll for (var n = 0; n < GRID_WEIGHTS; n++) {
        grid[n] = add_weight(&sums, grid[n], placement, index_scale);
    }
    let places = least_squares(sums, steps);
    let low = color_at(line, placement, places.low.x);
    let high = color_at(line, placement, places.high.x);
    @if(HDR) let has_black = (survey.darkest == 0u) & reaches_black();
    @else let has_black = survey.darkest == 0u;
    let ideal = IdealLine(pin_black(low, high, steps, has_black), pin_black(high, low, steps, has_black), places.compensation);
    let ends = round_endpoints(ideal, mode, cem);

    // The weights run between the places of the endpoints as they decode.
    let projections = vec2(dot(ends.low, line.projector), dot(ends.high, line.projector)) - line.center;
    let at = clamp(vec2(place_of(placement, projections.x), place_of(placement, projections.y)), vec2(-2048.0), vec2(2048.0));
    let scale = nearest_bits(steps * reciprocal(max(abs(at.y - at.x), 1.0)), 10u) * sign(at.y - at.x);
    let bias = 0.5 - at.x * scale;
    @unroll for (var n = 0; n < GRID_WEIGHTS; n++) {
        grid[n] = floor(clamp(grid[n] * scale + bias, 0.0, steps));
    }
    return select(pack_line(mode, cem, ends.codes, grid), void_extent(survey.bits), is_constant(survey.bits));
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    begin_block(group, thread);
    start_block();
    store_block(encode_grid());
    end_block(thread);
}
