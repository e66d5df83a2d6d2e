// A block's texels, and how much each channel and texel counts.
//
// With alpha-weighted colour, a texel's colour error counts by its alpha squared, as it does once
// it is blended. That is split into a weight for the block, from its largest alpha, and an
// `importance` for each texel. A texel with no alpha at all takes the mean of the visible ones, so
// that it steers no search. A block with no visible texel keeps its colours.

import package::bc7::parameters::{ALPHA_WEIGHTED, SCALED_WEIGHTS};
import package::bc7::scales::{CHANNEL_WEIGHT_BITS, FULL_IMPORTANCE};
import package::common::color::{Color, Vector};
import package::common::divide::divide_each;
import package::common::math::{quotient, word_of};
import package::common::moments::{Moments, add_color, is_member, new_moments};
import package::dispatch::job::{WEIGHTED, channel_weights};
import package::drivers::registers::unpack_floats;

// The fraction bits of the channel weights, and so of a true error.
@if(SCALED_WEIGHTS) const ERROR_BITS = CHANNEL_WEIGHT_BITS;
@else const ERROR_BITS = 0u;

struct Texels {
    words: array<u32, 16>,
    least: Color,
    most: Color,
    weights: Color,
    // 2^16 over the largest alpha.
    alpha_scale: f32,
    // The error of decoding every alpha as 255.
    opaque_error: i32,
}

var<private> texels: Texels;

fn texel_color(t: u32) -> Vector {
    return unpack_floats(texels.words[t], t);
}

fn gather_texels(words: array<u32, 16>) {
    texels = Texels(words, Color(), Color(), channel_weights(), 0.0, 0);
    @if(ALPHA_WEIGHTED) hide_invisible();
    var least = Vector(255.0);
    var most = Vector();
    var opaque_error = 0.0;
    @unroll for (var t = 0u; t < 16u; t++) {
        let color = texel_color(t);
        least = min(least, color);
        most = max(most, color);
        opaque_error += (255.0 - color.a) * (255.0 - color.a);
    }
    texels.least = Color(least);
    texels.most = Color(most);
    @if(ALPHA_WEIGHTED) {
        let weights = select(Color(1 << CHANNEL_WEIGHT_BITS), texels.weights, WEIGHTED);
        let alpha = select(texels.most.a, 255, is_transparent());
        texels.weights = Color((weights.rgb * alpha * alpha + 65535) >> vec3(16u), weights.a);
        texels.alpha_scale = f32(quotient(65536, alpha));
    }
    texels.opaque_error = i32(opaque_error) * texels.weights.a;
}

fn hide_invisible() {
    var sum = Vector();
    var total_alpha = 0.0;
    @unroll for (var t = 0u; t < 16u; t++) {
        let color = texel_color(t);
        sum += color * color.a;
        total_alpha += color.a;
    }
    let mean = word_of(Color(min(divide_each(Color(sum), i32(total_alpha), 0).rgb, vec3(255)), 0));
    @unroll for (var t = 0u; t < 16u; t++) {
        texels.words[t] = select(texels.words[t], mean, (texels.words[t] >> 24u) == 0u && total_alpha > 0.0);
    }
}

fn is_opaque() -> bool {
    return texels.least.a == 255;
}

fn is_transparent() -> bool {
    return texels.most.a == 0;
}

// How much of each channel's error counts for this texel, up to FULL_IMPORTANCE.
fn importance(color: Vector) -> Vector {
    const UNIT = 1.0 / FULL_IMPORTANCE;
    let share = min(floor(color.a * (texels.alpha_scale * UNIT) + (1.0 - UNIT)), FULL_IMPORTANCE);
    let squared = floor(share * share * UNIT + (1.0 - UNIT));
    return Vector(vec3(select(squared, FULL_IMPORTANCE, is_transparent())), FULL_IMPORTANCE);
}

fn moments_of(words: array<u32, 16>, members: u32) -> Moments {
    var moments = new_moments(members);
    @unroll for (var t = 0u; t < 16u; t++) {
        add_color(&moments, unpack_floats(select(0u, words[t], is_member(members, t)), t));
    }
    return moments;
}
