//! Sums and sums of products over some texels, and the variances that follow from them.

use super::{
    axis::Matrix,
    exact::{inverse_power, normalizer, rough_quotient},
};
use crate::simd::{Float, Floats, Int, Mask, Simd};

/// A set of texels has two bits for each, as a partition's pattern does, and the low one says
/// whether the texel is a member.
pub(crate) const ALL_MEMBERS: i32 = 0x5555_5555;

/// They are exact for 16 colours of up to 10 bits.
#[derive(Clone, Copy)]
pub(crate) struct Moments<S: Simd, const N: usize> {
    pub count: Float<S>,
    pub sum: Floats<S, N>,
    /// Each channel times itself and each later channel. The rest is 0.
    pub products: Matrix<S, N>,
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

/// The moments of `members` before their colours are added.
#[inline(always)]
pub(crate) fn new_moments<S: Simd, const N: usize>(members: Int<S>) -> Moments<S, N> {
    let zero = Floats::zero(members.simd());
    Moments { count: members.count_ones().to_float(), sum: zero, products: [zero; N] }
}

#[inline(always)]
pub(crate) fn add_color<S: Simd, const N: usize>(moments: &mut Moments<S, N>, color: Floats<S, N>) {
    moments.sum += color;
    for i in 0..N {
        for j in i..N {
            moments.products[i][j] = color[i].mul_add(color[j], moments.products[i][j]);
        }
    }
}

impl<S: Simd, const N: usize> Moments<S, N> {
    /// The moments of the `members` of `colors`.
    #[inline(always)]
    pub(crate) fn of(colors: &[Floats<S, N>; 16], members: Int<S>) -> Self {
        let mut moments = new_moments(members);
        let shared = members.elements()[0];
        if members.ne(shared).any() {
            for t in 0..16 {
                add_color(&mut moments, colors[t] * is_member(members, t).then_float(1.0));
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
}

/// The moments of the texels that are not in `subset`.
#[inline(always)]
pub(crate) fn without<S: Simd, const N: usize>(
    whole: &Moments<S, N>,
    subset: &Moments<S, N>,
) -> Moments<S, N> {
    let mut products = whole.products;
    for i in 0..N {
        for j in i..N {
            products[i][j] -= subset.products[i][j];
        }
    }
    Moments { count: whole.count - subset.count, sum: whole.sum - subset.sum, products }
}

/// The covariance matrix, times the count squared. The colours are bytes, so each term is under 2^24.
#[inline(always)]
pub(crate) fn covariance<S: Simd, const N: usize>(moments: &Moments<S, N>) -> Matrix<S, N> {
    let Moments { count, sum, products: mut matrix } = *moments;
    for i in 0..N {
        for j in i..N {
            matrix[i][j] = matrix[i][j].mul_add(count, -(sum[i] * sum[j]));
            matrix[j][i] = matrix[i][j];
        }
    }
    matrix
}

#[inline(always)]
pub(crate) fn trace<S: Simd, const N: usize>(matrix: &Matrix<S, N>) -> Float<S> {
    let mut sum = matrix[0][0];
    for i in 1..N {
        sum += matrix[i][i];
    }
    sum
}

/// The parts of a matrix's trace that lie off its principal axis and along it, with 12 significant bits.
///
/// That needs no axis. The 2×2 principal minors add up to the products of all pairs of eigenvalues,
/// which is nearly the one part times the other. Three steps of an iteration solve for the smaller.
#[inline(always)]
pub(crate) fn split_variance<S: Simd, const N: usize>(matrix: &Matrix<S, N>) -> Floats<S, 2> {
    let whole = trace(matrix).max(1.0);
    let scale = normalizer(whole, 12);
    let mut scaled = *matrix;
    for i in 0..N {
        scaled[i] = matrix[i].mul_add(scale, 0.5).floor();
    }
    // The terms of either sign add up to at most 3/8 of the trace squared.
    let mut minors = Float::splat(whole.simd(), 0.0);
    for i in 1..N {
        for j in 0..i {
            minors = scaled[i][i].mul_add(scaled[j][j], minors);
            minors = (-scaled[i][j]).mul_add(scaled[i][j], minors);
        }
    }
    let total = (whole * scale).floor();
    let first = rough_quotient(minors.max(0.0), total).floor();
    let mut off = first;
    for _ in 0..3 {
        off = first + rough_quotient(off * off, total).floor();
    }
    Floats([off, total - off]) * inverse_power(scale)
}
