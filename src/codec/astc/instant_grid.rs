//! ASTC `instant` at every footprint but 4×4: one line, one grid of weights, and no search.
//!
//! The texels do not fit the registers, so they are read twice, a row at a time: for their axis, and then to
//! filter their projections on it down to the grid. The filter is that of least squares along each axis of
//! the block. The line's ends are then fitted to the grid's weights, as those of 4×4 are to its texels.

use super::{
    quick::Batch,
    quick_hdr::reaches_black,
    quick_modes::{instant_mode, weight_steps},
    quick_pack::{MAX_WEIGHTS, pack_line},
};
use crate::{
    codec::{
        common::exact::{
            floor_quotient, leading_bits, nearest_bits, normalizer, reciprocal, short_product,
        },
        quick::{
            fit::{IdealLine, Sums, least_squares},
            scatter::{
                Moments, Products, add_color, column_of, floor_products, main_axis, total_of,
                weigh_covariance,
            },
            texels::{CommonBits, Vector, add_bits, channel_scales, texel_color},
        },
    },
    simd::{Float, Int, Mask, Simd, select, simd},
};

/// The most texels in a row of a block, and the most weights in a row of its grid.
const MAX_WIDTH: usize = 12;
const MAX_GRID_WIDTH: usize = 6;

struct Survey<S: Simd> {
    moments: Moments<S>,
    bits: CommonBits<S>,
    /// The least word of red, green and blue.
    darkest: Int<S>,
}

struct BlockLine<S: Simd> {
    /// The mean colour, in 16ths.
    mean: Vector<S>,
    projector: Vector<S>,
    /// The mean's projection, rounded down, and how the colour changes with the projection.
    center: Float<S>,
    slopes: Vector<S>,
}

#[inline(always)]
fn add_word<S: Simd>(survey: &mut Survey<S>, word: Int<S>) {
    add_color(&mut survey.moments, texel_color(word));
    survey.bits = add_bits(survey.bits, word);
    survey.darkest = survey.darkest.min(word & 0xff_ffff);
}

#[inline(always)]
fn survey_block<S: Simd>(simd: S, words: &[Int<S>]) -> Survey<S> {
    let moments = Moments::empty(Float::splat(simd, words.len() as f32));
    let bits = CommonBits { in_all: words[0], in_any: words[0] };
    let mut survey = Survey { moments, bits, darkest: Int::splat(simd, 1) };
    for &word in words {
        add_word(&mut survey, word);
    }
    survey
}

#[inline(always)]
fn per_texel<S: Simd>(mut sums: Vector<S>, count: Float<S>) -> Vector<S> {
    for c in 0..4 {
        sums[c] = floor_quotient(sums[c], count);
    }
    sums
}

#[inline(always)]
fn block_line<S: Simd>(moments: &Moments<S>, scales: Option<[f32; 4]>) -> BlockLine<S> {
    // The covariance times the count. Taking it about the whole mean first keeps each term under 2^24.
    let Moments { count, sum, products } = *moments;
    let whole = per_texel(sum, count);
    let rest = sum - whole * count;
    let matrix = Products {
        squares: products.squares - whole * sum - rest * whole - per_texel(rest * rest, count),
        neighbours: products.neighbours
            - whole * sum.gbar()
            - rest * whole.gbar()
            - per_texel(rest * rest.gbar(), count),
        opposites: products.opposites
            - whole.rg() * sum.ba()
            - rest.rg() * whole.ba()
            - per_texel(rest * rest.gbar().gbar(), count).rg(),
    };
    let projector = main_axis(&weigh_covariance(matrix, scales), scales).projector;
    // The colours' regression on the projection is one more step of the power method.
    let short = floor_products(matrix, normalizer(total_of(matrix.squares).max(1.0), 11));
    let mut slopes = projector;
    for c in 0..4 {
        slopes[c] = column_of(&short, c).dot(projector);
    }
    let inverse = reciprocal(slopes.dot(projector).max(1.0));
    for c in 0..4 {
        slopes[c] = short_product(slopes[c], inverse);
    }
    let mean = whole * 16.0 + per_texel(rest * 16.0 + (count * 0.5).floor(), count);
    BlockLine { mean, projector, center: (mean.dot(projector) * (1.0 / 16.0)).floor(), slopes }
}

/// What each weight of a row would be for this row of texels alone. A projection has 15 bits, and the whole
/// filter multiplies it by at most 8.
#[inline(always)]
fn filter_row<S: Simd>(
    line: &BlockLine<S>,
    row: &[Int<S>],
    filter: &[i32],
) -> [Float<S>; MAX_GRID_WIDTH] {
    let zero = Float::splat(line.center.simd(), 0.0);
    let mut projections = [zero; MAX_WIDTH];
    for (projection, &word) in projections.iter_mut().zip(row) {
        *projection = texel_color(word).dot_add(line.projector, -line.center);
    }
    let mut sums = [zero; MAX_GRID_WIDTH];
    for (sum, taps) in sums.iter_mut().zip(filter.chunks(row.len().next_multiple_of(4))) {
        for (projection, &tap) in projections[..row.len()].iter().zip(taps) {
            *sum = projection.mul_add(tap as f32, *sum);
        }
        *sum = (*sum * (1.0 / 64.0)).floor();
    }
    sums
}

