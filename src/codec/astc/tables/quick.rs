//! The block modes of `instant` and `realtime`, and what those presets look up.

use super::{filter, patterns::Patterns, push};
use crate::codec::astc::spec::{mode::BlockMode, quant_level::QuantLevel, sequence};

/// The levels that weights can have: plain bits, or few enough to list every group of five.
const WEIGHT_LEVELS: [u32; 7] = [2, 3, 4, 6, 8, 16, 32];

/// The endpoints of one row of the tables.
struct EndpointMode {
    values: u32,
    /// About how many channels their rounding shows in. Alpha is often 0 or 255, and HDR's fields are coarse.
    noise: f64,
    /// The fewest levels of values. Under 16, an HDR field might find none with the right top bits.
    least_levels: u32,
    /// The weights' levels in the modes of `realtime`: with one line, a second plane and two partitions.
    realtime_levels: [u32; 7],
}

/// The rows of `mode_row` in `quick_ldr` and `quick_hdr`.
#[rustfmt::skip]
const ENDPOINT_MODES: [EndpointMode; 8] = [
    EndpointMode { values: 2, noise: 3.0, least_levels: 6, realtime_levels: [32, 16, 4, 3, 4, 8, 16] },
    EndpointMode { values: 4, noise: 3.5, least_levels: 6, realtime_levels: [32, 16, 4, 3, 4, 6, 8] },
    EndpointMode { values: 6, noise: 3.0, least_levels: 6, realtime_levels: [16, 32, 4, 3, 4, 6, 8] },
    EndpointMode { values: 8, noise: 3.5, least_levels: 6, realtime_levels: [16, 8, 4, 3, 3, 4, 6] },
    EndpointMode { values: 6, noise: 18.0, least_levels: 16, realtime_levels: [16, 8, 4, 3, 3, 4, 6] },
    EndpointMode { values: 8, noise: 21.0, least_levels: 16, realtime_levels: [8, 6, 4, 3, 3, 4, 6] },
    EndpointMode { values: 6, noise: 18.0, least_levels: 256, realtime_levels: [8, 6, 4, 3, 3, 4, 6] },
    EndpointMode { values: 8, noise: 21.0, least_levels: 256, realtime_levels: [6, 4, 4, 3, 3, 4, 6] },
];

/// What rounding costs in a mode that leaves too few levels: more than the error of any line.
const UNUSABLE: f32 = 4_194_304.0;

/// Where each table starts. `shaders/astc/quick_modes.wesl` and the stages say what they hold.
pub(crate) struct Quick {
    pub instant_modes_at: i32,
    pub nearest_values_at: i32,
    pub sixes_at: i32,
    /// Only 4×4 has these two.
    pub realtime_modes_at: i32,
    pub nearest_patterns_at: i32,
    /// The grid of `instant`, and its filter.
    pub grid: [i32; 3],
    pub row_filter: Vec<i32>,
    pub column_filter_at: i32,
}

pub(super) fn append(words: &mut Vec<u32>, size: [u32; 3], patterns: &Patterns) -> Quick {
    let grid = instant_grid(size);
    let (realtime_modes, nearest) = match size {
        [4, 4, 1] => (
            ENDPOINT_MODES.iter().flat_map(realtime_row).collect(),
            nearest_patterns(words, patterns),
        ),
        _ => (Vec::new(), Vec::new()),
    };
    let sixes = (0..6_u32.pow(5)).map(|number| {
        // The codes of 6 levels, from the least weight to the greatest.
        let codes =
            [0, 1, 2, 3, 4].map(|n| [0, 2, 4, 5, 3, 1][(number / 6_u32.pow(n) % 6) as usize]);
        sequence::write(level_of(6), &codes) as u32
    });
    Quick {
        instant_modes_at: push(
            words,
            ENDPOINT_MODES.iter().map(|endpoints| instant_mode(size, grid, endpoints)),
        ),
        nearest_values_at: push(
            words,
            (0..QuantLevel::COUNT as u8).map(QuantLevel).flat_map(nearest_values),
        ),
        sixes_at: push(words, sixes),
        realtime_modes_at: push(words, realtime_modes),
        nearest_patterns_at: push(words, nearest),
        grid: grid.map(u32::cast_signed),
        row_filter: filter::row_filter(size, grid),
        column_filter_at: push(words, filter::column_filter(size, grid)),
    }
}

/// Up to 36 weights fit the registers, and leave enough bits for their levels and for the endpoints.
fn instant_grid(size: [u32; 3]) -> [u32; 3] {
    let most = if size[2] == 1 { [6, 6, 1] } else { [3; 3] };
    [0, 1, 2].map(|axis| size[axis].min(most[axis]))
}

fn level_of(levels: u32) -> QuantLevel {
    let mut all = (0..QuantLevel::COUNT as u8).map(QuantLevel);
    all.find(|level| level.levels() == levels).expect("the format has so many levels")
}

