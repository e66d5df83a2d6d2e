// The ideal line through a part's colours, and each texel's ideal weight along it.
//
// The line is the least-squares fit of the colours to their order along the principal axis. The
// channel of a second plane is left out of it, and runs from its least value to its greatest.

// Sums over a part's texels, with 128 taken from each channel.
struct Moments {
    sum: Color,
    // The products of each channel with itself, with the next and, for red and green, with the one
    // after that. The count follows those.
    squares: Color,
    nexts: Color,
    across: Color,
}

// Over every `step`th texel from `first`.
fn sum_moments(split: i32, part: i32, first: i32, step: i32) -> Moments {
    var sums = Moments();
    for (var t = first; t < TEXELS; t += step) {
        let inside = label_of(split, t) == part;
        let color = select(Color(), color_of(t) - 128, inside);
        sums.sum += color;
        sums.squares += color * color;
        sums.nexts += color * color.yzwx;
        sums.across += Color(color.xy * color.zw, i32(inside), 0);
    }
    return sums;
}

struct Axis {
    // A colour's dot product with this orders it along the line, darkest first.
    order: Color,
    direction: Color,
    // The losses of what lies off the line, and of what the weights have to express.
    off: i32,
    along: i32,
}

fn find_axis(sums: Moments, channel: i32) -> Axis {
    let count = sums.across.z;
    var scatter = Matrix(
        Color(sums.squares.x, sums.nexts.x, sums.across.x, sums.nexts.w),
        Color(sums.nexts.x, sums.squares.y, sums.nexts.y, sums.across.y),
        Color(sums.across.x, sums.nexts.y, sums.squares.z, sums.nexts.z),
        Color(sums.nexts.w, sums.across.y, sums.nexts.z, sums.squares.w),
    );
    let spreads = sums.squares * count - sums.sum * sums.sum;
    let shift = excess_bits(largest_of(spreads), 16);
    let kept = by_plane(-1, 0, channel);
    for (var c = 0; c < 4; c++) { // unroll
        scatter[c] = ((scatter[c] * count - sums.sum * sums.sum[c]) >> ColorShift(shift)) & kept & Color(kept[c]);
    }
    var order = principal_axis(scatter, error_weights());
    var direction = Color(dot(scatter[0], order), dot(scatter[1], order), dot(scatter[2], order), dot(scatter[3], order));
    let way = select(1, -1, direction.x + direction.y + direction.z < 0);
    let dropped = excess_bits(largest_of(abs(direction)), 14);
    order *= way;
    direction = (direction * way) >> ColorShift(dropped);
    let explained = divide(dot(weigh(direction), direction), dot(order, direction), i32(dropped));
    let energies = weigh(spreads >> ColorShift(shift));
    let off = clamp(total(energies & kept) - explained, 0, total(energies));
    let losses = divide_each(Color(off, total(energies) - off, 0, 0), count, i32(shift) + 4);
    return Axis(order, direction, losses.x, losses.y);
}

struct Line {
    // The endpoints, in 16ths.
    low: Color,
    high: Color,
    // The square of each plane's length, as a loss.
    lengths: vec2<i32>,
    count: i32,
    off: i32,
    opaque: bool,
}

// Where a texel lies along each plane.
fn spots_of(t: i32, order: Color, channel: i32) -> vec2<i32> {
    let texel = recall(AT_TEXELS + t);
    return vec2(dot(order, bytes_of(bitcast<u32>(texel))), (texel >> u32(max(channel, 0) * 8)) & 255);
}

// Also gives each of the part's texels its ideal weights.
fn fit_line(split: i32, part: i32) -> Line {
    let channel = second_channel(split);
    let own = sum_moments(split, part, first_item(), TEAM);
    let sums = Moments(sum_of_lanes(own.sum), sum_of_lanes(own.squares), sum_of_lanes(own.nexts), sum_of_lanes(own.across));
    let count = sums.across.z;
    let axis = find_axis(sums, channel);
    var limits = vec4(WORST);
    for (var t = first_item(); t < TEXELS; t += TEAM) {
        if label_of(split, t) == part {
            let spots = spots_of(t, axis.order, channel);
            limits = min(limits, vec4(spots, -spots));
        }
    }
    limits = select(vec4(0), least_of_lanes(limits) * vec4(1, 1, -1, -1), count > 0);
    let reach = limits.zw - limits.xy;
    let shift = select(vec2(10u), vec2(20u), reach >= vec2(1024));
    let scale = vec2(quotient(1024 << shift.x, max(reach.x, 1)), quotient(1024 << shift.y, max(reach.y, 1)));
    for (var t = first_item(); t < TEXELS; t += TEAM) {
        if label_of(split, t) == part {
            keep_state(t, part, ((spots_of(t, axis.order, channel) - limits.xy) * scale) >> shift);
        }
    }
    let pair = ends(sums, axis, limits, channel);
    return Line(pair[0], pair[1], lengths(pair[1] - pair[0], channel), count, axis.off, sums.sum.w == count * 127);
}

// The colours where the texels' order starts and ends.
fn ends(sums: Moments, axis: Axis, limits: vec4<i32>, channel: i32) -> array<Color, 2> {
    let count = max(sums.across.z, 1);
    var mean = sums.sum + sums.across.z * 128;
    for (var c = 0; c < 4; c++) { // unroll
        mean[c] = quotient(mean[c] * 16 + (count >> 1u), count);
    }
    let distances = Color(limits.xz * 16 - dot(axis.order, mean), 0, 0);
    let steps = clamp(divide_each(distances, dot(axis.order, axis.direction), 12), Color(-65535), Color(65535));
    var pair = array<Color, 2>();
    for (var end = 0; end < 2; end++) { // unroll
        let along = clamp(mean + ((axis.direction * steps[end] + 2048) >> ColorShift(12u)), Color(-2048), Color(6144));
        pair[end] = select(along, Color(limits[2 * end + 1] * 16), Color(0, 1, 2, 3) == Color(channel));
    }
    return pair;
}

fn lengths(span: Color, channel: i32) -> vec2<i32> {
    let first = span & by_plane(-1, 0, channel);
    return vec2(square(first), square(span - first));
}

// How long each part's line is beside the longest, from 1 to 16, a byte each.
fn relative_lengths(squares: Color) -> i32 {
    if MOST_PARTS == 1 {
        return 16;
    }
    let shift = excess_bits(largest_of(squares), 20);
    let longest = max(largest_of(squares) >> shift, 1);
    var roots = 0;
    for (var part = 0; part < MOST_PARTS; part++) { // unroll
        let ratio = quotient(max(squares[part] >> shift, 1) * 256, longest);
        var root = 1;
        for (var place_of_bit = 0u; place_of_bit < 4u; place_of_bit++) { // unroll
            const bit = 8i >> place_of_bit;
            root += select(0, bit, (root + bit) * (root + bit - 1) < ratio);
        }
        roots |= root << u32(8 * part);
    }
    return roots;
}

fn root_of(roots: i32, part: i32) -> i32 {
    return (roots >> u32(8 * part)) & 255;
}
