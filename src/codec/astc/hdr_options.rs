//! The best HDR endpoint mode of each class for a part, judged by its ideal line. The finer sub-modes
//! hold shorter lines and paler colours.

use super::{
    line::Line,
    plans::{Plan, moved, tint},
    work::{Block, Color, HOPELESS, Work, scaled},
};
use crate::{
    codec::common::{divide::divide, math::quotient},
    simd::{Int, Simd, select, simd},
};

/// The noise of fields that count in steps of 2^`power` on the 12-bit scale.
#[inline(always)]
fn field_noise<S: Simd>(block: &Block<S>, line: &Line<S>, power: Int<S>) -> Int<S> {
    let step = quotient(Int::splat(power.simd(), 256) << power, block.unit);
    scaled(step * step, line.count * 32, 8).min(1 << 16)
}

/// The mode that can hold any part of this block.
#[inline(always)]
pub(super) fn direct_mode<S: Simd>(block: &Block<S>) -> Int<S> {
    (!block.opaque).then(block.hdr_alpha.int() + 3) + 11
}

#[simd]
pub(super) fn part_options<S: Simd>(
    work: &Work<S>,
    block: &Block<S>,
    line: &Line<S>,
) -> [Plan<S>; 4] {
    let (twin, zero) = (&work.twin, work.int(0));
    let top = block.base + ((line.high * block.unit) >> 4);
    let chroma = (top[0].max(top[1]).max(top[2]) - top[0].min(top[1]).min(top[2])) >> 4;
    let span = line.high - line.low;
    let reach = (span.abs().largest() * block.unit) >> 8;
    let mut bias = tint(twin, block.base);
    for c in 0..3 {
        bias[c] = divide(bias[c], block.unit, 4).clamp(-8192, 8192);
    }
    let gray = moved(twin, line, tint(twin, line.low) + bias, tint(twin, line.high) + bias);
    let turn = tint(twin, span) >> 1;
    let scale = moved(twin, line, Color::zero(work.simd) - turn, turn);
    let (most, both) = (reach.max(chroma), reach.min(chroma));
    let gray_power = reach.ge(32).int() + reach.ge(128).then(2) + 1;
    let scale_power = (reach.ge(256) | chroma.ge(128) | both.ge(64)).int()
        + chroma.ge(128).int()
        + (reach.ge(1024) | chroma.ge(512)).int()
        + 1;
    let rgb_power = most.ge(128).int() + (both.ge(128) | most.ge(512)).int() + chroma.ge(512).int();
    let rgb_noise = field_noise(block, line, select(rgb_power, zero + 4, reach.ge(512)));
    let none = Plan { modes: zero, floor: zero + HOPELESS, noise: zero };
    let opaque = [
        Plan { modes: zero + 2, floor: gray, noise: field_noise(block, line, gray_power) },
        Plan { modes: zero + 7, floor: scale, noise: field_noise(block, line, scale_power) },
        Plan { modes: zero + 11, floor: zero, noise: rgb_noise },
        none,
    ];
    let alpha_noise = field_noise(block, line, block.hdr_alpha.then(3) + 1) >> 2;
    let rgba = Plan { modes: direct_mode(block), floor: zero, noise: rgb_noise + alpha_noise };
    select([none, none, none, rgba], opaque, block.opaque)
}