/// The grid's weights as projections about the mean, in 64ths.
#[inline(always)]
fn filter_block<S: Simd>(
    batch: &Batch<S>,
    line: &BlockLine<S>,
    words: &[Int<S>],
    grid: &mut [Float<S>],
) {
    let (tables, quick) = (batch.twin.tables, &batch.twin.tables.quick);
    for (row, words) in (0..).zip(words.chunks(tables.size[0] as usize)) {
        let sums = filter_row(line, words, &quick.row_filter);
        for (j, weights) in (0..).zip(grid.chunks_mut(quick.grid[0] as usize)) {
            let tap = (tables.word(quick.column_filter_at + 4 * row + j / 4) << (24 - j % 4 * 8)
                >> 24) as f32;
            for (weight, sum) in weights.iter_mut().zip(&sums) {
                *weight = sum.mul_add(tap, *weight);
            }
        }
    }
}

#[inline(always)]
fn widen<S: Simd>(range: [Float<S>; 2], weight: Float<S>) -> [Float<S>; 2] {
    [range[0].min(weight), range[1].max(weight)]
}

/// Takes a projection to a place from 0 to 255 in the range of the grid's weights.
#[derive(Clone, Copy)]
struct Placement<S: Simd> {
    least: Float<S>,
    /// It has 6 bits, and a projection 18.
    scale: Float<S>,
}

#[inline(always)]
fn place_of<S: Simd>(placement: Placement<S>, projection: Float<S>) -> Float<S> {
    ((projection - placement.least) * placement.scale).floor()
}

/// Turns one weight into its place, and adds the index that a range fit gives it.
#[inline(always)]
fn add_weight<S: Simd>(
    sums: &mut Sums<S>,
    weight: Float<S>,
    placement: Placement<S>,
    index_scale: Float<S>,
) -> Float<S> {
    let place = place_of(placement, (weight * (1.0 / 64.0)).floor());
    let index = place.mul_add(index_scale, 0.375).floor();
    sums.colors[0] += place;
    sums.total += index;
    sums.squares = index.mul_add(index, sums.squares);
    sums.products[0] = place.mul_add(index, sums.products[0]);
    place
}

#[inline(always)]
fn color_at<S: Simd>(line: &BlockLine<S>, placement: Placement<S>, place: Float<S>) -> Vector<S> {
    let projection = short_product(place, reciprocal(placement.scale)).floor() + placement.least;
    let mut color = line.mean;
    for c in 0..4 {
        color[c] +=
            (short_product(line.slopes[c], projection) * 16.0).clamp(-8192.0, 8192.0).floor();
    }
    color.clamp(0.0, 4080.0) * (1.0 / 16.0)
}

/// An endpoint within half a step of black becomes black.
#[inline(always)]
fn pin_black<S: Simd>(
    end: Vector<S>,
    other: Vector<S>,
    steps: Float<S>,
    has_black: Mask<S>,
) -> Vector<S> {
    const RGB: [f32; 4] = [1.0, 1.0, 1.0, 0.0];
    let is_near = (end.dot(RGB) * steps.mul_add(2.0, 1.0)).lt(other.dot(RGB));
    select(end, end * [0.0, 0.0, 0.0, 1.0], has_black & is_near)
}

#[simd]
pub(super) fn encode_grid<S: Simd>(batch: &Batch<S>, words: &[Int<S>]) -> [Int<S>; 4] {
    let survey = survey_block(batch.simd, words);
    let cem = batch.block_cem(survey.bits, &survey.moments);
    let line = block_line(&survey.moments, channel_scales(batch.twin.error_shares));
    let (zero, count) =
        (Vector::zero(batch.simd), batch.twin.tables.quick.grid.iter().product::<i32>() as usize);
    let mut weights = [zero[0]; MAX_WEIGHTS];
    let grid = &mut weights[..count];
    filter_block(batch, &line, words, grid);
    let mut range = [grid[0]; 2];
    for &weight in &*grid {
        range = widen(range, weight);
    }
    let (least, most) = ((range[0] * (1.0 / 64.0)).floor(), (range[1] * (1.0 / 64.0)).floor());
    let placement =
        Placement { least, scale: leading_bits(reciprocal((most - least).max(16.0)) * 255.0, 6) };

    let mode = instant_mode(batch, batch.mode_row(cem));
    let steps = weight_steps(mode).to_float();
    let index_scale =
        nearest_bits((steps + 0.25) * reciprocal(place_of(placement, most).max(1.0)), 11);
    let mut sums = Sums {
        count: zero[0] + count as f32,
        colors: zero,
        total: zero[0],
        squares: zero[0],
        products: zero,
    };
    for weight in &mut *grid {
        *weight = add_weight(&mut sums, *weight, placement, index_scale);
    }
    let places = least_squares(&sums, steps);
    let (low, high) =
        (color_at(&line, placement, places.low[0]), color_at(&line, placement, places.high[0]));
    let has_black = match &batch.hdr_range {
        Some(range) => survey.darkest.eq(0) & reaches_black(range),
        None => survey.darkest.eq(0),
    };
    let ideal = IdealLine {
        low: pin_black(low, high, steps, has_black),
        high: pin_black(high, low, steps, has_black),
        compensation: places.compensation,
    };
    let ends = batch.round_endpoints(&ideal, mode, cem);

    // The weights run between the places of the endpoints as they decode.
    let start =
        place_of(placement, ends.low.dot(line.projector) - line.center).clamp(-2048.0, 2048.0);
    let span = place_of(placement, ends.high.dot(line.projector) - line.center)
        .clamp(-2048.0, 2048.0)
        - start;
    let scale = nearest_bits(steps * reciprocal(span.abs().max(1.0)), 10) * span.clamp(-1.0, 1.0);
    let bias = -(start * scale) + 0.5;
    for weight in grid {
        *weight = weight.mul_add(scale, bias).clamp(0.0, steps).floor();
    }
    let block = pack_line(batch, mode, cem, ends.codes, &weights[..count.next_multiple_of(5)]);
    select(block, batch.void_extent(survey.bits), batch.is_constant(survey.bits))
}
