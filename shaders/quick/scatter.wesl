// How some texels scatter: their covariance, a direction to order them by, and what a line would miss.
//
// The squared distances from the best line add up to all but the largest eigenvalue of the covariance.
// The sum of its 2×2 principal minors is the sum of the products of two eigenvalues. Divided by the trace,
// that is nearly those distances wherever a line is worth having, and it needs no eigenvector.

import package::common::color::Vector;
import package::common::exact::{inverse_power, leading_bits, normalizer, reciprocal};
import package::quick::texels::{HAS_WEIGHTS, channel_scales, member_color};

// A symmetric matrix: each channel with itself, with the next channel round, and with the one after that.
struct Products {
    squares: Vector,
    neighbours: Vector,
    opposites: vec2<f32>,
}

// With up to 216 texels, no sum reaches 2^24.
struct Moments {
    count: f32,
    sum: Vector,
    products: Products,
}

struct Axis {
    // A colour's dot product with this orders it along the line. Each channel is whole, and within 32.
    projector: Vector,
    // The square of the projection of one unit of distance.
    norm: f32,
}

// Estimated errors, in quarters of a squared difference of bytes. Both are whole, and under 2^22.
struct LineErrors {
    off_line: f32,
    // The scatter along the line, of which its indices leave a share.
    along: f32,
}

// The channel that lies furthest off the line of the other three, and their distance from that line.
struct SecondPlane {
    channel: u32,
    off_line: f32,
}

fn add_color(moments: ptr<function, Moments>, color: Vector) {
    (*moments).sum += color;
    (*moments).products.squares += color * color;
    (*moments).products.neighbours += color * color.gbar;
    (*moments).products.opposites += color.rg * color.ba;
}

fn moments_of(members: u32) -> Moments {
    var moments = Moments();
    moments.count = f32(countOneBits(members));
    @unroll for (var t = 0u; t < 16u; t++) {
        add_color(&moments, member_color(members, t));
    }
    return moments;
}

// The moments of the texels that are not in `subset`.
fn without(whole: Moments, subset: Moments) -> Moments {
    let products = Products(
        whole.products.squares - subset.products.squares,
        whole.products.neighbours - subset.products.neighbours,
        whole.products.opposites - subset.products.opposites,
    );
    return Moments(whole.count - subset.count, whole.sum - subset.sum, products);
}

// The covariance of channels that are multiplied by `scales`, which have at most 6 bits.
fn rescale(matrix: Products, scales: Vector) -> Products {
    return Products(
        matrix.squares * (scales * scales),
        matrix.neighbours * (scales * scales.gbar),
        matrix.opposites * (scales.rg * scales.ba),
    );
}

// Rounds each entry down, once it is multiplied by a power of two.
fn floor_products(matrix: Products, power: f32) -> Products {
    return Products(floor(matrix.squares * power), floor(matrix.neighbours * power), floor(matrix.opposites * power));
}

// The covariance that the channels' weights make of a plain one. Its entries are whole.
fn weigh_covariance(matrix: Products) -> Products {
    @if(HAS_WEIGHTS) {
        var short = matrix;
        @unroll for (var c = 0; c < 4; c++) {
            short.squares[c] = leading_bits(matrix.squares[c], 12u);
            short.neighbours[c] = leading_bits(matrix.neighbours[c], 12u);
            short.opposites[c / 2] = leading_bits(matrix.opposites[c / 2], 12u);
        }
        return floor_products(rescale(short, channel_scales()), 1.0);
    }
    @else return matrix;
}

// The weighted covariance of up to 16 texels, times their count squared. No product reaches 2^24.
fn covariance(moments: Moments) -> Products {
    let sum = moments.sum;
    return weigh_covariance(Products(
        moments.products.squares * moments.count - sum * sum,
        moments.products.neighbours * moments.count - sum * sum.gbar,
        moments.products.opposites * moments.count - sum.rg * sum.ba,
    ));
}

