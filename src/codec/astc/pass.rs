//! The shader of a footprint and a preset: its constants, its memory and its lanes.

use super::{
    hdr_texels::ALPHA_STEP,
    presets::Preset,
    tables::{self, Tables, schemes},
    tables_of,
    work::HOPELESS,
};
use crate::{
    Quality,
    codec::{
        Constant::{self, Bool, Eight, Int, Ints, Vec2, Vec3, Vec4},
        LaneCounts, Pass, Variant, stages,
    },
};

/// The words of workgroup memory that are left for blocks, and how many should be, so that several
/// workgroups fit a compute unit.
const WORKGROUP_WORDS: i32 = 4096 - 4 * 64 - 64;
const USUAL_WORKGROUP_WORDS: i32 = 2560;

/// llvmpipe silently ends a thread's loops after this many turns in all.
const MOST_TURNS: i32 = 65_535;

/// How many lines of weights a team of one takes at a time: a vector of them.
const LONE_LINES: i32 = 4;

pub(super) fn passes(variant: &Variant) -> Vec<Pass> {
    let (tables, preset) =
        (tables_of(variant.format), Preset::of(variant.quality, variant.format.is_hdr()));
    let search = stages![
        "frame/team",
        "frame/memory",
        "common/axis",
        "common/divide",
        "common/ranking",
        "astc/work",
        "astc/layout",
        "astc/line",
        "astc/cluster",
        "astc/shortlist",
        "astc/plans",
        "astc/losses",
        "astc/rank",
        "astc/snap",
        "astc/grid",
        "astc/weights",
        "astc/solve",
        "astc/measure",
        "astc/fit",
        "astc/pack",
        "astc/encode",
    ];
    let kind = if variant.format.is_hdr() {
        stages!["astc/hdr_texels", "astc/hdr_options", "astc/hdr_colors"]
    } else {
        stages!["astc/ldr_texels", "astc/ldr_options", "astc/ldr_colors"]
    };
    let (memory, words) = memory(tables, &preset);
    let holds = |lanes: i32, room: i32| words * 64 / lanes <= room;
    let works = |&lanes: &i32| {
        (lanes == 1 || holds(lanes, WORKGROUP_WORDS)) && turns(tables, &preset, lanes) < MOST_TURNS
    };
    let usual = [4, 16].into_iter().find(|&lanes| holds(lanes, USUAL_WORKGROUP_WORDS));
    let own = [
        ("HDR", Bool(variant.format.is_hdr())),
        ("NORMAL_MAP", Bool(variant.normal_map)),
        // `realtime` is short of vector registers, and the other presets of scalar ones.
        ("RECALLS_AFRESH", Bool(variant.quality == Quality::Realtime)),
        ("CHANNELS", Int(4)),
        ("LONE_LINES", Int(LONE_LINES)),
        ("HOPELESS", Int(HOPELESS)),
        ("ALPHA_STEP", Int(ALPHA_STEP)),
    ];
    vec![Pass {
        name: "search",
        stages: [&search[..], &kind].concat(),
        constants: [
            &own[..],
            &memory,
            &preset_constants(tables, &preset),
            &table_constants(tables),
        ]
        .concat(),
        lanes: LaneCounts {
            possible: [1, 4, 16, 64].into_iter().filter(works).sum::<i32>().cast_unsigned(),
            usual: usual.unwrap_or(64).cast_unsigned(),
        },
        cost: 100 * turns(tables, &preset, 1).cast_unsigned(),
    }]
}

fn most_listed(preset: &Preset) -> i32 {
    preset.families.iter().fold(1, |most, family| most.max(family.listed))
}

fn plan_count(preset: &Preset) -> i32 {
    if preset.most_parts() == 1 { 4 } else { 7 }
}

