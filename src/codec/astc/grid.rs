//! Between a grid's points and the texels: infill one way, and the texels' wishes the other.

use super::work::Work;
use crate::{
    codec::common::math::quotient,
    simd::{Int, Simd, select, simd},
};

/// Fetches the rows of each block's grid, which the shader reads in place.
#[simd]
pub(super) fn load_grid<S: Simd>(work: &mut Work<S>, grid: Int<S>) {
    let (tables, grids) = (work.twin.tables, &work.twin.tables.grids);
    for t in 0..work.texels.len() {
        work.taps[t] = work.table(grid * tables.texels + (grids.taps + t as i32));
    }
    work.places.clear();
    for &place in &grids.places {
        let row = (grid * tables.texels + place as i32) * grids.point_words + grids.points;
        work.points[place][0] = work.table(row);
        if work.points[place][0].gt(0).any() {
            work.places.push(place);
            for word in 1..grids.point_words {
                work.points[place][word as usize] = work.table(row + word);
            }
        }
    }
}

/// The places of a texel's four points, and their shares in 16ths.
#[inline(always)]
fn taps_of<S: Simd>(work: &Work<S>, t: usize) -> ([Int<S>; 4], [Int<S>; 4]) {
    let (word, [_, row, slice]) = (work.taps[t], work.twin.tables.strides());
    let first = word & 255;
    let shares = [(word >> 8) & 31, (word >> 13) & 31, (word >> 18) & 31];
    let shares = [shares[0], shares[1], shares[2], -shares[0] - shares[1] - shares[2] + 16];
    if work.twin.tables.axes() == 2 {
        return ([first, first + 1, first + row, first + (row + 1)], shares);
    }
    let (strides, last) = (work.int(1 | row << 8 | slice << 16), first + (1 + row + slice));
    let steps = [(strides >> ((word >> 23) & 3) * 8) & 255, (strides >> (word >> 25) * 8) & 255];
    ([first, first + steps[0], last - steps[1], last], shares)
}

/// Gives each texel its weights, both planes at once.
#[simd]
pub(super) fn infill<S: Simd>(work: &mut Work<S>) {
    for t in 0..work.texels.len() {
        let (places, shares) = taps_of(work, t);
        let mut sum = work.int(0x8_0008);
        for tap in 0..4 {
            sum += places[tap].pick(&work.weights) * shares[tap];
        }
        work.infill[t] = (sum >> 4) & 0x7f_007f;
    }
}

/// How much a texel's weight matters: the square of its part's relative length.
#[inline(always)]
fn importance<S: Simd>(work: &Work<S>, roots: Int<S>, t: usize) -> Int<S> {
    let root = (roots >> work.labels[t] * 8) & 255;
    root * root
}

/// Sums how much each point's texels matter.
#[simd]
pub(super) fn weigh_points<S: Simd>(work: &mut Work<S>, roots: Int<S>, split: bool) {
    if !split {
        for &place in &work.places {
            work.masses[place] = work.points[place][0] * importance(work, roots, 0);
        }
        return;
    }
    work.masses.fill(Int::splat(work.simd, 0));
    for t in 0..work.texels.len() {
        let ((places, shares), importance) = (taps_of(work, t), importance(work, roots, t));
        for tap in 0..4 {
            places[tap].add_to(&mut work.masses, shares[tap] * importance);
        }
    }
}

/// Makes each point's pull the weighted mean of its texels' wishes.
#[simd]
pub(super) fn gather_wishes<S: Simd>(work: &mut Work<S>, roots: Int<S>, plane: usize) {
    work.pulls.fill(Int::splat(work.simd, 0));
    for t in 0..work.texels.len() {
        let (places, shares) = taps_of(work, t);
        let wish = work.wishes[plane][t] * importance(work, roots, t);
        for tap in 0..4 {
            places[tap].add_to(&mut work.pulls, shares[tap] * wish);
        }
    }
    for &place in &work.places {
        let mass = work.masses[place].max(1);
        let pull = quotient(work.pulls[place] + mass * 2048 + (mass >> 1), mass) - 2048;
        work.pulls[place] = select(Int::splat(work.simd, 0), pull, work.points[place][0].gt(0));
    }
}
