//! The best LDR endpoint mode of each class for a part, judged by its ideal line.

use super::{
    line::Line,
    plans::{Plan, moved, tint},
    work::{Block, Color, HOPELESS, Twin, Work, weigh},
};
use crate::{
    codec::common::divide::divide,
    simd::{Int, Mask, Simd, select, simd},
};

/// How far each end is from a line through black.
#[inline(always)]
fn unscaled<S: Simd>(twin: &Twin, line: &Line<S>) -> [Color<S>; 2] {
    let hue = ((line.low + line.high * 2) >> 2) & [-1, -1, -1, 0];
    let heavy = weigh(twin, hue);
    let mut ends = [line.low, line.high];
    for end in &mut ends {
        let ratio = divide(heavy.dot(*end), heavy.dot(hue), 12).clamp(0, 1 << 15);
        *end = (*end - ((hue * ratio) >> 12)).max(-8192) & [-1, -1, -1, 0];
    }
    ends
}

/// The mode that can hold any part of this block.
#[inline(always)]
pub(super) fn direct_mode<S: Simd>(block: &Block<S>) -> Int<S> {
    (!block.opaque).then(4) + 8
}

#[simd]
pub(super) fn part_options<S: Simd>(
    work: &Work<S>,
    block: &Block<S>,
    line: &Line<S>,
) -> [Plan<S>; 4] {
    let (twin, zero) = (&work.twin, work.int(0));
    let gray = moved(twin, line, tint(twin, line.low), tint(twin, line.high));
    let [low, high] = unscaled(twin, line);
    let scale = moved(twin, line, low, high);
    let reach = (line.high - line.low).abs().largest();
    let offset = reach.lt(31 * 16);
    let mut contracts = Mask::splat(work.simd, true);
    for end in [line.low, line.high] {
        for c in 0..2 {
            contracts = contracts & (end[c] * 2 - end[2] - 2040).abs().lt(2100);
        }
    }
    let shrink = offset.then(2);
    // These factors are measured: the weights absorb some of the rounding, and alpha is often 0 or 255.
    let (color, alpha) = (line.count * 18, line.count * 4);
    let direct = color >> contracts.int();
    let scaling = line.count * 24;
    let luminance = Plan {
        modes: reach.lt(63 * 16).int(),
        floor: gray,
        noise: color >> reach.lt(63 * 16).int(),
    };
    let none = Plan { modes: zero, floor: zero + HOPELESS, noise: zero };
    let rgba = Plan { modes: offset.int() + 12, floor: zero, noise: (direct + alpha) >> shrink };
    let opaque = [
        luminance,
        Plan { modes: zero + 6, floor: scale, noise: scaling },
        Plan { modes: offset.int() + 8, floor: zero, noise: direct >> shrink },
        select(rgba, none, block.opaque),
    ];
    let clear = [
        none,
        Plan { modes: offset.int() + 4, floor: gray, noise: (color + alpha) >> shrink },
        Plan { modes: zero + 10, floor: scale, noise: scaling + alpha },
        rgba,
    ];
    select(clear, opaque, line.opaque)
}