/// Where each array starts in a block's memory, and the words in all. Ranking and fitting share theirs.
fn memory(tables: &Tables, preset: &Preset) -> (Vec<(&'static str, Constant)>, i32) {
    let (texels, parts) = (tables.texels, preset.most_parts());
    let sides = tables.size[..tables.axes()].iter().sum::<i32>();
    let (mut constants, mut banks) = (Vec::new(), [(i32::MAX, 0); 8]);
    // Each array has a name, a bank and a length.
    let mut lay = |start: i32, arrays: &[(&'static str, usize, i32)]| {
        arrays.iter().fold(start, |at, &(name, bank, words)| {
            constants.push((name, Vec2([bank as i32, at])));
            banks[bank] = (banks[bank].0.min(at), banks[bank].1.max(at + words));
            at + words
        })
    };
    let shared = lay(
        0,
        &[
            ("AT_TEXELS", 0, texels),
            ("AT_STATES", 1, texels),
            ("AT_FIRST", 1, 2),
            ("AT_SCALE", 1, 5),
        ],
    );
    lay(0, &[("AT_LIST", 0, (2 * texels).min(64))]);
    let ranking = lay(
        shared,
        &[
            ("AT_LISTED", 5, most_listed(preset)),
            ("AT_OPTIONS", 5, 8 * parts),
            ("AT_PLANS", 5, 3 * plan_count(preset)),
            ("AT_ENERGIES", 5, sides + 13),
            ("AT_LOSSES", 5, sides),
            ("AT_MEASURED", 5, 12),
            ("AT_MODELED", 5, 12),
        ],
    );
    // A point's neighbours outside the grid count for nothing, so it does not matter where they lie:
    // in the arrays beside its own, or where `in_bounds` puts them.
    let points = lay(shared, &[("AT_POINTS", 2, texels)]);
    let coding = lay(shared, &[("AT_AIM", 7, 20), ("AT_CODED", 7, 4)]);
    let fitting = lay(
        points.max(coding),
        &[
            ("AT_WEIGHTS", 3, texels),
            ("AT_MASSES", 4, texels),
            ("AT_VALUES", 6, 2 * parts),
            ("AT_BEST", 6, 3 + 2 * parts),
            ("AT_CANDIDATES", 6, 2 * preset.candidates),
        ],
    );
    let words = ranking.max(fitting);
    constants.extend([
        ("MEMORY_WORDS", Int(words)),
        ("BANK_STARTS", Eight(banks.map(|(start, _)| start))),
        ("BANK_WORDS", Eight(banks.map(|(start, end)| end - start))),
    ]);
    (constants, words)
}

/// At least as many as the turns of all a thread's loops.
fn turns(tables: &Tables, preset: &Preset, lanes: i32) -> i32 {
    let shared = |items: i32| (items + lanes - 1) / lanes + 1;
    let (texels, points) = (shared(tables.texels), shared(tables.texels.min(64)) + 8);
    // Sums over lanes are loops too.
    let part = 4 * texels + 40;
    let at_once = if lanes == 1 { LONE_LINES } else { 1 };
    let lines = |side: i32| {
        shared((tables.texels / side + at_once - 1) / at_once) * (side * (side + 1) / 2)
    };
    let losses =
        tables.size[..tables.axes()].iter().map(|&side| lines(side)).sum::<i32>() + texels + 120;
    let ranking = |parts: i32, planes: i32, list| {
        parts * part + planes * losses + shared(preset.mode_count(tables, list))
    };
    let mut turns = 4 * texels + 200 + ranking(1, 1, 0);
    for (parts, family) in (1..).zip(preset.families).filter(|(_, family)| family.listed > 0) {
        let clustering =
            (parts + 3) * (tables.patterns.sample_count + 1) + shared(1024) + 5 * family.listed;
        let sieve = shared(family.listed) * parts * (tables.texels + 2);
        let each = if parts == 1 { ranking(1, 2, 1) } else { ranking(parts, 1, 2) };
        turns += clustering + sieve + family.predicted * (family.listed + each);
    }
    let fit = |effort: super::presets::Effort| {
        let start = (preset.sweeps + effort.inset_turns + 2) * points;
        let round = 2 * (texels + 3 * points + 20)
            + texels
            + points
            + preset.most_parts() * (2 * texels + 60);
        preset.most_parts() * part
            + 2 * (texels + points + start)
            + effort.rounds * round
            + preset.candidates
    };
    let longest = fit(preset.heat).max(fit(preset.last));
    // Blocks reach their finalists at different turns.
    turns + (preset.candidates + preset.finalists + 1) * longest
}

fn preset_constants(tables: &Tables, preset: &Preset) -> Vec<(&'static str, Constant)> {
    vec![
        ("LISTED", Vec4(preset.families.map(|family| family.listed))),
        ("PREDICTED", Vec4(preset.families.map(|family| family.predicted))),
        ("RANKED", Int(most_listed(preset))),
        ("MOST_PARTS", Int(preset.most_parts())),
        ("PLANS", Int(plan_count(preset))),
        ("MODE_COUNTS", Vec3([0, 1, 2].map(|list| preset.mode_count(tables, list)))),
        ("TAP_COUNT", Int(if preset.has_full_grids(tables) { 1 } else { 4 })),
        ("SQUARINGS", Int(preset.squarings)),
        ("SWEEPS", Int(preset.sweeps)),
        ("CANDIDATES", Int(preset.candidates)),
        ("FINALISTS", Int(preset.finalists)),
        ("HEAT_INSET_TURNS", Int(preset.heat.inset_turns)),
        ("HEAT_ROUNDS", Int(preset.heat.rounds)),
        ("LAST_INSET_TURNS", Int(preset.last.inset_turns)),
        ("LAST_ROUNDS", Int(preset.last.rounds)),
    ]
}

fn table_constants(tables: &'static Tables) -> Vec<(&'static str, Constant)> {
    let Tables { grids, modes, patterns, size, .. } = tables;
    vec![
        ("AXES", Int(tables.axes() as i32)),
        ("SIDES", Vec3(*size)),
        ("STRIDES", Vec3(tables.strides())),
        ("LONGEST_SIDE", Int(size[0])),
        ("COLOR_STEPS", Int(tables::COLOR_STEPS)),
        ("WEIGHT_STEPS", Int(tables::WEIGHT_STEPS)),
        ("RANGES", Int(tables::RANGES)),
        ("TRITS", Int(tables::TRITS)),
        ("QUINTS", Int(tables::QUINTS)),
        ("NOISES", Int(tables::NOISES)),
        ("SCHEMES", Int(tables::SCHEMES)),
        ("TAG", Int(schemes::TAG)),
        ("RGB", Int(schemes::RGB)),
        ("SCALE", Int(schemes::SCALE)),
        ("GRAY", Int(schemes::GRAY)),
        ("ALPHA", Int(schemes::ALPHA)),
        ("MODE_ROWS", Int(modes.rows)),
        ("MODE_STARTS", Vec4(modes.starts)),
        ("TAPS", Int(grids.taps)),
        ("POINTS", Int(grids.points)),
        ("POINT_WORDS", Int(grids.point_words)),
        ("NEIGHBORS", Ints(&grids.neighbors)),
        ("NEIGHBOR_COUNT", Int(grids.neighbors.len() as i32)),
        ("ORDERS", Int(grids.orders)),
        ("BLIND", Vec3(grids.blind)),
        ("PATTERN_ENDS", Vec4([1, 2, 3, 4].map(|parts| patterns.starts[parts]))),
        ("SEEDS", Int(patterns.seeds)),
        ("LABELS", Int(patterns.labels)),
        ("SAMPLES", Int(patterns.samples)),
        ("SAMPLE_COUNT", Int(patterns.sample_count)),
        ("MASKS", Int(patterns.masks)),
    ]
}
