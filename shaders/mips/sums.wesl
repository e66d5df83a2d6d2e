// The weighted sums that the filter keeps for a texel, in exact floats.
//
// A colour has 14 bits, and the sizes of an axis's weights add up to at most 320, so its sums stay under
// 2^23 through all three axes. Alpha and its products are counted in 256s, which makes them no larger,
// and their fractions are summed apart.

import package::mips::parameters::{ALPHA_BITS, WEIGHT_BITS};
import package::mips::values::to_values;
import package::source::mip_bytes::load_texel;

const WEIGHT_UNIT = f32(1u << WEIGHT_BITS);
const ALPHA_UNIT = f32(1u << ALPHA_BITS);

// A texel, or a weighted mean of some.
struct Mean {
    // Colour and alpha.
    plain: vec4<f32>,
    // Colour times alpha, and alpha under the absolute weights.
    by_alpha: vec4<f32>,
}

struct Sums {
    wholes: Mean,
    // A colour has none.
    fractions: Mean,
}

fn add_mean(sum: Mean, more: Mean, weight: f32) -> Mean {
    return Mean(sum.plain + more.plain * weight, sum.by_alpha + more.by_alpha * vec4(vec3(weight), abs(weight)));
}

fn add_weighted(sums: Sums, more: Mean, weight: f32) -> Sums {
    let whole = Mean(vec4(more.plain.rgb, floor(more.plain.a)), floor(more.by_alpha));
    let fraction = Mean(vec4(vec3(0.0), more.plain.a - whole.plain.a), more.by_alpha - whole.by_alpha);
    return Sums(add_mean(sums.wholes, whole, weight), add_mean(sums.fractions, fraction, weight));
}

fn add_tap(sums: Sums, at: vec3<i32>, weight: f32) -> Sums {
    let values = to_values(load_texel(at));
    return add_weighted(sums, Mean(values, vec4(values.rgb * (values.a * (1.0 / ALPHA_UNIT)), values.a)), weight);
}

// Drops the fraction bits of the weights, with rounding.
fn normalize_sums(sums: Sums) -> Mean {
    let color = floor(sums.wholes.plain.rgb * (1.0 / WEIGHT_UNIT) + 0.5);
    let alpha = sums.wholes.plain.a + floor(sums.fractions.plain.a + 0.5);
    let by_alpha = sums.wholes.by_alpha + floor(sums.fractions.by_alpha + 0.5);
    return Mean(vec4(color, alpha * (1.0 / WEIGHT_UNIT)), by_alpha * (1.0 / WEIGHT_UNIT));
}
