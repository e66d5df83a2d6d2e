//! Fits one candidate in full: weights for the endpoints, then endpoints for the weights, in rounds.

use super::{
    grid::{gather_wishes, infill, load_grid, weigh_points},
    hdr_colors,
    layout::{endpoint_mode, is_mixed, label_texels, part_count, second_channel},
    ldr_colors,
    line::{fit_line, relative_lengths},
    measure::measure,
    presets::Effort,
    rank::Candidate,
    solve::solve,
    tables::{COLOR_STEPS, NOISES, RANGES, WEIGHT_STEPS},
    weights::{round_weights, start_weights},
    work::{Block, Color, Work},
};
use crate::{
    codec::common::math::WORST,
    simd::{Int, Mask, Simd, select, selectable, simd},
};

/// A block before it is packed, but for its weights.
#[derive(Clone, Copy)]
pub(super) struct Fit<S: Simd> {
    pub error: Int<S>,
    /// The first word of its block mode's row.
    pub row: Int<S>,
    pub layout: Int<S>,
    pub color_range: Int<S>,
    /// Each part's even and odd colour values.
    pub values: [[Int<S>; 2]; 4],
}
selectable!(Fit { error, row, layout, color_range, values });

/// The range that the bits left over give to a layout's colours.
#[inline(always)]
fn color_range<S: Simd>(work: &Work<S>, row: Int<S>, layout: Int<S>, parts: Int<S>) -> Int<S> {
    let mut pairs = parts;
    for part in 0..4 {
        pairs += endpoint_mode(layout, part) >> 2;
    }
    let endpoint_modes = select(work.int(6), parts * 3 + 2, is_mixed(layout));
    let header = select(endpoint_modes + 23, work.int(17), parts.eq(1)) + ((row >> 14) & 2);
    let bits = (-header - ((row >> 16) & 127) + 128).max(0);
    work.table(pairs * 128 + bits + NOISES) & 31
}

/// Fits `candidate` for the blocks that are `open`, and keeps it in `best` where it is better.
/// Returns its least error.
#[simd]
pub(super) fn fit_candidate<S: Simd>(
    work: &mut Work<S>,
    block: &Block<S>,
    best: &mut Fit<S>,
    candidate: Candidate<S>,
    effort: Effort,
    mut open: Mask<S>,
) -> Int<S> {
    let (tables, zero) = (work.twin.tables, work.int(0));
    // A block that takes no part does the least work that it can.
    let layout = open.then(candidate.layout);
    let row = work.table(open.then(candidate.key & 2047) * 2 + tables.modes.rows);
    let (parts, channel) = (part_count(work, layout), second_channel(layout));
    let planes = 1 + usize::from(channel.ge(0).any());
    let mut fit = Fit {
        error: zero,
        row,
        layout,
        color_range: color_range(work, row, layout, parts),
        values: [[zero; 2]; 4],
    };
    let range = (row >> 11) & 15;
    let (weight_steps, color_steps) =
        (range * 256 + WEIGHT_STEPS, fit.color_range * 256 + COLOR_STEPS);
    let steps = (work.table(range + RANGES) & 511) - 1;
    let free = parts.eq(1) | is_mixed(layout);

    label_texels(work, layout);
    let mut lengths = Color::zero(work.simd);
    for part in 0..parts.most() {
        lengths[part as usize] = fit_line(work, part, channel).lengths[0];
    }
    let roots = relative_lengths(lengths);
    load_grid(work, row >> 23);
    weigh_points(work, roots, parts.gt(1).any());

    let mut least = zero + WORST;
    for round in 0..effort.rounds {
        for plane in 0..planes {
            gather_wishes(work, roots, plane);
            if round == 0 {
                start_weights(work, steps, effort.inset_turns);
            }
            round_weights(work, plane, weight_steps, round == 0);
        }
        infill(work);
        (fit.error, fit.layout) = (zero, layout & 0xffff);
        let mut held = open;
        for part in 0..parts.most() {
            let (aim, mode) = (solve(work, part, channel), endpoint_mode(layout, part));
            let ends = if work.twin.hdr {
                hdr_colors::code_colors(work, block, &aim, color_steps, mode, free)
            } else {
                ldr_colors::code_colors(work, &aim, color_steps, mode, free)
            };
            held = held & (ends.miss.lt(WORST) | parts.le(part));
            fit.error += measure(work, part, channel, &ends, round + 1 < effort.rounds);
            fit.layout |= parts.gt(part).then(ends.mode << (16 + 4 * part));
            fit.values[part as usize] = ends.values;
        }
        let better = held & fit.error.lt(best.error);
        if better.any() {
            *best = select(*best, fit, better);
            for &place in &work.places {
                work.best_weights[place] =
                    select(work.best_weights[place], work.weights[place], better);
            }
        }
        open = held & fit.error.lt(least);
        least = select(least, fit.error, open);
        if !open.any() {
            break;
        }
    }
    least
}
