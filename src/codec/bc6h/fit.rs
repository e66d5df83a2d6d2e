//! Fits one partition, or the whole block as one subset.
//!
//! Each iteration quantises the lines, assigns the indices, and solves for new lines by least
//! squares. A random search then follows. Its even steps perturb one subset's endpoints and weigh
//! the modes anew, and its odd steps let least squares settle. The random numbers are a hash of the
//! block and the step, so they are the same everywhere.
//!
//! In: the texels and a partition's number. Out: the best fit that was seen.

use super::{
    assign::assign,
    line::{Line, Subset, least_squares, within_range},
    quantize::{choose_mode, endpoint_bits, round_lines, unquantize},
    range::range_fit,
    scales::USUAL_PENALTY,
    tables::{PARTITIONS_AT, tables},
    texels::{Rgb, Texels},
};
use crate::{
    codec::common::{
        math::{WORST, bytes_of},
        moments::{ALL_MEMBERS, subset_members},
        random::scramble,
    },
    simd::{Int, Simd, select, selectable, simd},
};

/// A whole encoding, before it is packed.
#[derive(Clone, Copy)]
pub(super) struct Fit<S: Simd> {
    /// One of `MODE_WORDS`.
    pub mode: Int<S>,
    pub partition: Int<S>,
    /// The low and the high code of each subset.
    pub codes: [[Rgb<S>; 2]; 2],
    pub indices: [Int<S>; 2],
    pub error: Int<S>,
}
selectable!(Fit { mode, partition, codes, indices, error });

#[inline(always)]
fn subset_of<S: Simd>(partition: Int<S>, subsets: i32, number: i32) -> Subset<S> {
    let zero = Int::splat(partition.simd(), 0);
    if subsets == 1 {
        return Subset { members: zero + ALL_MEMBERS, anchor: zero, last_index: 15.0 };
    }
    let (pattern, anchor) = (
        (partition + PARTITIONS_AT).look_up(tables()),
        (partition + (PARTITIONS_AT + 32)).look_up(tables()),
    );
    Subset { members: subset_members(pattern, number), anchor: anchor * number, last_index: 7.0 }
}

/// Moves an endpoint along the line by up to an eighth, and in each channel by up to a code. A
/// black endpoint stays.
#[inline(always)]
fn perturb<S: Simd>(
    texels: &Texels<S>,
    end: Rgb<S>,
    span: Rgb<S>,
    bits: Int<S>,
    random: Int<S>,
) -> Rgb<S> {
    let along = (span * ((random >> 24) >> 1)) >> 9;
    let aside = ((bytes_of::<S, 3>(random) - 128) << (-bits + 16)) >> 7;
    select(end, within_range(texels, end + along + aside), end.abs().largest().ne(0))
}

/// Each subset's line from a range fit.
#[inline(always)]
fn first_lines<S: Simd>(texels: &Texels<S>, subsets: &[Subset<S>]) -> [Line<S>; 2] {
    let zero = Rgb::zero(texels.simd);
    let mut lines = [Line { low: zero, high: zero, compensation: zero[0] }; 2];
    for s in 0..subsets.len() {
        lines[s] = least_squares(texels, &subsets[s], &range_fit(texels, &subsets[s]).sums);
    }
    lines
}

/// One iteration: the fit of `lines`. `next` gets the lines that are best for that fit's indices.
#[inline(always)]
fn try_lines<S: Simd>(
    texels: &Texels<S>,
    partition: Int<S>,
    subsets: &[Subset<S>],
    lines: &[Line<S>; 2],
    clamp_penalty: Int<S>,
    mut next: Option<&mut [Line<S>; 2]>,
) -> Fit<S> {
    let zero = Int::splat(texels.simd, 0);
    let mode = choose_mode(texels, lines, subsets.len() as i32, clamp_penalty);
    let codes = round_lines(texels, lines, mode);
    let mut fit = Fit { mode, partition, codes, indices: [zero; 2], error: zero };
    for s in 0..subsets.len() {
        let low = unquantize(texels, codes[s][0], endpoint_bits(mode));
        let high = unquantize(texels, codes[s][1], endpoint_bits(mode));
        let assigned = assign(texels, &subsets[s], low, high);
        fit.indices = [fit.indices[0] | assigned.indices[0], fit.indices[1] | assigned.indices[1]];
        fit.error += assigned.error;
        if let Some(next) = &mut next {
            next[s] = least_squares(texels, &subsets[s], &assigned.sums);
        }
    }
    fit
}

/// The best of the preset's iterations and then `steps` steps of the random search.
#[simd]
pub(super) fn fit_partition<S: Simd>(
    texels: &Texels<S>,
    partition: Int<S>,
    count: i32,
    steps: i32,
) -> Fit<S> {
    let zero = Rgb::zero(texels.simd);
    let both = [subset_of(partition, count, 0), subset_of(partition, count, 1)];
    let subsets = &both[..count as usize];
    let mut latest = first_lines(texels, subsets);
    let mut kept = latest;
    let mut best = Fit {
        mode: zero[0],
        partition,
        codes: [[zero; 2]; 2],
        indices: [zero[0]; 2],
        error: zero[0] + WORST,
    };
    let seed = texels.base.to_ints().dot([1, 127, 16383]) ^ partition;
    for step in -texels.preset.iterations..steps {
        let (mut lines, mut clamp_penalty) = (latest, zero[0] + USUAL_PENALTY);
        if step >= 0 {
            let (active, random) =
                ((step / 2 % count) as usize, scramble(seed ^ (step >> 1 << 20)));
            lines = kept;
            lines[active] = latest[active];
            clamp_penalty = (random & 3) + ((random >> 2) & 1);
            if step % 2 == 0 {
                let (Line { low, high, compensation }, bits) =
                    (kept[active], endpoint_bits(best.mode));
                lines[active] = Line {
                    low: perturb(texels, low, high - low, bits, scramble(random)),
                    high: perturb(texels, high, high - low, bits, scramble(random ^ 1)),
                    compensation,
                };
            }
        }
        let next = (step + 1 < steps).then_some(&mut latest);
        let fit = try_lines(texels, partition, subsets, &lines, clamp_penalty, next);
        kept = select(kept, lines, fit.error.lt(best.error));
        best = select(best, fit, fit.error.lt(best.error));
    }
    best
}
