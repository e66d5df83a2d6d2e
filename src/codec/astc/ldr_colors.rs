//! Codes a part's endpoints in an LDR mode.
//!
//! Each form that the mode allows is tried: direct or as an offset, plain or with blue contraction.
//! One end is rounded first, and the other makes up for it. The decoder tells a contracted pair by
//! the order of its sums, so green, which is rounded last, is held to that order.

use super::{
    snap::snap,
    solve::{Aim, Ends, miss_of, nearer},
    work::{Color, Work, gray_of, weigh},
};
use crate::{
    codec::common::{
        divide::divide,
        math::{WORST, word_of},
    },
    simd::{Int, Ints, Mask, Simd, select, simd},
};

const ORDER: [usize; 4] = [2, 0, 1, 3];

/// What a channel must store to decode as `wanted`, given the blue that is stored.
#[inline(always)]
fn stretched<S: Simd>(wanted: Int<S>, blue: Int<S>, c: usize, contract: bool) -> Int<S> {
    if contract && c < 2 { wanted * 2 - blue * 16 + 8 } else { wanted }
}

/// What stored bytes decode to, in 16ths.
#[inline(always)]
fn decoded<S: Simd>(mut color: Color<S>, contract: bool) -> Color<S> {
    if contract {
        (color[0], color[1]) = ((color[0] + color[2]) >> 1, (color[1] + color[2]) >> 1);
    }
    color.max(0).min(255) * 16
}

/// The modes that hold two whole colours: 0, 4, 8 and 12, and with `offset` 5, 9 and 13.
#[inline(always)]
fn code_pair<S: Simd>(
    work: &Work<S>,
    aim: &Aim<S>,
    wanted: [Color<S>; 2],
    steps: Int<S>,
    mode: Int<S>,
    (offset, contract): (bool, bool),
    channels: usize,
) -> Ends<S> {
    let (start, zero) = (usize::from(contract), work.int(0));
    let full = Ints([zero, zero, zero, zero + 255]);
    let (mut evens, mut odds, mut first, mut second) = (full, full, full, full);
    for &c in &ORDER[..channels] {
        let goal = stretched(wanted[start][c], first[2], c, contract);
        if offset {
            let top = goal.ge(2040).then(128);
            evens[c] = snap(work, steps, (goal - top * 16) * 2 + 8, 0, 255);
            first[c] = (evens[c] >> 1) + top;
        } else {
            evens[c] = snap(work, steps, goal, 0, 255);
            first[c] = evens[c];
        }
    }
    let near = decoded(first, contract);
    let far_goal = wanted[1 - start] - (((near - wanted[start]) * aim.give[start]) >> 8);
    let (ordered, mut held) = (mode.ge(8), Mask::splat(work.simd, true));
    for &c in &ORDER[..channels] {
        let goal = stretched(far_goal[c], second[2], c, contract) - first[c] * 16;
        let (mut least, mut most) =
            if offset { (zero - 32, zero + 31) } else { (-first[c], -first[c] + 255) };
        if c == 1 {
            let room = first[0] + first[2] - second[0] - second[2];
            if contract {
                most = select(most, (room - 1).clamp(least, most), ordered);
            } else {
                least = select(least, room.clamp(least, most), ordered);
            }
        }
        if offset {
            let goal = goal.clamp(least * 16, most * 16);
            let negative = goal.lt(-8);
            let origin = (first[c] & 128) + negative.then(128);
            let (least, most) =
                (select(least.max(0), least, negative), select(most, most.min(-1), negative));
            odds[c] = snap(
                work,
                steps,
                origin * 16 + goal * 2 + 8,
                origin + least * 2,
                origin + most * 2 + 1,
            );
            held = held & ((odds[c] ^ first[c]) & 128).eq(0);
            second[c] = first[c] + ((odds[c] << 25) >> 26);
        } else {
            odds[c] = snap(work, steps, goal + first[c] * 16, first[c] + least, first[c] + most);
            second[c] = odds[c];
        }
    }
    let falls = (second - first).dot([1, 1, 1, 0]).lt(0) & ordered;
    if offset || contract {
        held = held & if contract { falls } else { !falls };
    } else {
        // Equal colours are always in order, so this form never fails.
        for c in 0..3 {
            second[c] = select(second[c], first[c], falls);
        }
        odds = second;
    }
    let mut ends = [near, decoded(second, contract)];
    for end in &mut ends {
        *end = select(Ints([end[0], end[0], end[0], end[3]]), *end, ordered);
        end[3] = select(zero + 4080, end[3], has_alpha(mode));
    }
    let (low, high) = (ends[start], ends[1 - start]);
    let mut values = [word_of(evens), word_of(odds)];
    for value in &mut values {
        *value = select((*value & 255) | value.shr_unsigned(24) << 8, *value, ordered);
    }
    Ends {
        values,
        mode: (mode & 12) + i32::from(offset),
        low,
        high,
        miss: select(zero + WORST, miss_of(&work.twin, aim, low, high), held),
    }
}

