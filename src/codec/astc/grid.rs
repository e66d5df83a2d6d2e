//! Between a grid's points and the texels: infill one way, and the texels' wishes the other.

use super::{line::root_of, work::Work};
use crate::{
    codec::common::math::quotient,
    simd::{Int, Mask, Simd, simd},
};

/// Fetches the rows of each block's grid, which the shader reads in place.
#[simd]
pub(super) fn load_grid<S: Simd>(work: &mut Work<S>, grid: Int<S>, full: Mask<S>) {
    let (tables, grids) = (work.twin.tables, &work.twin.tables.grids);
    work.full = !(!full).any();
    work.places.clear();
    if work.full {
        work.places.extend(&grids.places);
        for point in &mut work.points {
            point[0] = Int::splat(work.simd, 16);
        }
        return;
    }
    for t in 0..work.texels.len() {
        work.taps[t] = work.table(grid * tables.texels + (grids.taps + t as i32));
    }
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

/// The shares of a texel's four points in 16ths, and their places.
#[inline(always)]
fn taps_of<S: Simd>(work: &Work<S>, t: usize) -> ([Int<S>; 4], [Int<S>; 4]) {
    let (word, [_, row, slice]) = (work.taps[t], work.twin.tables.strides());
    let first = word & 255;
    let shares = [(word >> 8) & 31, (word >> 13) & 31, (word >> 18) & 31];
    let shares = [shares[0], shares[1], shares[2], -shares[0] - shares[1] - shares[2] + 16];
    if work.twin.tables.axes() == 2 {
        return (shares, [first, first + 1, first + row, first + (row + 1)]);
    }
    let (strides, last) = (work.int(1 | row << 8 | slice << 16), first + (1 + row + slice));
    let steps = [root_of(strides, (word >> 23) & 3), root_of(strides, word >> 25)];
    (shares, [first, first + steps[0], last - steps[1], last])
}

/// Gives each texel its weights, both planes at once.
#[simd]
pub(super) fn infill<S: Simd>(work: &mut Work<S>) {
    let texels = work.texels.len();
    if work.full {
        return work.infill.copy_from_slice(&work.weights[..texels]);
    }
    for t in 0..texels {
        let (shares, places) = taps_of(work, t);
        let mut sum = work.int(0x8_0008);
        for tap in 0..4 {
            if shares[tap].gt(0).any() {
                sum += places[tap].pick(&work.weights) * shares[tap];
            }
        }
        work.infill[t] = (sum >> 4) & 0x7f_007f;
    }
}

/// How much a texel's weight matters: the square of its part's relative length.
#[inline(always)]
fn importance<S: Simd>(work: &Work<S>, roots: Int<S>, t: usize) -> Int<S> {
    let root = root_of(roots, work.labels[t]);
    root * root
}

/// Makes each pull the sum of its texels' shares of their importance, or of that times their wishes
/// in a plane.
#[simd]
fn spread<S: Simd>(work: &mut Work<S>, roots: Int<S>, plane: Option<usize>) {
    work.pulls.fill(Int::splat(work.simd, 0));
    for t in 0..work.texels.len() {
        let mut value = importance(work, roots, t);
        if let Some(plane) = plane {
            value *= work.wishes[plane][t];
        }
        if work.full {
            work.pulls[t] = value * 16;
            continue;
        }
        let (shares, places) = taps_of(work, t);
        for tap in 0..4 {
            if shares[tap].gt(0).any() {
                places[tap].add_to(&mut work.pulls, shares[tap] * value);
            }
        }
    }
}

/// Sums how much each point's texels matter.
#[simd]
pub(super) fn weigh_points<S: Simd>(work: &mut Work<S>, roots: Int<S>, is_split: bool) {
    if is_split {
        spread(work, roots, None);
        return std::mem::swap(&mut work.pulls, &mut work.masses);
    }
    for &place in &work.places {
        work.masses[place] = work.points[place][0] * importance(work, roots, 0);
    }
}

/// Makes each point's pull the weighted mean of its texels' wishes.
#[simd]
pub(super) fn gather_wishes<S: Simd>(work: &mut Work<S>, roots: Int<S>, plane: usize) {
    spread(work, roots, Some(plane));
    for &place in &work.places {
        let mass = work.masses[place].max(1);
        work.pulls[place] = quotient(work.pulls[place] + mass * 2048 + (mass >> 1), mass) - 2048;
    }
}
