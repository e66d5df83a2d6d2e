// Gives each texel of a subset its index, and measures the error.
//
// A texel takes the index nearest to its projection on the line, in the steps of the texels' offsets.
//
// In: a subset and its unquantised endpoints. Out: the indices, the error, and the sums for the
// next least squares.

import package::bc6h::line::{Subset, Sums, add_texel, is_anchor};
import package::bc6h::parameters::{PARTITIONED, SIGNED};
import package::bc6h::scatter::membership;
import package::bc6h::texels::{Rgb, offset_of, rgb_weights, texels};
import package::common::color::Vector;
import package::common::exact::inverse_power;
import package::common::indices::{index_place, index_slope, index_stride, index_weight, join_rows};
import package::common::scales::FULL_WEIGHT;

// An endpoint is held within the block's extent of its offsets, which keeps a projection exact.
const LOWEST_END = -1024.0;
const HIGHEST_END = 2047.0;
// Any fit that needs no such hold is better.
const STRAY_ERROR = 0x1p27f;

// A line, in steps. A texel's index is its dot product with `slope` plus `origin`, rounded down.
struct Ruler {
    start: Vector,
    span: Vector,
    slope: Vector,
    origin: f32,
}

struct Assigned {
    // Four bits for each texel, 0 for those of the other subset.
    indices: vec2<u32>,
    error: i32,
    sums: Sums,
}

// The offset that an endpoint decodes to. Beside black texels it is rounded up, so that only black is 0.
fn offset_of_end(end: Rgb) -> Vector {
    let size = floor(abs(Vector(end)) * select(31.0 / 64.0, 31.0 / 32.0, SIGNED));
    let halves = select(size, select(size, -size, end < Rgb()), SIGNED);
    return floor((halves - texels.base) * inverse_power(texels.step) + select(0.0, 63.0 / 64.0, texels.black != 0u));
}

// The index of texel `t`. It is 0 for one of the other subset. `errors` gathers each channel's squared
// residuals, which stop at 10 bits.
fn assign_texel(sums: ptr<function, Sums>, errors: ptr<function, Vector>, subset: Subset, ruler: Ruler, t: u32) -> f32 {
    let member = membership(subset.members, t);
    let offset = offset_of(t);
    let place = ruler.origin + offset.r * ruler.slope.r + offset.g * ruler.slope.g + offset.b * ruler.slope.b;
    let wanted = clamp(floor(place), 0.0, subset.last_index * member);
    let index = select(wanted, min(wanted, subset.last_index * 0.5 - 0.5), is_anchor(subset, t));
    @if(PARTITIONED) {
        let stride = index_stride(subset.last_index);
        (*sums).offsets += offset * member;
        add_texel(sums, subset, t, offset, wanted, index_weight(wanted, stride));
        let decoded = floor(ruler.span * (1.0 / FULL_WEIGHT) * index_weight(index, stride) + (ruler.start + 0.5));
        let residual = min(abs(offset - decoded), Vector(1023.0 * member));
        *errors += residual * residual;
    }
    return index;
}

// Only a preset that searches gets the error and the sums.
fn assign(subset: Subset, low: Rgb, high: Rgb) -> Assigned {
    let ends = array(offset_of_end(low), offset_of_end(high));
    let start = clamp(ends[0], Vector(LOWEST_END), Vector(HIGHEST_END));
    let end = clamp(ends[1], Vector(LOWEST_END), Vector(HIGHEST_END));
    let held = max(abs(start - ends[0]), abs(end - ends[1]));
    let stray_error = i32(min(max(max(held.r, held.g), held.b), 1.0) * STRAY_ERROR);
    let slope = index_slope(end - start, Vector(rgb_weights()), subset.last_index);
    let ruler = Ruler(start, end - start, slope, 0.5 - dot(start, slope));
    var sums = Sums(Vector(), 0.0, 0.0, Vector(), FULL_WEIGHT, false);
    var errors = Vector();
    var rows = vec4(0.0);
    @unroll for (var t = 0u; t < 16u; t++) {
        rows[t / 4u] += assign_texel(&sums, &errors, subset, ruler, t) * index_place(t);
    }
    return Assigned(join_rows(rows), dot(Rgb(errors), rgb_weights()) + stray_error, sums);
}
