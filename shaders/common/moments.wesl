// Sums and sums of products over some texels, and the variances that follow from them.

import package::common::axis::Matrix;
import package::common::color::{CHANNELS, Vector};
import package::common::exact::{inverse_power, normalizer, rough_quotient};

// A set of texels has two bits for each, as a partition's pattern does, and the low one says
// whether the texel is a member.
const ALL_MEMBERS: u32 = 0x55555555u;

// They are exact for 16 colours of up to 10 bits.
struct Moments {
    count: f32,
    sum: Vector,
    // Each channel times each channel.
    products: Matrix,
}

// The texels of one subset. `pattern` has each texel's subset in two bits.
fn subset_members(pattern: u32, subset: i32) -> u32 {
    let other = pattern ^ (ALL_MEMBERS * u32(subset));
    return ~(other | (other >> 1u)) & ALL_MEMBERS;
}

fn is_member(members: u32, texel: u32) -> bool {
    return (members & (1u << (2u * texel))) != 0u;
}

// The moments of `members` before their colours are added.
fn new_moments(members: u32) -> Moments {
    return Moments(f32(countOneBits(members)), Vector(), Matrix());
}

fn add_color(moments: ptr<function, Moments>, color: Vector) {
    (*moments).sum += color;
    @unroll for (var i = 0; i < CHANNELS; i++) {
        (*moments).products[i] += color * color[i];
    }
}

// The moments of the texels that are not in `subset`.
fn without(whole: Moments, subset: Moments) -> Moments {
    var rest = Moments(whole.count - subset.count, whole.sum - subset.sum, Matrix());
    @unroll for (var i = 0; i < CHANNELS; i++) {
        rest.products[i] = whole.products[i] - subset.products[i];
    }
    return rest;
}

// The covariance matrix, times the count squared. The colours are bytes, so each term is under 2^24.
fn covariance(moments: Moments) -> Matrix {
    var matrix = Matrix();
    @unroll for (var i = 0; i < CHANNELS; i++) {
        matrix[i] = moments.products[i] * moments.count - moments.sum * moments.sum[i];
    }
    return matrix;
}

fn trace(matrix: Matrix) -> f32 {
    var sum = matrix[0][0];
    @unroll for (var i = 1; i < CHANNELS; i++) {
        sum += matrix[i][i];
    }
    return sum;
}

// The parts of a matrix's trace that lie off its principal axis and along it, with 12 significant bits.
//
// That needs no axis. The 2×2 principal minors add up to the products of all pairs of eigenvalues,
// which is nearly the one part times the other. Three steps of an iteration solve for the smaller.
fn split_variance(matrix: Matrix) -> vec2<f32> {
    let whole = max(trace(matrix), 1.0);
    let scale = normalizer(whole, 12u);
    var scaled = Matrix();
    @unroll for (var i = 0; i < CHANNELS; i++) {
        scaled[i] = floor(matrix[i] * scale + 0.5);
    }
    // The terms of either sign add up to at most 3/8 of the trace squared.
    var minors = 0.0;
    @unroll for (var i = 1; i < CHANNELS; i++) {
        @unroll for (var j = 0; j < i; j++) {
            minors += scaled[i][i] * scaled[j][j] - scaled[i][j] * scaled[i][j];
        }
    }
    let total = floor(whole * scale);
    let first = floor(rough_quotient(max(minors, 0.0), total));
    var off = first;
    @unroll for (var n = 0; n < 3; n++) {
        off = first + floor(rough_quotient(off * off, total));
    }
    return vec2(off, total - off) * inverse_power(scale);
}