fn column_of(matrix: Products, c: u32) -> Vector {
    let next = matrix.neighbours;
    let red = Vector(matrix.squares.r, next.r, matrix.opposites.x, next.a);
    let green = Vector(next.r, matrix.squares.g, next.g, matrix.opposites.y);
    let blue = Vector(matrix.opposites.x, next.g, matrix.squares.b, next.b);
    let alpha = Vector(next.a, matrix.opposites.y, next.b, matrix.squares.a);
    return select(select(red, green, c == 1u), select(blue, alpha, c == 3u), c >= 2u);
}

// The covariance's column for the widest channel, which is two steps of the power method. Least squares
// later turns the line, so more steps gain nothing.
fn main_axis(matrix: Products) -> Axis {
    var column = column_of(matrix, 0u);
    var widest = matrix.squares.r;
    @unroll for (var c = 1u; c < 4u; c++) {
        column = select(column, column_of(matrix, c), matrix.squares[c] > widest);
        widest = max(widest, matrix.squares[c]);
    }
    // No entry of the column is larger than its own, which has at most 22 bits.
    let direction = floor(column * normalizer(max(widest, 1.0), 5u) + 0.5);
    @if(HAS_WEIGHTS) {
        let weighted = direction * channel_scales();
        let sizes = abs(weighted);
        let power = normalizer(max(max(max(sizes.r, sizes.g), max(sizes.b, sizes.a)), 1.0), 5u);
        return Axis(floor(weighted * power + 0.5), dot(direction, direction) * power * power);
    }
    @else return Axis(direction, dot(direction, direction));
}

// The distances off a line, from the sum of the minors and the trace of a covariance that has 12 bits. A
// float's bits are nearly its logarithm, so their difference is a quotient to within an eighth.
fn off_line_of(minors: f32, trace: f32) -> f32 {
    let logarithm = bitcast<u32>(max(minors, 0.5)) + 0x3f800000u - bitcast<u32>(max(trace, 1.0));
    return floor(bitcast<f32>(logarithm));
}

// The 2×2 principal minors, each where the matrix has its two channels' entry. A trace under 2^12 keeps the
// sum of all their products under 2^24.
fn minors_of(matrix: Products) -> Products {
    let squares = matrix.squares;
    let neighbours = squares * squares.gbar - matrix.neighbours * matrix.neighbours;
    return Products(squares, neighbours, squares.rg * squares.ba - matrix.opposites * matrix.opposites);
}

fn total_of(vector: Vector) -> f32 {
    return vector.r + vector.g + vector.b + vector.a;
}

fn line_errors(matrix: Products, count: f32) -> LineErrors {
    let power = normalizer(max(total_of(matrix.squares), 1.0), 12u);
    let minors = minors_of(floor_products(matrix, power));
    let trace = total_of(minors.squares);
    let off_line = off_line_of(total_of(minors.neighbours) + minors.opposites.x + minors.opposites.y, trace);
    // It has 11 bits, and the errors 12.
    let unit = inverse_power(power) * 4.0 * reciprocal(count);
    return LineErrors(floor(off_line * unit), floor((trace - off_line) * unit));
}

// Of the covariance of 16 texels. A tie goes to alpha, and so does a block that `takes_alpha`.
fn second_plane(matrix: Products, takes_alpha: bool) -> SecondPlane {
    let power = normalizer(max(total_of(matrix.squares), 1.0), 12u);
    let minors = minors_of(floor_products(matrix, power));
    // For each channel, the minors and the trace of the other three.
    let others = minors.neighbours.gbar + minors.neighbours.barg + minors.opposites.yxyx;
    let traces = total_of(minors.squares) - minors.squares;
    var best = SecondPlane(3u, off_line_of(others.a, traces.a));
    @unroll for (var c = 0u; c < 3u; c++) {
        let off_line = off_line_of(others[c], traces[c]);
        let wins = !takes_alpha & (off_line < best.off_line);
        best = SecondPlane(select(best.channel, c, wins), select(best.off_line, off_line, wins));
    }
    return SecondPlane(best.channel, floor(best.off_line * inverse_power(power) * 0.25));
}
