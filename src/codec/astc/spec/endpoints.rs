//! The sixteen endpoint modes: how two to eight colour values give a partition's two colours.

use super::hdr_endpoints as hdr;

/// Two RGBA colours.
pub(crate) type Pair = [[i32; 4]; 2];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Endpoints {
    /// Bytes, or 12-bit logarithms in the channels that are HDR.
    pub colors: Pair,
    pub hdr: [bool; 4],
}

/// How many colour values an endpoint mode reads.
pub(crate) const fn value_count(mode: u32) -> usize {
    (mode as usize / 4 + 1) * 2
}

/// The endpoints of unquantised values, of which the mode reads the first [`value_count`].
pub(crate) fn endpoints(mode: u32, v: [i32; 8]) -> Endpoints {
    let grey = |luminance, alpha| [luminance, luminance, luminance, alpha];
    let colors = match mode {
        0 => [grey(v[0], 255), grey(v[1], 255)],
        1 => {
            let low = v[0] >> 2 | v[1] & 0xc0;
            [grey(low, 255), grey(low + (v[1] & 0x3f), 255)]
        }
        2 => hdr::wide_luminance(v[0], v[1]).map(|y| grey(y, hdr::ONE)),
        3 => hdr::narrow_luminance(v[0], v[1]).map(|y| grey(y, hdr::ONE)),
        4 => [grey(v[0], v[2]), grey(v[1], v[3])],
        5 => {
            let (luminance, alpha) = (offset(v[0], v[1]), offset(v[2], v[3]));
            [0, 1].map(|end| grey(luminance[end], alpha[end]))
        }
        6 => scaled(v, [255; 2]),
        7 => hdr::scaled(v),
        8 => ordered(v, direct, [255; 2]),
        9 => ordered(v, offset, [255; 2]),
        10 => scaled(v, [v[4], v[5]]),
        11 => hdr::direct(v, [hdr::ONE; 2]),
        12 => ordered(v, direct, [v[6], v[7]]),
        13 => ordered(v, offset, offset(v[6], v[7])),
        14 => hdr::direct(v, [v[6], v[7]]),
        _ => hdr::direct(v, hdr::alpha(v[6], v[7])),
    };
    let is_hdr = matches!(mode, 2 | 3 | 7 | 11 | 14 | 15);
    let top = if is_hdr { 0xfff } else { 0xff };
    Endpoints {
        colors: colors.map(|color| color.map(|value| value.clamp(0, top))),
        hdr: [is_hdr, is_hdr, is_hdr, is_hdr && mode != 14],
    }
}

fn direct(first: i32, second: i32) -> [i32; 2] {
    [first, second]
}

/// A base, which borrows its top bit from the offset, and that plus a signed offset of 6 bits.
fn offset(base: i32, offset: i32) -> [i32; 2] {
    let base = base >> 1 | offset & 0x80;
    [base, base + (offset << 25 >> 26)]
}

/// A colour, and before it a darker one of the same hue.
fn scaled([red, green, blue, scale, ..]: [i32; 8], alpha: [i32; 2]) -> Pair {
    let darker = |value: i32| (value * scale) >> 8;
    [[darker(red), darker(green), darker(blue), alpha[0]], [red, green, blue, alpha[1]]]
}

/// The darker colour comes first. Stored the other way round, both are contracted towards blue.
fn ordered(v: [i32; 8], channel: fn(i32, i32) -> [i32; 2], alpha: [i32; 2]) -> Pair {
    let [red, green, blue] = [0, 2, 4].map(|at| channel(v[at], v[at + 1]));
    let sum = |end: usize| red[end] + green[end] + blue[end];
    let [first, second] = [0, 1].map(|end| [red[end], green[end], blue[end], alpha[end]]);
    if sum(1) >= sum(0) {
        return [first, second];
    }
    [second, first].map(|[r, g, b, a]| [(r + b) >> 1, (g + b) >> 1, b, a])
}
