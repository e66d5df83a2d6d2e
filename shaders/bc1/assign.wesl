// Gives each texel its nearest palette colour, and the block its true error.
//
// The weighted distance from texel x to colour c is w·x² + w·c² − 2w·c·x. The first term is the
// same for every line, so errors leave it out. The rest is taken relative to position 0, which
// saves one dot product in four. A tie goes to the lower position.
//
// In: a line. Out: a fit, which adds each texel's position and the error.

import package::bc1::colors::{colors, is_opaque, texel_color, weighted_sum};
import package::bc1::palette::{Line, palette_color, select_line};
import package::common::color::Vector;
import package::dispatch::job::WEIGHTED;

// A whole encoding, before it is packed.
struct Fit {
    line: Line,
    // Two bits for each texel, the first lowest. A transparent texel has 0.
    positions: u32,
    error: i32,
}

// A key is a distance times 4, with the position in the two low bits. A channel adds under 2^22 to a
// distance, but without weights under 2^17, and then the keys too are exact floats.
fn nearest_key(slopes: array<Vector, 3>, biases: Vector, texel: Vector) -> i32 {
    let distances = biases - vec3(dot(slopes[0], texel), dot(slopes[1], texel), dot(slopes[2], texel));
    @if(WEIGHTED) {
        let keys = (vec3<i32>(distances) << vec3(2u)) + vec3(1, 2, 3);
        return min(min(keys.x, keys.y), min(keys.z, 0));
    }
    @else return i32(min(min(distances.x, distances.y), min(distances.z, 0.0)));
}

fn assign(line: Line) -> Fit {
    let first = palette_color(line, 0.0);
    var slopes = array<Vector, 3>();
    var biases = Vector();
    @unroll for (var p = 0; p < 3; p++) {
        let color = palette_color(line, f32(p + 1));
        let stride = (color - first) * select(Vector(4.0), colors.weights, WEIGHTED);
        slopes[p] = stride * 2.0;
        biases[p] = dot(stride, color + first) + select(f32(p + 1), 0.0, WEIGHTED);
    }
    var positions = 0u;
    var error = weighted_sum(vec3<i32>(first * (first * colors.count - colors.sum * 2.0)));
    @unroll for (var t = 0u; t < 16u; t++) {
        var nearest = nearest_key(slopes, biases, texel_color(t));
        nearest = select(0, nearest, is_opaque(t));
        positions |= u32(nearest & 3) << (2u * t);
        error += nearest >> 2u;
    }
    return Fit(line, positions, error);
}

// A tie keeps `best`, and so does a fit that is not `allowed`.
fn better_fit(best: Fit, other: Fit, allowed: bool) -> Fit {
    let wins = allowed && other.error < best.error;
    return Fit(
        select_line(best.line, other.line, wins),
        select(best.positions, other.positions, wins),
        select(best.error, other.error, wins),
    );
}
