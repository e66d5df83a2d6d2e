//! BC1: two 5:6:5 endpoints and a 2-bit index per texel. The twins of `shaders/bc1`.
//!
//! The palette has four colours, or three and a transparent black. The stages call a palette's
//! intervals its `steps` (3 or 2), and a texel's place on the line its `position`, from 0 at the
//! `low` endpoint to `steps` at the `high` one.

mod assign;
mod block;
mod cluster;
mod colors;
mod decode;
mod encode;
mod pack;
mod palette;
mod polish;
mod presets;
mod range;
mod shortlist;
mod single;
mod solve;
mod sort;
mod tables;

pub(super) use encode::{Twin, encode_colors};

use super::{Codec, Constant, LaneCounts, Pass, Variant, common::batch::encode_batches, stages};
use crate::{
    Format, Settings,
    simd::{Width, with_simd},
};
use presets::{Preset, Search};

pub(super) const CODEC: Codec = Codec {
    passes: |variant| vec![color_stages(variant).ending_with(stages!["bc1/block"])],
    tables: |_| tables::tables(),
    encode,
    decode: decode::decode,
    decode_floats: None,
};

/// In BC2 and BC3 the palette has four colours whatever the order of the endpoints.
fn has_three_colors(format: Format) -> bool {
    matches!(format, Format::Bc1 | Format::Bc1a)
}

/// Whether the cluster fit keeps equal colours in one cluster. Sprites and decals have few colours
/// in a block, so that halves their search. BC1 tries every clustering, as its paper does.
fn joins_equals(format: Format) -> bool {
    matches!(format, Format::Bc2 | Format::Bc3)
}

/// The stages that define `encode_colors`.
pub(super) fn color_stages(variant: &Variant) -> Pass {
    let preset = Preset::of(variant.quality);
    let stages = stages![
        "common/axis",
        "frame/lanes",
        "bc1/colors",
        "bc1/palette",
        "bc1/solve",
        "bc1/single",
        "bc1/assign",
        "bc1/range",
        "bc1/sort",
        "bc1/shortlist",
        "bc1/cluster",
        "bc1/polish",
        "bc1/pack",
        "bc1/encode",
    ];
    let format = [
        ("PUNCH_THROUGH", Constant::Bool(variant.format == Format::Bc1a)),
        ("HAS_THREE_COLORS", Constant::Bool(has_three_colors(variant.format))),
        ("JOINS_EQUALS", Constant::Bool(joins_equals(variant.format))),
        ("CHANNELS", Constant::Int(3)),
    ];
    Pass {
        name: "colour",
        stages: stages.to_vec(),
        constants: [&format[..], &preset.constants(), &palette::CONSTANTS, &tables::CONSTANTS]
            .concat(),
        lanes: if preset.search == Search::Clusters { LaneCounts::ANY } else { LaneCounts::ONE },
        cost: preset.cost,
    }
}

fn encode(width: Width, settings: &Settings, texels: &[u32], blocks: &mut [u8]) {
    let twin = Twin::new(settings);
    with_simd!(width, simd => encode_batches(simd, &twin, texels, blocks));
}
