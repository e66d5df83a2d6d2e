// A block's colours and their statistics.
//
// A transparent texel has no colour to keep. It is stored as black and left out of `count`, so
// that sums over all 16 texels are sums over the opaque ones.

alias Color = vec3<i32>;
alias ColorShift = vec3<u32>;

struct Colors {
    texels: array<Color, 16>,
    // Both bits of each transparent texel's index.
    transparent: u32,
    // The opaque texels, or 1 if there is none.
    count: i32,
    // 2^12 over the count.
    inverse_count: i32,
    sum: Color,
    weights: Color,
}

var<private> colors: Colors;

fn gather_colors(texels: array<u32, 16>) {
    colors.count = 16;
    colors.inverse_count = 256;
    colors.weights = channel_weights().rgb;
    for (var t = 0u; t < 16u; t++) { // unroll
        let transparent = PUNCH_THROUGH && (texels[t] >> 24u) < job.alpha_threshold;
        colors.transparent |= select(0u, 3u << (2u * t), transparent);
        colors.count -= i32(transparent);
        colors.texels[t] = bytes_of(select(texels[t], 0u, transparent)).rgb;
        colors.sum += colors.texels[t];
    }
    if PUNCH_THROUGH {
        colors.count = max(colors.count, 1);
        colors.inverse_count = quotient(4096, colors.count);
    }
}

fn is_opaque(texel: u32) -> bool {
    return (colors.transparent & (1u << (2u * texel))) == 0u;
}

// The covariance matrix, times the count squared.
fn covariance() -> Matrix {
    var squares = Color();
    var crossed = Color();
    for (var t = 0u; t < 16u; t++) { // unroll
        squares += colors.texels[t] * colors.texels[t];
        crossed += colors.texels[t].rrg * colors.texels[t].gbb;
    }
    squares = squares * colors.count - colors.sum * colors.sum;
    crossed = crossed * colors.count - colors.sum.rrg * colors.sum.gbb;
    return Matrix(
        Color(squares.r, crossed.x, crossed.y),
        Color(crossed.x, squares.g, crossed.z),
        Color(crossed.y, crossed.z, squares.b),
    );
}
