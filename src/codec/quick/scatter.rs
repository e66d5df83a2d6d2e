//! How some texels scatter: their covariance, a direction to order them by, and what a line would miss.
//!
//! The squared distances from the best line add up to all but the largest eigenvalue of the covariance.
//! The sum of its 2×2 principal minors is the sum of the products of two eigenvalues. Divided by the trace,
//! that is nearly those distances wherever a line is worth having, and it needs no eigenvector.

use super::texels::{Texels, Vector, member_color};
use crate::{
    codec::common::{
        exact::{inverse_power, leading_bits, normalizer, reciprocal},
        moments::ALL_MEMBERS,
    },
    simd::{Float, Floats, Int, Mask, Simd, select, selectable, simd},
};

/// A symmetric matrix: each channel with itself, with the next channel round, and with the one after that.
#[derive(Clone, Copy)]
pub(crate) struct Products<S: Simd> {
    pub squares: Vector<S>,
    pub neighbours: Vector<S>,
    pub opposites: Floats<S, 2>,
}

/// With up to 216 texels, no sum reaches 2^24.
#[derive(Clone, Copy)]
pub(crate) struct Moments<S: Simd> {
    pub count: Float<S>,
    pub sum: Vector<S>,
    pub products: Products<S>,
}

impl<S: Simd> Moments<S> {
    /// The moments of so many texels, before any is added.
    #[inline(always)]
    pub(crate) fn empty(count: Float<S>) -> Self {
        let zero = Vector::zero(count.simd());
        let opposites = Floats::zero(count.simd());
        Self { count, sum: zero, products: Products { squares: zero, neighbours: zero, opposites } }
    }
}

impl<S: Simd> Floats<S, 4> {
    /// The shader's swizzle: each channel's next one round.
    #[inline(always)]
    pub(crate) fn gbar(self) -> Self {
        Self([self[1], self[2], self[3], self[0]])
    }

    #[inline(always)]
    pub(crate) fn rg(self) -> Floats<S, 2> {
        Floats([self[0], self[1]])
    }

    #[inline(always)]
    pub(crate) fn ba(self) -> Floats<S, 2> {
        Floats([self[2], self[3]])
    }
}

pub(crate) struct Axis<S: Simd> {
    /// A colour's dot product with this orders it along the line. Each channel is whole, and within 32.
    pub projector: Vector<S>,
    /// The square of the projection of one unit of distance.
    pub norm: Float<S>,
}

/// Estimated errors, in quarters of a squared difference of bytes. Both are whole, and under 2^22.
#[derive(Clone, Copy)]
pub(crate) struct LineErrors<S: Simd> {
    pub off_line: Float<S>,
    /// The scatter along the line, of which its indices leave a share.
    pub along: Float<S>,
}

/// The channel that lies furthest off the line of the other three, and their distance from that line.
#[derive(Clone, Copy)]
pub(crate) struct SecondPlane<S: Simd> {
    pub channel: Int<S>,
    pub off_line: Float<S>,
}
selectable!(SecondPlane { channel, off_line });

#[inline(always)]
pub(crate) fn add_color<S: Simd>(moments: &mut Moments<S>, color: Vector<S>) {
    moments.sum += color;
    moments.products.squares = color.mul_add(color, moments.products.squares);
    moments.products.neighbours = color.mul_add(color.gbar(), moments.products.neighbours);
    moments.products.opposites = color.rg().mul_add(color.ba(), moments.products.opposites);
}

#[simd]
pub(crate) fn moments_of<S: Simd>(texels: &Texels<S>, members: Int<S>) -> Moments<S> {
    let mut moments = Moments::empty(members.count_ones().to_float());
    if members.ne(ALL_MEMBERS).any() {
        for t in 0..16 {
            add_color(&mut moments, member_color(texels, members, t));
        }
    } else {
        for t in 0..16 {
            add_color(&mut moments, texels.colors[t]);
        }
    }
    moments
}

/// The moments of the texels that are not in `subset`.
#[inline(always)]
pub(crate) fn without<S: Simd>(whole: &Moments<S>, subset: &Moments<S>) -> Moments<S> {
    let products = Products {
        squares: whole.products.squares - subset.products.squares,
        neighbours: whole.products.neighbours - subset.products.neighbours,
        opposites: whole.products.opposites - subset.products.opposites,
    };
    Moments { count: whole.count - subset.count, sum: whole.sum - subset.sum, products }
}

/// The covariance of channels that are multiplied by `scales`, which have at most 6 bits.
#[inline(always)]
pub(crate) fn rescale<S: Simd>(matrix: Products<S>, scales: Vector<S>) -> Products<S> {
    Products {
        squares: matrix.squares * (scales * scales),
        neighbours: matrix.neighbours * (scales * scales.gbar()),
        opposites: matrix.opposites * (scales.rg() * scales.ba()),
    }
}

/// Rounds each entry down, once it is multiplied by a power of two.
#[inline(always)]
pub(crate) fn floor_products<S: Simd>(matrix: Products<S>, power: Float<S>) -> Products<S> {
    Products {
        squares: (matrix.squares * power).floor(),
        neighbours: (matrix.neighbours * power).floor(),
        opposites: (matrix.opposites * power).floor(),
    }
}

