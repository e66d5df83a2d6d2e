//! The shader of a footprint and a preset: the constants that `shaders/astc` takes from the host.

use super::{
    hdr_texels::ALPHA_STEP,
    lanes::{self, ROWS_FOR_ONE_LANE},
    presets::Preset,
    quick::is_quick,
    realtime::PLANE_STEPS,
    scales,
    tables::{self, Tables, submodes},
    tables_of,
};
use crate::{
    Quality,
    codec::{
        Constant::{self, Bool, Int, Ints, Unsigned, Vec3, Vec4},
        Fxc, LaneCounts, Pass, Variant, quick,
    },
};

/// The most texels in a block whose grids `shaders/drivers/table_copies.wesl` copies: those of 12×12.
const MAX_COPIED_TEXELS: i32 = 144;

/// The one-thread shader of `instant`, or of `realtime` at 4×4.
fn quick_pass(variant: &Variant) -> Pass {
    let tables = tables_of(variant.format);
    let (own, is_instant) = (&tables.quick, variant.quality == Quality::Instant);
    let grid_weights = own.grid.iter().product::<i32>();
    let weights = if is_instant { grid_weights } else { 2 * grid_weights };
    let at = |start: i32| Unsigned(start.cast_unsigned());
    let constants = [
        ("HDR", Bool(variant.format.is_hdr())),
        ("NORMAL_MAP", Bool(variant.normal_map)),
        ("ALPHA_STEP", Int(ALPHA_STEP)),
        ("IS_4X4", Bool(tables.texels == 16)),
        ("SUBMODE_REACHES", Ints(&submodes::SUBMODE_REACHES)),
        ("WEIGHT_GROUPS", Int((weights + 4) / 5)),
        ("CODE_WORDS", Int(if is_instant { 2 } else { 4 })),
        ("QUINT_GROUPS", Int(if is_instant { 3 } else { 6 })),
        ("INSTANT_MODES_AT", at(own.instant_modes_at)),
        ("REALTIME_MODES_AT", at(own.realtime_modes_at)),
        ("NEAREST_VALUES_AT", at(own.nearest_values_at)),
        ("NEAREST_PATTERNS_AT", at(own.nearest_patterns_at)),
        ("SIXES_AT", Int(own.sixes_at)),
        ("GRID_WIDTH", Int(own.grid[0])),
        ("GRID_ROWS", Int(own.grid[1] * own.grid[2])),
        ("GRID_WEIGHTS", Int(grid_weights)),
        ("ROW_VECTORS", Int((tables.size[0] + 3) / 4)),
        ("ROW_FILTER", Ints(&own.row_filter)),
        ("COLUMN_FILTER_AT", at(own.column_filter_at)),
    ];
    let shared = quick::constants(variant.weighted || variant.normal_map, !is_instant, PLANE_STEPS);
    let (module, cost_per_texel) = match (is_instant, tables.texels) {
        (true, 16) => ("astc::instant", 120),
        (true, _) => ("astc::instant_grid", 120),
        (false, _) => ("astc::realtime", 380),
    };
    Pass {
        name: "search",
        module,
        constants: [&constants[..], &shared, &scales::CONSTANTS, &table_constants(tables)].concat(),
        lanes: LaneCounts::ONE,
        cost: [(cost_per_texel + 140 * u32::from(variant.format.is_hdr()))
            * tables.texels.cast_unsigned(); 4],
        fxc: Fxc::Fits,
    }
}

pub(super) fn passes(variant: &Variant) -> Vec<Pass> {
    if is_quick(variant.format, variant.quality) {
        return vec![quick_pass(variant)];
    }
    let (tables, preset) =
        (tables_of(variant.format), Preset::of(variant.quality, variant.format.is_hdr()));
    let decimated = preset.is_decimated(tables);
    let own = [
        ("HDR", Bool(variant.format.is_hdr())),
        ("NORMAL_MAP", Bool(variant.normal_map)),
        ("FOUR_CHANNELS", Bool(true)),
        ("ALPHA_STEP", Int(ALPHA_STEP)),
        ("DECIMATED", Bool(decimated)),
        ("MODE_COUNTS", Vec3([0, 1, 2].map(|list| preset.mode_count(tables, list)))),
        ("STAGE_WORDS", Int(lanes::stage_words(tables, &preset))),
        ("CANDIDATE_WORDS", Int(lanes::candidate_words(tables))),
        ("CAN_COPY_GRIDS", Bool(decimated && tables.texels <= MAX_COPIED_TEXELS)),
        ("ROWS_FOR_ONE_LANE", Int(ROWS_FOR_ONE_LANE)),
    ];
    vec![Pass {
        name: "search",
        module: "astc::encode",
        constants: [
            &own[..],
            &scales::CONSTANTS,
            &preset_constants(&preset),
            &table_constants(tables),
        ]
        .concat(),
        lanes: lanes::counts(tables, &preset, variant.format.is_hdr()),
        cost: lanes::cost(tables, &preset),
        fxc: match variant.quality {
            // With HDR endpoints, FXC takes more than a minute.
            Quality::Realtime if !variant.format.is_hdr() => Fxc::FitsWithOneLane,
            _ => Fxc::TooLarge,
        },
    }]
}

