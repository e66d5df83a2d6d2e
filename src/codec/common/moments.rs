//! Sums and sums of products over some texels, and the variances that follow from them.

use super::{
    divide::{divide, divide_each},
    math::excess_bits,
    scales::{ESTIMATE_BITS, SCATTER_DROPPED_BITS},
};
use crate::simd::{Int, Ints, Mask, Simd, select, simd};

pub(crate) type Matrix<S, const N: usize> = [Ints<S, N>; N];
pub(crate) type Color<S> = Ints<S, 4>;

/// A set of texels has two bits for each, as a partition's pattern does, and the low one says
/// whether the texel is a member.
pub(crate) const ALL_MEMBERS: i32 = 0x5555_5555;

#[derive(Clone, Copy)]
pub(crate) struct Moments<S: Simd> {
    pub count: Int<S>,
    pub sum: Color<S>,
    /// Each channel times itself, times the next channel round, and times the one after that.
    pub squares: Color<S>,
    pub neighbours: Color<S>,
    pub opposites: Ints<S, 2>,
}

/// The texels of one subset. `pattern` has each texel's subset in two bits.
#[inline(always)]
pub(crate) fn subset_members<S: Simd>(partition: Int<S>, subset: i32) -> Int<S> {
    let other = partition ^ ALL_MEMBERS.wrapping_mul(subset);
    ((other | other >> 1) & ALL_MEMBERS) ^ ALL_MEMBERS
}

#[inline(always)]
pub(crate) fn is_member<S: Simd>(members: Int<S>, texel: usize) -> Mask<S> {
    (members & (1 << (2 * texel))).ne(0)
}

#[inline(always)]
fn add_color<S: Simd>(moments: &mut Moments<S>, color: Color<S>) {
    let [red, green, blue, alpha] = color.0;
    moments.sum += color;
    moments.squares += color * color;
    moments.neighbours += color * Ints([green, blue, alpha, red]);
    moments.opposites += Ints([red * blue, green * alpha]);
}

#[simd]
pub(crate) fn moments_of<S: Simd>(simd: S, colors: &[Color<S>; 16], members: Int<S>) -> Moments<S> {
    let zero = Color::zero(simd);
    let mut moments = Moments {
        count: members.count_ones(),
        sum: zero,
        squares: zero,
        neighbours: zero,
        opposites: Ints::zero(simd),
    };
    let shared = members.elements()[0];
    if members.ne(shared).any() {
        for t in 0..16 {
            add_color(&mut moments, select(zero, colors[t], is_member(members, t)));
        }
        return moments;
    }
    // All blocks have the same members, so the other texels need no visit.
    let mut left = shared;
    while left != 0 {
        add_color(&mut moments, colors[left.trailing_zeros() as usize / 2]);
        left &= left - 1;
    }
    moments
}

/// The moments of the texels that are not in `subset`.
#[inline(always)]
pub(crate) fn without<S: Simd>(whole: &Moments<S>, subset: &Moments<S>) -> Moments<S> {
    Moments {
        count: whole.count - subset.count,
        sum: whole.sum - subset.sum,
        squares: whole.squares - subset.squares,
        neighbours: whole.neighbours - subset.neighbours,
        opposites: whole.opposites - subset.opposites,
    }
}

/// The covariance matrix, times the count squared.
#[inline(always)]
pub(crate) fn covariance<S: Simd>(moments: &Moments<S>) -> Matrix<S, 4> {
    let [red, green, blue, alpha] = moments.sum.0;
    let same = moments.squares * moments.count - moments.sum * moments.sum;
    let next = moments.neighbours * moments.count - moments.sum * Ints([green, blue, alpha, red]);
    let far = moments.opposites * moments.count - Ints([red * blue, green * alpha]);
    [
        Ints([same[0], next[0], far[0], next[3]]),
        Ints([next[0], same[1], next[1], far[1]]),
        Ints([far[0], next[1], same[2], next[2]]),
        Ints([next[3], far[1], next[2], same[3]]),
    ]
}

/// Clears the rows and columns of the channels that have no weight.
#[inline(always)]
pub(crate) fn only_weighted<S: Simd>(mut matrix: Matrix<S, 4>, weights: Color<S>) -> Matrix<S, 4> {
    for i in 0..4 {
        for j in 0..4 {
            matrix[i][j] = (weights[i].ne(0) & weights[j].ne(0)).then(matrix[i][j]);
        }
    }
    matrix
}

#[inline(always)]
pub(crate) fn trace<S: Simd>(matrix: &Matrix<S, 4>) -> Int<S> {
    matrix[0][0] + matrix[1][1] + matrix[2][2] + matrix[3][3]
}

/// The largest eigenvalue, nearly, and a direction near its eigenvector in 10 bits.
///
/// With v the column of the widest channel, |Cv|² over v·Cv is three steps of the power method.
#[inline(always)]
pub(crate) fn main_variance<S: Simd>(matrix: &Matrix<S, 4>) -> (Int<S>, Color<S>) {
    let (mut column, mut widest) = (matrix[0], matrix[0][0]);
    for c in 1..4 {
        column = select(column, matrix[c], matrix[c][c].gt(widest));
        widest = widest.max(matrix[c][c]);
    }
    column = column >> excess_bits(widest, 11);
    let first = excess_bits(widest, 17);
    let mut image = column;
    for c in 0..4 {
        image[c] = (matrix[c] >> first).dot(column);
    }
    let length = image.abs().largest();
    let second = excess_bits(length, 14);
    let short = image >> second;
    let variance = divide(short.dot(short), short.dot(column), first + second);
    (variance.min(trace(matrix)), image >> excess_bits(length, 10))
}

/// The sums of squared distances off the subsets' lines, and along them. Both have ESTIMATE_BITS
/// fraction bits, and the second then drops SCATTER_DROPPED_BITS. `whole` is the moments of all
/// texels, so the last subset's are what the others leave.
#[inline(always)]
pub(crate) fn partition_scatter<S: Simd>(
    colors: &[Color<S>; 16],
    whole: &Moments<S>,
    pattern: Int<S>,
    subsets: i32,
) -> Ints<S, 2> {
    let mut rest = *whole;
    let mut scatter = Ints::zero(pattern.simd());
    for subset in 1..=subsets {
        let mut moments = rest;
        if subset < subsets {
            moments = moments_of(pattern.simd(), colors, subset_members(pattern, subset));
            rest = without(&rest, &moments);
        }
        let matrix = covariance(&moments);
        let along = main_variance(&matrix).0;
        scatter += divide_each(
            Ints([trace(&matrix) - along, along >> SCATTER_DROPPED_BITS]),
            moments.count,
            ESTIMATE_BITS,
        );
    }
    scatter
}
