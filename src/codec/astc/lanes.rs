//! Over how many lanes a block can be spread, which its memory and the length of its loops decide.

use super::{
    presets::{Effort, Preset},
    tables::Tables,
};
use crate::codec::LaneCounts;

/// The words of workgroup memory that are left for blocks, and how many should be, so that several
/// workgroups fit a compute unit.
const WORKGROUP_WORDS: i32 = 4096 - 4 * 64 - 64;
const USUAL_WORKGROUP_WORDS: i32 = 2816;

/// llvmpipe silently ends a thread's loops after this many iterations in all.
const MAX_ITERATIONS: i32 = 65_535;

/// See `shaders/drivers/llvmpipe.wesl`. The rows are the elements of a vector, so 4 is the most.
pub(super) const ROWS_FOR_ONE_LANE: i32 = 4;

pub(super) fn counts(tables: &Tables, preset: &Preset, hdr: bool) -> LaneCounts {
    let fits = |lanes: i32, room: i32| work_words(tables, preset, hdr) * 64 / lanes <= room;
    let works = |&lanes: &i32| {
        (lanes == 1 || fits(lanes, WORKGROUP_WORDS))
            && iterations(tables, preset, lanes) < MAX_ITERATIONS
    };
    let usual = [4, 16].into_iter().find(|&lanes| fits(lanes, USUAL_WORKGROUP_WORDS));
    LaneCounts {
        possible: [1, 4, 16, 64].into_iter().filter(works).sum::<i32>().cast_unsigned(),
        usual: usual.unwrap_or(64).cast_unsigned(),
    }
}

/// Roughly the operations of all a block's lanes, for each count of them. More lanes do more, since
/// each repeats what is not shared out, and some have no share of a short loop.
pub(super) fn cost(tables: &Tables, preset: &Preset) -> [u32; 4] {
    [1, 4, 16, 64].map(|lanes| (100 * lanes * iterations(tables, preset, lanes)).cast_unsigned())
}

/// The entries that the estimated errors of decimation take.
fn decimations(tables: &Tables) -> i32 {
    tables.size[..tables.axes()].iter().sum()
}

/// The longest use of the shader's `stage_scratch`: decimated weights, energies, formats or endpoints.
pub(super) fn stage_words(tables: &Tables, preset: &Preset) -> i32 {
    tables.texels.max(decimations(tables) + 13).max(3 * preset.format_choices()).max(24)
}

/// The same for its `candidate_scratch`: significances, or the weights' estimated errors.
pub(super) fn candidate_words(tables: &Tables) -> i32 {
    tables.texels.max(decimations(tables) + 24)
}

/// The size of the shader's `Work`. A test holds each shader to the limit that this is for.
fn work_words(tables: &Tables, preset: &Preset, hdr: bool) -> i32 {
    let (partitions, hdr_base) = (preset.max_partitions(), if hdr { 4 } else { 1 });
    let texels = 2 * tables.texels + hdr_base + 3;
    let ranking = preset.longest_shortlist() + 8 * partitions + 2 * preset.candidates;
    let fitting = tables.texels + 4 * partitions + 3;
    texels + ranking + fitting + stage_words(tables, preset) + candidate_words(tables)
}

/// At least as many as the iterations of all a thread's loops.
fn iterations(tables: &Tables, preset: &Preset, lanes: i32) -> i32 {
    let share = |items: i32| (items + lanes - 1) / lanes + 1;
    // Several lanes take the weights a set at a time, and their sums are loops too.
    let shared = |iterations: i32| if lanes == 1 { 0 } else { iterations };
    let (texels, weights) = (share(tables.texels), share(tables.texels.min(64)) + 2 + shared(6));
    let line = 3 * texels + 1 + shared(texels + 39);
    let at_once = if lanes == 1 { ROWS_FOR_ONE_LANE } else { 1 };
    let rows =
        |side: i32| share((tables.texels / side + at_once - 1) / at_once) * (side * (side + 1) / 2);
    let weight_errors =
        tables.size[..tables.axes()].iter().map(|&side| rows(side)).sum::<i32>() + texels + 120;
    let ranking = |partitions: i32, planes: i32, list| {
        partitions * line + planes * weight_errors + share(preset.mode_count(tables, list))
    };
    let mut iterations = 4 * texels + 200 + ranking(1, 1, 0);
    for (partitions, list) in (1..).zip(preset.shortlists).filter(|(_, list)| list.length > 0) {
        let matching =
            (partitions + 3) * (tables.patterns.sample_count + 1) + share(1024) + 5 * list.length;
        let rescoring = share(list.length) * partitions * (tables.texels + 2);
        let each = if partitions == 1 { ranking(1, 2, 1) } else { ranking(partitions, 1, 2) };
        iterations += matching + rescoring + list.analyzed * (list.length + each);
    }
    let fit = |effort: Effort| {
        let start = (preset.sweeps + effort.inset_iterations + 2) * weights;
        let each = 2 * (texels + 3 * weights + shared(20))
            + texels
            + weights
            + preset.max_partitions() * (2 * texels + 30 + shared(30));
        preset.max_partitions() * line
            + 2 * (texels + weights + start)
            + effort.iterations * each
            + preset.candidates
    };
    // Blocks reach their finalists at different times, so any trial may be a long one.
    let longest = fit(preset.first_fit).max(fit(preset.final_fit));
    iterations + (preset.candidates + preset.finalists + 1) * longest
}