/// The covariance that the channels' weights make of a plain one. Its entries are whole.
#[inline(always)]
pub(crate) fn weigh_covariance<S: Simd>(
    matrix: Products<S>,
    scales: Option<[f32; 4]>,
) -> Products<S> {
    let Some(scales) = scales else { return matrix };
    let simd = matrix.squares[0].simd();
    let mut short = matrix;
    for c in 0..4 {
        short.squares[c] = leading_bits(matrix.squares[c], 12);
        short.neighbours[c] = leading_bits(matrix.neighbours[c], 12);
        short.opposites[c / 2] = leading_bits(matrix.opposites[c / 2], 12);
    }
    floor_products(rescale(short, Vector::zero(simd) + scales), Float::splat(simd, 1.0))
}

/// The weighted covariance of up to 16 texels, times their count squared. No product reaches 2^24.
#[inline(always)]
pub(crate) fn covariance<S: Simd>(moments: &Moments<S>, scales: Option<[f32; 4]>) -> Products<S> {
    let Moments { count, sum, products } = *moments;
    let plain = Products {
        squares: products.squares * count - sum * sum,
        neighbours: products.neighbours * count - sum * sum.gbar(),
        opposites: products.opposites * count - sum.rg() * sum.ba(),
    };
    weigh_covariance(plain, scales)
}

#[inline(always)]
pub(crate) fn column_of<S: Simd>(matrix: &Products<S>, c: usize) -> Vector<S> {
    let mut column = matrix.squares;
    column[(c + 1) % 4] = matrix.neighbours[c];
    column[(c + 2) % 4] = matrix.opposites[c % 2];
    column[(c + 3) % 4] = matrix.neighbours[(c + 3) % 4];
    column
}

/// The covariance's column for the widest channel, which is two steps of the power method. Least squares
/// later turns the line, so more steps gain nothing.
#[inline(always)]
pub(crate) fn main_axis<S: Simd>(matrix: &Products<S>, scales: Option<[f32; 4]>) -> Axis<S> {
    let (mut column, mut widest) = (column_of(matrix, 0), matrix.squares[0]);
    for c in 1..4 {
        column = select(column, column_of(matrix, c), matrix.squares[c].gt(widest));
        widest = widest.max(matrix.squares[c]);
    }
    // No entry of the column is larger than its own, which has at most 22 bits.
    let direction = column.mul_add(normalizer(widest.max(1.0), 5), 0.5).floor();
    let norm = direction.dot(direction);
    let Some(scales) = scales else { return Axis { projector: direction, norm } };
    let weighted = direction * scales;
    let power = normalizer(weighted.abs().largest().max(1.0), 5);
    Axis { projector: weighted.mul_add(power, 0.5).floor(), norm: norm * power * power }
}

/// The distances off a line, from the sum of the minors and the trace of a covariance that has 12 bits. A
/// float's bits are nearly its logarithm, so their difference is a quotient to within an eighth.
#[inline(always)]
fn off_line_of<S: Simd>(minors: Float<S>, trace: Float<S>) -> Float<S> {
    Float::from_bits(minors.max(0.5).to_bits() - trace.max(1.0).to_bits() + 0x3f80_0000).floor()
}

/// The 2×2 principal minors, each where the matrix has its two channels' entry. A trace under 2^12 keeps the
/// sum of all their products under 2^24.
#[inline(always)]
fn minors_of<S: Simd>(matrix: Products<S>) -> Products<S> {
    let Products { squares, neighbours, opposites } = matrix;
    Products {
        squares,
        neighbours: squares * squares.gbar() - neighbours * neighbours,
        opposites: squares.rg() * squares.ba() - opposites * opposites,
    }
}

#[inline(always)]
pub(crate) fn total_of<S: Simd>(vector: Vector<S>) -> Float<S> {
    vector[0] + vector[1] + vector[2] + vector[3]
}

#[inline(always)]
pub(crate) fn line_errors<S: Simd>(matrix: &Products<S>, count: Float<S>) -> LineErrors<S> {
    let power = normalizer(total_of(matrix.squares).max(1.0), 12);
    let minors = minors_of(floor_products(*matrix, power));
    let trace = total_of(minors.squares);
    let off_line =
        off_line_of(total_of(minors.neighbours) + minors.opposites[0] + minors.opposites[1], trace);
    // It has 11 bits, and the errors 12.
    let unit = inverse_power(power) * 4.0 * reciprocal(count);
    LineErrors { off_line: (off_line * unit).floor(), along: ((trace - off_line) * unit).floor() }
}

/// Of the covariance of 16 texels. A tie goes to alpha, and so does a block that `takes_alpha`.
#[inline(always)]
pub(crate) fn second_plane<S: Simd>(matrix: &Products<S>, takes_alpha: Mask<S>) -> SecondPlane<S> {
    let power = normalizer(total_of(matrix.squares).max(1.0), 12);
    let minors = minors_of(floor_products(*matrix, power));
    // For each channel, the minors and the trace of the other three.
    let [first, second] = minors.opposites.0;
    let others = minors.neighbours.gbar()
        + minors.neighbours.gbar().gbar()
        + Floats([second, first, second, first]);
    let traces = -minors.squares + total_of(minors.squares);
    let zero = Int::splat(power.simd(), 0);
    let mut best = SecondPlane { channel: zero + 3, off_line: off_line_of(others[3], traces[3]) };
    for c in 0..3 {
        let off_line = off_line_of(others[c], traces[c]);
        let wins = !takes_alpha & off_line.lt(best.off_line);
        best = select(best, SecondPlane { channel: zero + c as i32, off_line }, wins);
    }
    SecondPlane { off_line: (best.off_line * inverse_power(power) * 0.25).floor(), ..best }
}
