// Sums and sums of products over some texels, and the variances that follow from them.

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

fn add_color(moments: ptr<function, Moments>, color: Color) {
    (*moments).sum += color;
    (*moments).squares += color * color;
    (*moments).neighbours += color * color.gbar;
    (*moments).opposites += color.rg * color.ba;
}

fn moments_of(words: array<u32, 16>, members: u32) -> Moments {
    let shifts = fresh_shifts();
    var moments = Moments();
    moments.count = i32(countOneBits(members));
    for (var t = 0u; t < 16u; t++) { // unroll
        let word = select(0u, words[t], is_member(members, t));
        add_color(&moments, Color((vec4(word) >> shifts) & vec4(255u)));
    }
    return moments;
}

fn without(whole: Moments, part: Moments) -> Moments {
    return Moments(
        whole.count - part.count,
        whole.sum - part.sum,
        whole.squares - part.squares,
        whole.neighbours - part.neighbours,
        whole.opposites - part.opposites,
    );
}

// The covariance matrix, times the count squared.
fn covariance(moments: Moments) -> Matrix {
    let sum = moments.sum;
    let same = moments.squares * moments.count - sum * sum;
    let next = moments.neighbours * moments.count - sum * sum.gbar;
    let far = moments.opposites * moments.count - sum.rg * sum.ba;
    return Matrix(
        Color(same[0], next[0], far[0], next[3]),
        Color(next[0], same[1], next[1], far[1]),
        Color(far[0], next[1], same[2], next[2]),
        Color(next[3], far[1], next[2], same[3]),
    );
}

// Clears the rows and columns of the channels that have no weight.
fn only_weighted(matrix: Matrix, weights: Color) -> Matrix {
    var cleared = Matrix();
    for (var i = 0; i < 4; i++) { // unroll
        cleared[i] = select(Color(), matrix[i], min(weights, Color(weights[i])) != Color());
    }
    return cleared;
}

fn trace(matrix: Matrix) -> i32 {
    return matrix[0][0] + matrix[1][1] + matrix[2][2] + matrix[3][3];
}

// The largest eigenvalue, nearly, and a direction near its eigenvector in 10 bits.
//
// With v the column of the widest channel, |Cv|² over v·Cv is three steps of the power method.
fn main_variance(matrix: Matrix) -> MainVariance {
    var column = matrix[0];
    var widest = matrix[0][0];
    for (var c = 1; c < 4; c++) { // unroll
        column = select(column, matrix[c], matrix[c][c] > widest);
        widest = max(widest, matrix[c][c]);
    }
    column >>= vec4(excess_bits(widest, 11));
    let first = excess_bits(widest, 17);
    var image = Color();
    for (var c = 0; c < 4; c++) { // unroll
        image[c] = dot(matrix[c] >> vec4(first), column);
    }
    let sizes = abs(image);
    let size = max(max(sizes.r, sizes.g), max(sizes.b, sizes.a));
    let second = excess_bits(size, 14);
    let short = image >> vec4(second);
    let variance = divide(dot(short, short), dot(short, column), i32(first + second));
    return MainVariance(min(variance, trace(matrix)), image >> vec4(excess_bits(size, 10)));
}