#[inline(always)]
fn has_alpha<S: Simd>(mode: Int<S>) -> Mask<S> {
    ((Int::splat(mode.simd(), 0b0011_0100_0011_0000) >> mode) & 1).ne(0)
}

/// Mode 1: a grey to a quarter of a step, and a rise of up to 63.
#[inline(always)]
fn code_rise<S: Simd>(
    work: &Work<S>,
    aim: &Aim<S>,
    wanted: [Color<S>; 2],
    steps: Int<S>,
) -> Ends<S> {
    let top = ((wanted[0][0] + 8) >> 4).clamp(0, 255) & 192;
    let even = snap(work, steps, (wanted[0][0] - top * 16) * 4 + 24, 0, 255);
    let base = (even >> 2) + top;
    let goal = wanted[1][0] - (((base * 16 - wanted[0][0]) * aim.give[0][0]) >> 8);
    let odd = snap(work, steps, goal + (top - base) * 16, top, top + 63);
    let (mut low, mut high) = (Color::all(base * 16), Color::all((base + odd - top).min(255) * 16));
    (low[3], high[3]) = (work.int(4080), work.int(4080));
    Ends {
        values: [even, odd],
        mode: work.int(1),
        low,
        high,
        miss: miss_of(&work.twin, aim, low, high),
    }
}

/// Modes 6 and 10: the low end is the high one, dimmed. Alpha is that of `direct`.
#[inline(always)]
fn code_scale<S: Simd>(
    work: &Work<S>,
    aim: &Aim<S>,
    direct: &Ends<S>,
    steps: Int<S>,
    mode: Int<S>,
) -> Ends<S> {
    // The decoder rounds the low end down.
    let (dim, bright) = (aim.low + 7, aim.high);
    let hue = weigh(
        &work.twin,
        ((dim + ((bright - dim) * aim.mean >> 10)).max(0) >> 2) & [-1, -1, -1, 0],
    );
    let ratio = divide(hue.dot(dim).max(0).min(hue.dot(bright)), hue.dot(bright), 12);
    let scale = snap(work, steps, ratio, 0, 255);
    let (mut low, mut high) = (direct.low, direct.high);
    for c in 0..3 {
        // A texel at weight w is the high end times g = scale + (1 − scale) w.
        let (rest, variance) = (-scale * 4 + 1024, aim.variance[c]);
        let gain = scale * 4 + ((rest * aim.mean[c]) >> 10);
        let tilt = (rest * variance) >> 10;
        let middle = (dim[c] + (((bright[c] - dim[c]) * aim.mean[c]) >> 10)).max(0);
        let goal =
            divide(middle * gain + (bright[c] - dim[c]) * tilt, gain * gain + rest * tilt, 10);
        let value = snap(work, steps, goal, 0, 255);
        (low[c], high[c]) = (((value * scale) >> 8) * 16, value * 16);
    }
    let values = [
        word_of(Ints([high[0], high[2], low[3], work.int(0)]) >> 4),
        word_of(Ints([high[1], scale * 16, high[3], work.int(0)]) >> 4),
    ];
    Ends { values, mode, low, high, miss: miss_of(&work.twin, aim, low, high) }
}

/// The endpoints in `mode`, or if `free` in either of its direct and offset forms.
#[simd]
pub(super) fn code_colors<S: Simd>(
    work: &Work<S>,
    aim: &Aim<S>,
    steps: Int<S>,
    mode: Int<S>,
    free: Mask<S>,
) -> Ends<S> {
    let (scales, gray) = ((mode & 3).eq(2), mode.lt(6));
    let mut wanted = [aim.low, aim.high];
    for end in &mut wanted {
        let level = gray_of(&work.twin, *end);
        *end = select(*end, Ints([level, level, level, end[3]]), gray);
    }
    let cut = wanted[1].max(0).min(4080) - wanted[1];
    wanted = [wanted[0] - ((cut * aim.give[1]) >> 8), wanted[1] + cut];
    let channels = 3 + usize::from(has_alpha(mode).any());
    let (direct, offset) = (free | (mode & 1).eq(0), (free | (mode & 1).eq(1)) & !scales);
    let plain = code_pair(work, aim, wanted, steps, mode, (false, false), channels);
    let mut best = plain;
    best.miss = select(work.int(WORST), best.miss, direct & !scales);
    let colored = mode.ge(8) & !scales;
    for (allowed, form) in [
        (direct & colored, (false, true)),
        (offset & mode.ge(4), (true, false)),
        (offset & colored, (true, true)),
    ] {
        if allowed.any() {
            best = select(
                best,
                nearer(best, code_pair(work, aim, wanted, steps, mode, form, channels)),
                allowed,
            );
        }
    }
    if (offset & mode.lt(2)).any() {
        best = select(best, nearer(best, code_rise(work, aim, wanted, steps)), offset & mode.lt(2));
    }
    if scales.any() {
        best = select(best, code_scale(work, aim, &plain, steps, mode), scales);
    }
    best
}
