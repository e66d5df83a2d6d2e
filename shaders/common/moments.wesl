// Sums and sums of products over some texels, and the variances that follow from them.

import package::common::color::Color;
import package::common::divide::{divide, divide_each};
import package::common::math::excess_bits;
import package::common::scales::{ESTIMATE_BITS, SCATTER_DROPPED_BITS};
import package::drivers::registers::unpack_texel;

// A set of texels has two bits for each, as a partition's pattern does, and the low one says
// whether the texel is a member.
const ALL_MEMBERS: u32 = 0x55555555u;

struct Moments {
    count: i32,
    sum: Color,
    // Each channel times itself, times the next channel round, and times the one after that.
    squares: Color,
    neighbours: Color,
    opposites: vec2<i32>,
}

struct MainVariance {
    variance: i32,
    axis: Color,
}

// The texels of one subset. `pattern` has each texel's subset in two bits.
fn subset_members(pattern: u32, subset: i32) -> u32 {
    let other = pattern ^ (ALL_MEMBERS * u32(subset));
    return ~(other | (other >> 1u)) & ALL_MEMBERS;
}

fn is_member(members: u32, texel: u32) -> bool {
    return (members & (1u << (2u * texel))) != 0u;
}

fn add_color(moments: ptr<function, Moments>, color: Color) {
    (*moments).sum += color;
    (*moments).squares += color * color;
    (*moments).neighbours += color * color.gbar;
    (*moments).opposites += color.rg * color.ba;
}

fn moments_of(words: array<u32, 16>, members: u32) -> Moments {
    var moments = Moments();
    moments.count = i32(countOneBits(members));
    @unroll for (var t = 0u; t < 16u; t++) {
        let word = select(0u, words[t], is_member(members, t));
        add_color(&moments, unpack_texel(word, t));
    }
    return moments;
}

// The moments of the texels that are not in `subset`.
fn without(whole: Moments, subset: Moments) -> Moments {
    return Moments(
        whole.count - subset.count,
        whole.sum - subset.sum,
        whole.squares - subset.squares,
        whole.neighbours - subset.neighbours,
        whole.opposites - subset.opposites,
    );
}

// The covariance matrix, times the count squared.
fn covariance(moments: Moments) -> array<Color, 4> {
    let sum = moments.sum;
    let same = moments.squares * moments.count - sum * sum;
    let next = moments.neighbours * moments.count - sum * sum.gbar;
    let far = moments.opposites * moments.count - sum.rg * sum.ba;
    return array<Color, 4>(
        Color(same[0], next[0], far[0], next[3]),
        Color(next[0], same[1], next[1], far[1]),
        Color(far[0], next[1], same[2], next[2]),
        Color(next[3], far[1], next[2], same[3]),
    );
}

// Clears the rows and columns of the channels that have no weight.
fn only_weighted(matrix: array<Color, 4>, weights: Color) -> array<Color, 4> {
    var cleared = array<Color, 4>();
    @unroll for (var i = 0; i < 4; i++) {
        cleared[i] = select(Color(), matrix[i], min(weights, Color(weights[i])) != Color());
    }
    return cleared;
}

fn trace(matrix: array<Color, 4>) -> i32 {
    return matrix[0][0] + matrix[1][1] + matrix[2][2] + matrix[3][3];
}

// The largest eigenvalue, nearly, and a direction near its eigenvector in 10 bits.
//
// With v the column of the widest channel, |Cv|² over v·Cv is three steps of the power method.
fn main_variance(matrix: array<Color, 4>) -> MainVariance {
    var column = matrix[0];
    var widest = matrix[0][0];
    @unroll for (var c = 1; c < 4; c++) {
        column = select(column, matrix[c], matrix[c][c] > widest);
        widest = max(widest, matrix[c][c]);
    }
    column >>= vec4(excess_bits(widest, 11));
    let first = excess_bits(widest, 17);
    var image = Color();
    @unroll for (var c = 0; c < 4; c++) {
        image[c] = dot(matrix[c] >> vec4(first), column);
    }
    let sizes = abs(image);
    let size = max(max(sizes.r, sizes.g), max(sizes.b, sizes.a));
    let second = excess_bits(size, 14);
    let short = image >> vec4(second);
    let variance = divide(dot(short, short), dot(short, column), i32(first + second));
    return MainVariance(min(variance, trace(matrix)), image >> vec4(excess_bits(size, 10)));
}

// The sums of squared distances off the subsets' lines, and along them. Both have ESTIMATE_BITS
// fraction bits, and the second then drops SCATTER_DROPPED_BITS. `whole` is the moments of all
// texels, so the last subset's are what the others leave.
fn partition_scatter(words: array<u32, 16>, whole: Moments, pattern: u32, subsets: i32) -> vec2<i32> {
    var rest = whole;
    var scatter = vec2(0);
    @unroll for (var subset = 1; subset < 4; subset++) {
        var moments = rest;
        if subset < subsets {
            moments = moments_of(words, subset_members(pattern, subset));
            rest = without(rest, moments);
        }
        if subset <= subsets {
            let matrix = covariance(moments);
            let along = main_variance(matrix).variance;
            let both = vec4(trace(matrix) - along, along >> SCATTER_DROPPED_BITS, 0, 0);
            scatter += divide_each(both, moments.count, i32(ESTIMATE_BITS)).xy;
        }
    }
    return scatter;
}
