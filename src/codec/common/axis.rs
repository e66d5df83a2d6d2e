//! The principal axis of a block's colours, by the power method.
//!
//! Any single start vector can be orthogonal to the answer, and then the method never finds it.
//! So it runs from every basis vector at once, by squaring the covariance matrix: three squarings
//! are eight iterations. The column that grew most started at least 1/√N along the answer.
//!
//! Where channels count differently, each is first stretched by the root of its weight.

use super::exact::{floor_root, normalizer};
use crate::simd::{FloatComponents, Floats, Simd, select};

/// A symmetric matrix of whole numbers.
pub(crate) type Matrix<S, const N: usize> = [Floats<S, N>; N];

/// Scales a matrix to 10 bits, so that the product of two rows is exact. No entry of a covariance matrix
/// is larger than the largest on its diagonal, and there is a bit to spare for rounding.
#[inline(always)]
pub(crate) fn shrink_matrix<S: Simd, const N: usize>(mut matrix: Matrix<S, N>) -> Matrix<S, N> {
    let mut largest = matrix[0][0].max(1.0);
    for i in 1..N {
        largest = largest.max(matrix[i][i]);
    }
    let scale = normalizer(largest, 10);
    for i in 0..N {
        for j in i..N {
            matrix[i][j] = (matrix[i][j] * scale).floor();
            matrix[j][i] = matrix[i][j];
        }
    }
    matrix
}

#[inline(always)]
fn square_matrix<S: Simd, const N: usize>(matrix: Matrix<S, N>) -> Matrix<S, N> {
    let mut square = matrix;
    for i in 0..N {
        for j in i..N {
            square[i][j] = matrix[i].dot(matrix[j]);
            square[j][i] = square[i][j];
        }
    }
    square
}

/// The axis after 2^`squarings` iterations, as whole numbers within 2^10 of 0. It is zero if the colours
/// are all the same.
#[inline(always)]
pub(crate) fn principal_axis<S: Simd, const N: usize>(
    covariance: Matrix<S, N>,
    squarings: i32,
) -> Floats<S, N> {
    let mut power = covariance;
    for _ in 0..squarings {
        power = square_matrix(shrink_matrix(power));
    }
    let (mut column, mut growth) = (power[0], power[0][0]);
    for i in 1..N {
        column = select(column, power[i], power[i][i].gt(growth));
        growth = growth.max(power[i][i]);
    }
    (column * normalizer(growth.max(1.0), 10)).floor()
}

/// Clears the rows and columns of the channels that have no weight.
#[inline(always)]
pub(crate) fn masked_matrix<S: Simd, const N: usize>(
    mut matrix: Matrix<S, N>,
    weights: Floats<S, N>,
) -> Matrix<S, N> {
    let kept = weights.min(1.0);
    for i in 0..N {
        matrix[i] = matrix[i] * (kept * kept[i]);
    }
    matrix
}

/// The vector whose dot product orders colours along the axis, for whole weights up to 32.
#[inline(always)]
pub(crate) fn weighted_axis<S: Simd, const N: usize>(
    covariance: Matrix<S, N>,
    weights: Floats<S, N>,
    squarings: i32,
) -> Floats<S, N> {
    let mut stretched = shrink_matrix(masked_matrix(covariance, weights));
    // The product of two roots has 13 bits.
    let mut roots = weights;
    for i in 0..N {
        roots[i] = floor_root(weights[i] * 256.0);
    }
    for i in 0..N {
        stretched[i] = stretched[i] * (roots * roots[i]);
    }
    ordering_vector(principal_axis(stretched, squarings), roots)
}

/// The vector whose dot product orders colours along `direction`, as whole numbers within 2^10 of 0.
#[inline(always)]
pub(crate) fn ordering_vector<S: Simd, const N: usize>(
    direction: Floats<S, N>,
    weights: impl FloatComponents<S>,
) -> Floats<S, N> {
    let weighted = direction * weights;
    (weighted * normalizer(weighted.abs().largest().max(1.0), 10)).floor()
}
