// The start of the generalised cluster fit: indices from the extent along a part's principal axis.
//
// From here `solve` and `assign` alternate. All that passes between them is `Sums`.

// Over a part's texels x, each at w 64ths of the way along the line: Σx, Σw, Σw² and Σwx.
struct Sums {
    colors: Color,
    total: i32,
    squares: i32,
    products: Color,
}

// Times an index, this is its place on the line in 2^14ths.
fn index_stride(last_index: i32) -> i32 {
    return quotient(1 << 14u, last_index);
}

// The specification's weights are the nearest 64ths. The mask tells a GPU that they are small
// enough for its fast multiplier.
fn index_weight(index: i32, stride: i32) -> i32 {
    return (((index & 15) * (stride & 0xffff) + 128) >> 8u) & 127;
}

fn add_texel(sums: Sums, color: Color, weight: i32) -> Sums {
    return Sums(
        sums.colors,
        sums.total + weight,
        sums.squares + weight * weight,
        sums.products + color * weight,
    );
}

fn first_sums(part: Part) -> Sums {
    let moments = moments_of(texels.words, part.members);
    let weights = part_weights(part);
    let axis = principal_axis(only_weighted(covariance(moments), weights), weights);
    var shifts = fresh_shifts();
    var least = WORST;
    var most = -WORST;
    for (var t = 0u; t < 16u; t++) { // unroll
        let depth = dot(texel_color(t, shifts), axis);
        least = select(least, min(least, depth), is_member(part.members, t));
        most = select(most, max(most, depth), is_member(part.members, t));
    }
    let scale = divide(part.last_index, most - least, 24);
    let stride = index_stride(part.last_index);
    shifts = fresh_shifts();
    var sums = Sums(moments.sum, 0, 0, Color());
    for (var t = 0u; t < 16u; t++) { // unroll
        let color = texel_color(t, shifts);
        let along = select(0, dot(color, axis) - least, is_member(part.members, t));
        let index = (along * scale + (1 << 23u)) >> 24u;
        sums = add_texel(sums, color, index_weight(index, stride));
    }
    return sums;
}
