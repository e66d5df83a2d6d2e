//! Which endpoint modes a layout would use for each number of colour values, and what they lose.
//!
//! Endpoint modes come in four classes, of one to four pairs of values. A mode loses in two ways: a
//! *floor*, if it cannot express the part's line at all, and rounding, which is some multiple of the
//! variance of the colour range. The parts' classes may differ by one, so a plan with one more pair
//! raises whichever part gains the most.

use super::{
    layout::MIXED,
    line::Line,
    work::{Color, HOPELESS, Twin, Work, gray_of, scaled, square},
};
use crate::simd::{Int, Ints, Simd, select, selectable, simd};

/// An endpoint mode for one part, or the modes of all parts as the top of a layout.
#[derive(Clone, Copy)]
pub(super) struct Plan<S: Simd> {
    pub modes: Int<S>,
    pub floor: Int<S>,
    /// What the variance of the colour range is multiplied by, in 16ths.
    pub noise: Int<S>,
}
selectable!(Plan { modes, floor, noise });

/// The loss of moving a line's ends, if its texels are spread evenly.
#[inline(always)]
pub(super) fn moved<S: Simd>(twin: &Twin, line: &Line<S>, low: Color<S>, high: Color<S>) -> Int<S> {
    let each = square(twin, (low + high) >> 1) + (square(twin, (high - low) >> 1) * 5 >> 4);
    scaled(each, line.count, 0)
}

/// How far red, green and blue are from their nearest grey.
#[inline(always)]
pub(super) fn tint<S: Simd>(twin: &Twin, color: Color<S>) -> Color<S> {
    let mut tint = color - gray_of(twin, color);
    tint[3] = Int::splat(tint[0].simd(), 0);
    tint
}

/// The plan for each number of pairs from `parts` to 9, given each part's options.
#[simd]
pub(super) fn make_plans<S: Simd>(work: &Work<S>, options: &[[Plan<S>; 4]]) -> [Plan<S>; 10] {
    let (parts, zero) = (options.len(), work.int(0));
    let mut plans = [Plan { modes: zero, floor: zero + HOPELESS, noise: zero }; 10];
    for pairs in parts..=(4 * parts).min(9) {
        let (class, raised) = (pairs / parts - 1, (pairs % parts) as i32);
        let above = (class + 1).min(3);
        let mut gains = Ints([zero; 4]);
        for part in 0..parts {
            gains[part] =
                (options[part][class].floor - options[part][above].floor) * 4 - part as i32;
        }
        let mut plan = Plan { modes: zero, floor: zero, noise: zero };
        for part in 0..parts {
            let mut ahead = zero;
            for other in 0..parts {
                ahead += gains[other].gt(gains[part]).int();
            }
            let option = select(options[part][class], options[part][above], ahead.lt(raised));
            plan.modes |= option.modes << (16 + 4 * part as i32);
            plan.modes |= option.modes.ne((plan.modes >> 16) & 15).then(MIXED);
            plan.floor = (plan.floor + option.floor).min(HOPELESS);
            plan.noise += option.noise;
        }
        plans[pairs] = plan;
    }
    plans
}