fn preset_constants(preset: &Preset) -> Vec<(&'static str, Constant)> {
    let Preset { shortlists, first_fit, final_fit, .. } = preset;
    vec![
        ("MAX_PARTITIONS", Int(preset.max_partitions())),
        ("PARTITIONED", Bool(preset.max_partitions() > 1)),
        ("SHORTLISTED", Vec4(shortlists.map(|list| list.length))),
        ("ANALYZED", Vec4(shortlists.map(|list| list.analyzed))),
        ("RESCORES", Bool(shortlists.iter().any(|list| list.analyzed < list.length))),
        ("ANALYZES_SEVERAL", Bool(shortlists.iter().any(|list| list.analyzed > 1))),
        ("RANKED", Int(preset.longest_shortlist())),
        ("FORMAT_CHOICES", Int(preset.format_choices())),
        ("SQUARINGS", Int(preset.squarings)),
        ("SWEEPS", Int(preset.sweeps)),
        ("CANDIDATES", Int(preset.candidates)),
        ("FINALISTS", Int(preset.finalists)),
        ("FIRST_ITERATIONS", Int(first_fit.iterations)),
        ("FINAL_ITERATIONS", Int(final_fit.iterations)),
        ("FIRST_INSET_ITERATIONS", Int(first_fit.inset_iterations)),
        ("FINAL_INSET_ITERATIONS", Int(final_fit.inset_iterations)),
        ("REFINES", Bool(first_fit.iterations.max(final_fit.iterations) > 1)),
        ("SEARCHES_INSETS", Bool(first_fit.inset_iterations + final_fit.inset_iterations > 0)),
        ("RELOADS", Bool(preset.reloads)),
    ]
}

fn table_constants(tables: &'static Tables) -> Vec<(&'static str, Constant)> {
    let Tables { grids, modes, patterns, size, .. } = tables;
    vec![
        ("AXES", Int(tables.axes() as i32)),
        ("SIDES", Vec3(*size)),
        ("STRIDES", Vec3(tables.strides())),
        ("LONGEST_SIDE", Int(size[0])),
        ("COLOR_QUANT_AT", Int(tables::COLOR_QUANT_AT)),
        ("WEIGHT_QUANT_AT", Int(tables::WEIGHT_QUANT_AT)),
        ("QUANT_LEVELS_AT", Int(tables::QUANT_LEVELS_AT)),
        ("TRITS_AT", Int(tables::TRITS_AT)),
        ("QUINTS_AT", Int(tables::QUINTS_AT)),
        ("COLOR_BUDGETS_AT", Int(tables::COLOR_BUDGETS_AT)),
        ("SUBMODES_AT", Int(tables::SUBMODES_AT)),
        ("MODE_BITS_AT", Unsigned(submodes::MODE_BITS_AT as u32)),
        ("RGB_SUBMODES", Int(submodes::RGB_SUBMODES)),
        ("SCALE_SUBMODES", Int(submodes::SCALE_SUBMODES)),
        ("LUMINANCE_SUBMODES", Int(submodes::LUMINANCE_SUBMODES)),
        ("ALPHA_SUBMODES", Int(submodes::ALPHA_SUBMODES)),
        ("BLOCK_MODES_AT", Int(modes.at)),
        ("MODE_STARTS", Vec4(modes.starts)),
        ("INFILL_AT", Int(grids.infill_at)),
        ("GRID_WEIGHTS_AT", Int(grids.weights_at)),
        ("COUPLING_WORDS", Int(grids.coupling_words)),
        ("NEIGHBORS", Ints(&grids.neighbors)),
        ("NEIGHBOR_COUNT", Int(grids.neighbors.len() as i32)),
        ("GRID_ORDERS_AT", Int(grids.orders_at)),
        ("NULL_SPACES_AT", Vec3(grids.null_spaces_at)),
        ("PATTERN_ENDS", Vec4([1, 2, 3, 4].map(|partitions| patterns.starts[partitions]))),
        ("SEEDS_AT", Int(patterns.seeds_at)),
        ("PATTERNS_AT", Int(patterns.at)),
        ("SAMPLES_AT", Int(patterns.samples_at)),
        ("SAMPLE_COUNT", Int(patterns.sample_count)),
        ("SAMPLE_MASKS_AT", Int(patterns.masks_at)),
    ]
}
