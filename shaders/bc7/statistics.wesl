// What the estimates need to know of a block as a whole.
//
// Channels are scaled by the roots of their weights, so that the estimates need no weights.

import package::bc7::parameters::{ROOTS_AT, SCALED_WEIGHTS};
import package::bc7::scales::ROOT_BITS;
import package::bc7::texels::{is_opaque, is_transparent, moments_of, texel_color, texels};
import package::common::color::{Color, Vector};
import package::common::math::word_of;
import package::common::moments::{ALL_MEMBERS, Moments};
import package::dispatch::job::tables;
import package::drivers::registers::unpack_floats;

struct Statistics {
    words: array<u32, 16>,
    whole: Moments,
    modes: i32,
    parity_error: i32,
}

var<private> statistics: Statistics;

fn scaled_color(t: u32) -> Vector {
    return unpack_floats(statistics.words[t], t);
}

// A bit for each mode that the block may use. Modes 0 to 3 have no alpha, and for an opaque block mode
// 3 does all that mode 7 can.
fn allowed_modes() -> i32 {
    return 0xff ^ select(0, 0x0f, is_transparent()) ^ select(0, 1 << 7u, is_opaque());
}

// Modes 6 and 7 hold an alpha of 255 with odd endpoints and one of 0 with even endpoints. Then black
// or white is out of reach, for perhaps half of the texels.
fn parity_error() -> i32 {
    let black = select(vec3(0), vec3<i32>(texels.least.rgb == vec3(0)), is_opaque());
    let white = select(vec3(0), vec3<i32>(texels.most.rgb == vec3(255)), is_transparent());
    return dot(black + white, texels.weights.rgb) * 32;
}

fn gather_statistics() {
    statistics.words = texels.words;
    @if(SCALED_WEIGHTS) {
        let at = texels.weights + ROOTS_AT;
        let roots = Vector(vec4(tables[at.r], tables[at.g], tables[at.b], tables[at.a])) * (1.0 / f32(1u << ROOT_BITS));
        @unroll for (var t = 0u; t < 16u; t++) {
            statistics.words[t] = word_of(Color(texel_color(t) * roots + 0.5));
        }
    }
    statistics.whole = moments_of(statistics.words, ALL_MEMBERS);
    statistics.modes = allowed_modes();
    statistics.parity_error = parity_error();
}
