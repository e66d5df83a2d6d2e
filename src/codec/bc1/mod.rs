//! BC1: two 5:6:5 endpoints and a 2-bit index per texel. The twins of `shaders/bc1`.
//!
//! The palette has four colours, or three and a transparent black. The stages call a palette's
//! intervals its `steps` (3 or 2), and a texel's place on the line its `position`, from 0 at the
//! `low` endpoint to `steps` at the `high` one.

mod assign;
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

use super::{Codec, Constant, Pass, Variant, common::batch::encode_batches, stages};
use crate::{
    Format, Settings,
    simd::{Width, with_simd},
};
use presets::{Preset, Search};

pub(super) const CODEC: Codec =
    Codec { passes, tables: |_| tables::tables(), encode, decode: decode::decode };

fn passes(variant: &Variant) -> Vec<Pass> {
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
        ("HAS_THREE_COLORS", Constant::Bool(true)),
        ("CHANNELS", Constant::Int(3)),
    ];
    vec![Pass {
        name: "colour",
        stages: stages.to_vec(),
        constants: [&format[..], &preset.constants(), &palette::CONSTANTS, &tables::CONSTANTS]
            .concat(),
        shares_blocks: preset.search == Search::Clusters,
        cost: preset.cost,
    }]
}

fn encode(width: Width, settings: &Settings, texels: &[u32], blocks: &mut [u8]) {
    let [red, green, blue, _] = settings.weights.to_array().map(i32::from);
    let twin = encode::Twin {
        preset: Preset::of(settings.quality),
        weights: [red, green, blue],
        alpha_threshold: (settings.format == Format::Bc1a)
            .then_some(settings.alpha_threshold.into()),
        has_three_colors: true,
    };
    with_simd!(width, simd => encode_batches(simd, &twin, texels, blocks));
}
