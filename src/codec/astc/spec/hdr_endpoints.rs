//! The HDR endpoint modes, whose colours are 12-bit logarithms. The caller clamps them.
//!
//! The two RGB modes store the largest channel and differences from it. A sub-mode trades the
//! precision of that channel against the reach of the differences, by handing out spare bits.

use super::endpoints::Pair;

/// The logarithm of 1.
pub(super) const ONE: i32 = 0x780;

/// Mode 2.
pub(super) fn wide_luminance(v0: i32, v1: i32) -> [i32; 2] {
    if v1 >= v0 { [v0 << 4, v1 << 4] } else { [(v1 << 4) + 8, (v0 << 4) - 8] }
}

/// Mode 3.
pub(super) fn narrow_luminance(v0: i32, v1: i32) -> [i32; 2] {
    let coarse = v0 >> 7;
    let offset = v1 & ((16 << coarse) - 1);
    let low = (v1 - offset) << 4 | (v0 & 0x7f) << (1 + coarse);
    [low, low + (offset << (1 + coarse))]
}

/// The field that a spare bit goes to, and its place there.
type Place = (usize, u32);

/// Mode 7's fields are red, green, blue and scale. Each row has a shift and the seven spare bits.
const SCALED: [(u32, [Place; 7]); 6] = {
    let [r, g, b, s] = [0, 1, 2, 3];
    [
        (1, [(r, 9), (r, 8), (r, 7), (r, 10), (r, 6), (s, 6), (s, 5)]),
        (1, [(r, 8), (g, 5), (r, 7), (b, 5), (r, 6), (r, 10), (r, 9)]),
        (2, [(r, 9), (r, 8), (r, 7), (r, 6), (s, 7), (s, 6), (s, 5)]),
        (3, [(r, 8), (g, 5), (r, 7), (b, 5), (r, 6), (s, 6), (s, 5)]),
        (4, [(g, 6), (g, 5), (b, 6), (b, 5), (r, 6), (r, 7), (s, 5)]),
        (5, [(g, 6), (g, 5), (b, 6), (b, 5), (r, 6), (s, 6), (s, 5)]),
    ]
};

/// Mode 7: a colour, and before it the same less a scale.
pub(super) fn scaled(v: [i32; 8]) -> Pair {
    let (major, sub_mode) = match (v[0] >> 6, v[1] >> 7 | (v[2] >> 7) << 1) {
        (3, 3) => (0, 5),
        (major, 3) => (major, 4),
        (sub_mode, major) => (major, sub_mode),
    };
    let (shift, places) = SCALED[sub_mode as usize];
    let mut fields = [v[0] & 0x3f, v[1] & 0x1f, v[2] & 0x1f, v[3] & 0x1f];
    let spare = [v[1] >> 6, v[1] >> 5, v[2] >> 6, v[2] >> 5, v[3] >> 7, v[3] >> 6, v[3] >> 5];
    hand_out(spare, places, &mut fields);
    let [red, green, blue, scale] = fields.map(|field| field << shift);
    let mut color = if sub_mode == 5 { [red, green, blue] } else { [red, red - green, red - blue] };
    color.swap(0, major as usize);
    [scale, 0].map(|less| [color[0] - less, color[1] - less, color[2] - less, ONE])
}

/// Mode 11's fields are a, c, b0, b1, d0 and d1. Each row has the width of the signed d0 and d1,
/// and the six spare bits.
const DIRECT: [(u32, [Place; 6]); 8] = {
    let [a, c, b0, b1, d0, d1] = [0, 1, 2, 3, 4, 5];
    [
        (7, [(b0, 6), (b1, 6), (d0, 6), (d1, 6), (d0, 5), (d1, 5)]),
        (6, [(b0, 6), (b1, 6), (b0, 7), (b1, 7), (d0, 5), (d1, 5)]),
        (7, [(a, 9), (c, 6), (d0, 6), (d1, 6), (d0, 5), (d1, 5)]),
        (6, [(b0, 6), (b1, 6), (a, 9), (c, 6), (d0, 5), (d1, 5)]),
        (5, [(b0, 6), (b1, 6), (b0, 7), (b1, 7), (a, 9), (a, 10)]),
        (6, [(a, 9), (a, 10), (c, 7), (c, 6), (d0, 5), (d1, 5)]),
        (5, [(b0, 6), (b1, 6), (a, 11), (c, 6), (a, 9), (a, 10)]),
        (6, [(a, 9), (a, 10), (a, 11), (c, 6), (d0, 5), (d1, 5)]),
    ]
};

/// The colours of modes 11, 14 and 15.
pub(super) fn direct(v: [i32; 8], alpha: [i32; 2]) -> Pair {
    let major = (v[4] >> 7 | (v[5] >> 7) << 1) as usize;
    if major == 3 {
        let plain =
            |end: usize| [v[end] << 4, v[2 + end] << 4, (v[4 + end] & 0x7f) << 5, alpha[end]];
        return [plain(0), plain(1)];
    }
    let sub_mode = v[1] >> 7 | (v[2] >> 7) << 1 | (v[3] >> 7) << 2;
    let (width, places) = DIRECT[sub_mode as usize];
    let a = v[0] | (v[1] & 0x40) << 2;
    let mut fields = [a, v[1] & 0x3f, v[2] & 0x3f, v[3] & 0x3f, v[4] & 0x1f, v[5] & 0x1f];
    let spare = [v[2] >> 6, v[3] >> 6, v[4] >> 6, v[5] >> 6, v[4] >> 5, v[5] >> 5];
    hand_out(spare, places, &mut fields);
    for field in &mut fields[4..] {
        *field = signed(*field, width);
    }
    let [a, c, b0, b1, d0, d1] = fields.map(|field| field << (3 - sub_mode / 2));
    let mut pair =
        [[a - c, a - b0 - c - d0, a - b1 - c - d1, alpha[0]], [a, a - b0, a - b1, alpha[1]]];
    pair.iter_mut().for_each(|color| color.swap(0, major));
    pair
}

/// The alphas of mode 15: both plain, or a base and a signed offset that share their bits.
pub(super) fn alpha(v6: i32, v7: i32) -> [i32; 2] {
    let sub_mode = (v6 >> 7 | (v7 >> 7) << 1) as u32;
    let (v6, v7) = (v6 & 0x7f, v7 & 0x7f);
    if sub_mode == 3 {
        return [v6 << 5, v7 << 5];
    }
    let width = 6 - sub_mode;
    let base = v6 | (v7 >> width) << 7;
    [base, base + signed(v7, width)].map(|value| value << (4 - sub_mode))
}

fn hand_out<const N: usize>(spare: [i32; N], places: [Place; N], fields: &mut [i32]) {
    for (bit, (field, at)) in spare.into_iter().zip(places) {
        fields[field] |= (bit & 1) << at;
    }
}

/// The low `width` bits as a signed number.
fn signed(value: i32, width: u32) -> i32 {
    value << (32 - width) >> (32 - width)
}
