//! The principal axis of a block's colours, by the power method.
//!
//! Any single start vector can be orthogonal to the answer, and then the method never finds it.
//! So it runs from every basis vector at once, by squaring the covariance matrix: three squarings
//! are eight iterations. The column that grew most started at least 1/√N along the answer.
//!
//! With channel weights W, the axis is the main eigenvector of CW, and colours are ordered by
//! their dot product with W times that. Every power CWC…WC is symmetric.

use super::math::excess_bits;
use crate::simd::{Components, Ints, Operand, Simd, select};

/// A symmetric matrix.
pub(crate) type Matrix<S, const N: usize> = [Ints<S, N>; N];

/// Scales a matrix to 11 bits, so that a weighted product of two rows fits. No entry of a
/// covariance matrix is larger than the largest on its diagonal.
#[inline(always)]
fn shrink_matrix<S: Simd, const N: usize>(mut matrix: Matrix<S, N>) -> Matrix<S, N> {
    let mut largest = matrix[0][0];
    for i in 1..N {
        largest = largest.max(matrix[i][i]);
    }
    let shift = excess_bits(largest, 11);
    for i in 0..N {
        matrix[i] = matrix[i] >> shift;
    }
    matrix
}

#[inline(always)]
fn square_matrix<S: Simd, const N: usize>(
    matrix: Matrix<S, N>,
    weights: impl Components<Component: Operand<S>>,
) -> Matrix<S, N> {
    let mut square = matrix;
    for i in 0..N {
        let weighted = matrix[i] * weights;
        for j in i..N {
            square[i][j] = weighted.dot(matrix[j]);
            square[j][i] = square[i][j];
        }
    }
    shrink_matrix(square)
}

/// The vector whose dot product orders colours along the axis, in 10 bits and a sign, after
/// 2^`squarings` iterations. It is zero if the colours are all the same.
#[inline(always)]
pub(crate) fn principal_axis<S: Simd, const N: usize>(
    covariance: Matrix<S, N>,
    weights: impl Components<Component: Operand<S>>,
    squarings: i32,
) -> Ints<S, N> {
    let mut power = shrink_matrix(covariance);
    for _ in 0..squarings {
        power = square_matrix(power, weights);
    }
    let mut column = power[0];
    let mut growth = power[0][0] * weights.component(0);
    for i in 1..N {
        let grown = power[i][i] * weights.component(i);
        column = select(column, power[i], grown.gt(growth));
        growth = growth.max(grown);
    }
    ordering_vector(column, weights)
}

/// The vector whose dot product orders colours along `direction`, in 10 bits and a sign.
#[inline(always)]
pub(crate) fn ordering_vector<S: Simd, const N: usize>(
    direction: Ints<S, N>,
    weights: impl Components<Component: Operand<S>>,
) -> Ints<S, N> {
    let weighted = direction * weights;
    weighted >> excess_bits(weighted.abs().largest(), 10)
}
