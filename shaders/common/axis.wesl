// The principal axis of a block's colours, by the power method.
//
// Any single start vector can be orthogonal to the answer, and then the method never finds it.
// So it runs from every basis vector at once, by squaring the covariance matrix: three squarings
// are eight iterations. The column that grew most started at least 1/√N along the answer.
//
// Where channels count differently, each is first stretched by the root of its weight.

import package::common::color::{CHANNELS, Vector};
import package::common::exact::{floor_root, normalizer};

// The power method runs 2 to this power iterations. Each codec's preset sets it.
const SQUARINGS: i32 = constants::SQUARINGS;

// A symmetric matrix of whole numbers.
alias Matrix = array<Vector, CHANNELS>;

// Scales a matrix to 10 bits, so that the product of two rows is exact. No entry of a covariance matrix
// is larger than the largest on its diagonal, and there is a bit to spare for rounding.
fn shrink_matrix(matrix: Matrix) -> Matrix {
    var largest = 1.0;
    @unroll for (var i = 0; i < CHANNELS; i++) {
        largest = max(largest, matrix[i][i]);
    }
    let scale = normalizer(largest, 10u);
    var shrunk = Matrix();
    @unroll for (var i = 0; i < CHANNELS; i++) {
        shrunk[i] = floor(matrix[i] * scale);
    }
    return shrunk;
}

fn square_matrix(matrix: Matrix) -> Matrix {
    var square = matrix;
    @unroll for (var i = 0; i < CHANNELS; i++) {
        @unroll for (var j = i; j < CHANNELS; j++) {
            square[i][j] = dot(matrix[i], matrix[j]);
            square[j][i] = square[i][j];
        }
    }
    return square;
}

// The axis after 2^SQUARINGS iterations, as whole numbers within 2^10 of 0. It is zero if the colours
// are all the same.
fn principal_axis(covariance: Matrix) -> Vector {
    var power = covariance;
    @unroll for (var n = 0; n < SQUARINGS; n++) {
        power = square_matrix(shrink_matrix(power));
    }
    var column = power[0];
    var growth = power[0][0];
    @unroll for (var i = 1; i < CHANNELS; i++) {
        column = select(column, power[i], power[i][i] > growth);
        growth = max(growth, power[i][i]);
    }
    return floor(column * normalizer(max(growth, 1.0), 10u));
}

// Clears the rows and columns of the channels that have no weight.
fn masked_matrix(matrix: Matrix, weights: Vector) -> Matrix {
    let kept = min(weights, Vector(1.0));
    var cleared = Matrix();
    @unroll for (var i = 0; i < CHANNELS; i++) {
        cleared[i] = matrix[i] * (kept * kept[i]);
    }
    return cleared;
}

// The vector whose dot product orders colours along the axis, for whole weights up to 32.
fn weighted_axis(covariance: Matrix, weights: Vector) -> Vector {
    var stretched = shrink_matrix(masked_matrix(covariance, weights));
    // The product of two roots has 13 bits.
    var roots = Vector();
    @unroll for (var i = 0; i < CHANNELS; i++) {
        roots[i] = floor_root(256.0 * weights[i]);
    }
    @unroll for (var i = 0; i < CHANNELS; i++) {
        stretched[i] *= roots * roots[i];
    }
    return ordering_vector(principal_axis(stretched), roots);
}

// The vector whose dot product orders colours along `direction`, as whole numbers within 2^10 of 0.
fn ordering_vector(direction: Vector, weights: Vector) -> Vector {
    let weighted = direction * weights;
    var largest = 1.0;
    @unroll for (var i = 0; i < CHANNELS; i++) {
        largest = max(largest, abs(weighted[i]));
    }
    return floor(weighted * normalizer(largest, 10u));
}