/// A mode's word, and the levels of its endpoints. `None` if the footprint or the endpoint mode cannot have it.
fn mode_word(
    size: [u32; 3],
    mode: BlockMode,
    partitions: u32,
    endpoints: &EndpointMode,
) -> Option<(u32, u32)> {
    let bits = (0..2048).find(|&bits| BlockMode::from_bits(bits, size) == Some(mode))?;
    let header = if partitions == 1 { 17 + 2 * u32::from(mode.dual) } else { 29 };
    let colors =
        QuantLevel::for_colors(partitions * endpoints.values, 128 - header - mode.weight_bits())?;
    let word = bits
        | (mode.quant_level.levels() - 1) << 11
        | u32::from(colors.0) << 16
        | mode.weight_bits() << 21;
    (colors.levels() >= endpoints.least_levels).then_some((word, colors.levels()))
}

/// The share of the scatter along a line that weights leave. Least squares moves the ends inwards.
fn share(levels: u32) -> f64 {
    let steps = f64::from(levels) - 0.1;
    1.0 / (steps * steps)
}

/// The squared error that rounding the endpoints adds to a texel.
fn rounding_error(endpoints: &EndpointMode, levels: u32) -> f64 {
    let step = 255.0 / f64::from(levels - 1);
    endpoints.noise * step * step / 16.0
}

/// The mode with the least error for a typical block, whose variance grows with the size of its grid.
fn instant_mode(size: [u32; 3], grid: [u32; 3], endpoints: &EndpointMode) -> u32 {
    let variance = 0.75 * f64::from(grid.iter().product::<u32>().pow(2));
    let modes = WEIGHT_LEVELS.into_iter().filter_map(|levels| {
        let mode = BlockMode { grid, quant_level: level_of(levels), dual: false };
        let (word, colors) = mode_word(size, mode, 1, endpoints)?;
        Some((variance * share(levels) + rounding_error(endpoints, colors), word))
    });
    modes.min_by(|a, b| a.0.total_cmp(&b.0)).expect("two levels always fit").1
}

/// Eight words of modes, and eight of their costs.
fn realtime_row(endpoints: &EndpointMode) -> [u32; 16] {
    let mut row = [0; 16];
    for (n, &levels) in endpoints.realtime_levels.iter().enumerate() {
        let mode = BlockMode { grid: [4, 4, 1], quant_level: level_of(levels), dual: n / 2 == 1 };
        let partitions = if n < 4 { 1 } else { 2 };
        let found = mode_word([4, 4, 1], mode, partitions, endpoints);
        // The few texels of a partition fit its weights more closely.
        let share = share(levels) * if partitions == 1 { 4096.0 } else { 2458.0 };
        // In quarters, for 16 texels. The word has the top half of the float.
        let rounding =
            found.map_or(UNUSABLE, |(_, colors)| 64.0 * rounding_error(endpoints, colors) as f32);
        row[n] = found.map_or(0, |(word, _)| word);
        row[n + 8] = share.round() as u32 | rounding.to_bits() & !0xffff;
    }
    row
}

/// For each half of a byte's step, the value that is nearest throughout it, and above that its code.
fn nearest_values(level: QuantLevel) -> Vec<u32> {
    let mut values: Vec<_> = (0..level.levels()).map(|code| (level.color(code), code)).collect();
    values.sort_unstable();
    let nearest = |half: u32| {
        let next = values.partition_point(|&(value, _)| 2 * value <= half).min(values.len() - 1);
        let (below, above) = (values[next - 1], values[next]);
        let (value, code) = if half < below.0 + above.0 { below } else { above };
        value | code << 8
    };
    (0..512).map(nearest).collect()
}

fn nearest_patterns(words: &[u32], patterns: &Patterns) -> Vec<u32> {
    let numbers = patterns.starts[1]..patterns.starts[2];
    // Each pattern as the key of the split that equals it.
    let exact = numbers.rev().map(|number| {
        let mask = words[(patterns.masks_at + 4 * number) as usize];
        ((if mask & 1 == 0 { mask } else { !mask & 0xffff }) >> 1, number.cast_unsigned())
    });
    let mut nearest = vec![u32::MAX; 1 << 15];
    exact.for_each(|(key, number)| nearest[key as usize] = number);
    // Each round reaches the splits that are one more texel away. Moving the first texel inverts a key.
    for distance in 0.. {
        let reached: Vec<_> =
            (0..).zip(nearest.clone()).filter(|(_, entry)| entry >> 12 == distance).collect();
        if reached.is_empty() {
            break;
        }
        for (key, entry) in reached {
            for change in (0..15).map(|texel| 1 << texel).chain([0x7fff_usize]) {
                nearest[key ^ change] = nearest[key ^ change].min(entry + (1 << 12));
            }
        }
    }
    nearest
}
