//! Predicts the loss of every block mode with every layout on the shortlists, and keeps the best few.
//!
//! The losses off the lines, of the grid, of the weights' range and of the colours are found apart
//! and added. So a prediction costs a few operations, where a fit costs some for each texel.

use super::{
    hdr_options,
    layout::{header_bits, is_mixed, label_texels, second_channel},
    ldr_options,
    line::{fit_line, relative_lengths},
    losses::{Losses, find_losses},
    plans::{Plan, make_plans},
    shortlist::{is_of_use, shortlist},
    tables::NOISES,
    work::{Block, Color, HOPELESS, Work, score_of},
};
use crate::{
    codec::common::{math::WORST, ranking::take_key},
    simd::{Int, Simd, select, selectable, simd},
};

/// The most candidates that a preset may fit.
pub(super) const MOST_CANDIDATES: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Candidate<S: Simd> {
    /// A score, then the layout's turn in 5 bits and the block mode's number in 11.
    pub key: Int<S>,
    pub layout: Int<S>,
}
selectable!(Candidate { key, layout });

#[inline(always)]
pub(super) fn insert_candidate<S: Simd>(list: &mut [Candidate<S>], mut new: Candidate<S>) {
    for kept in list {
        let lower = new.key.lt(kept.key);
        (*kept, new) = (select(*kept, new, lower), select(new, *kept, lower));
    }
}

/// The loss of a mode's weights, from the second word of its row.
#[inline(always)]
fn weight_loss<S: Simd>(work: &Work<S>, losses: &Losses<S>, range: usize, shape: i32) -> Int<S> {
    let mut loss = work.int(0);
    for axis in 0..work.twin.tables.axes() {
        loss += losses.grid[axis][(shape >> (4 * axis) & 15) as usize];
    }
    let trust = (shape >> 21).pow(2) >> 8;
    let rounding = times(losses.measured[range], trust) + times(losses.modeled[range], 256 - trust);
    (loss + times(rounding, shape >> 12 & 511)).min(HOPELESS) * 2
}

/// `loss` times so many 256ths.
#[inline(always)]
fn times<S: Simd>(loss: Int<S>, factor: i32) -> Int<S> {
    (loss >> 8) * factor + (((loss & 255) * factor) >> 8)
}

/// Ranks the modes of one layout.
#[simd]
fn rank_modes<S: Simd>(
    work: &mut Work<S>,
    block: &Block<S>,
    list: &mut [Candidate<S>],
    layout: Int<S>,
    (parts, dual, turn): (i32, bool, i32),
) {
    let (tables, zero) = (work.twin.tables, work.int(0));
    let open = !block.flat & is_of_use(layout, block.opaque);
    if !open.any() {
        return;
    }
    label_texels(work, layout);
    let mut options = [[Plan { modes: zero, floor: zero, noise: zero }; 4]; 4];
    let (mut lengths, mut second_length, mut off) = (Color::zero(work.simd), zero, zero);
    for part in 0..parts as usize {
        let line = fit_line(work, part as i32, second_channel(layout));
        options[part] = if work.twin.hdr {
            hdr_options::part_options(work, block, &line)
        } else {
            ldr_options::part_options(work, block, &line)
        };
        [lengths[part], second_length] = line.lengths;
        off += line.off;
    }
    let plans = make_plans(work, &options[..parts as usize]);
    let longest = [lengths.largest(), second_length];
    let losses = find_losses(work, relative_lengths(lengths), &longest[..=usize::from(dual)]);

    let kind = if parts > 1 { 2 } else { usize::from(dual) };
    let first = tables.modes.starts[kind];
    for mode in first..first + work.twin.preset.mode_count(tables, kind) {
        let row = tables.word(tables.modes.rows + 2 * mode);
        let shape = tables.word(tables.modes.rows + 2 * mode + 1);
        let weights = off + weight_loss(work, &losses, (row >> 11 & 15) as usize, shape);
        let last = list[list.len() - 1].key;
        if !(open & (score_of(weights) << 16).le(last)).any() {
            continue;
        }
        let (mut least, mut modes) = (zero + HOPELESS, zero);
        for pairs in parts..=(4 * parts).min(9) {
            let plan = &plans[pairs as usize];
            let mut noises = [zero; 2];
            for mixed in 0..2 {
                let bits = 128 - (row >> 16 & 127) - header_bits(parts, dual, mixed == 1);
                noises[mixed] = work.int(tables.word(NOISES + 128 * pairs + bits.max(0)) >> 5);
            }
            let noise = select(noises[0], noises[1], is_mixed(plan.modes));
            let loss = plan.floor + ((plan.noise * noise) >> 4);
            let better = noise.gt(0) & loss.lt(least);
            (least, modes) = (select(least, loss, better), select(modes, plan.modes, better));
        }
        let key = score_of(weights + least) << 16 | (turn << 11 | mode);
        let key = select(zero + WORST, key, open & least.lt(HOPELESS));
        if key.lt(last).any() {
            insert_candidate(list, Candidate { key, layout: layout | modes });
        }
    }
}

/// Fills `list` with the candidates of the lowest predicted loss, in order.
#[simd]
pub(super) fn rank_candidates<S: Simd>(
    work: &mut Work<S>,
    block: &Block<S>,
    list: &mut [Candidate<S>],
) {
    rank_modes(work, block, list, work.int(0), (1, false, 0));
    let mut turn = 0;
    for (parts, family) in (1..).zip(work.twin.preset.families) {
        if family.predicted == 0 {
            continue;
        }
        let mut layouts = shortlist(work, block.opaque, parts);
        for _ in 0..family.predicted {
            turn += 1;
            rank_modes(
                work,
                block,
                list,
                take_key(&mut layouts) & 0x7fff,
                (parts, parts == 1, turn),
            );
        }
    }
}
