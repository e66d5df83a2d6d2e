//! BC7: up to three lines through RGBA, in eight modes. The twins of `shaders/bc7`.
//!
//! A block is classified first: every mode, partition and rotation gets an error predicted in
//! closed form. Only the first few are fitted, by one routine that takes the mode as data.

mod anneal;
mod assign;
mod decide;
mod decode;
mod encode;
mod fit;
mod flat;
mod layout;
mod line;
mod modes;

mod pack;
mod predict;
mod presets;
mod rank;
mod shortlist;
mod sieve;
mod solve;
mod subsets;
mod survey;
mod tables;
mod texels;

use super::{Codec, Constant, LaneCounts, Pass, Variant, common::batch::encode_batches, stages};
use crate::{
    Settings,
    simd::{Width, with_simd},
};
use presets::Preset;
pub(crate) use presets::STUDIES;

pub(super) const CODEC: Codec = Codec {
    passes,
    tables: |_| tables::tables(),
    encode,
    decode: |_, _, block, texels| {
        texels.copy_from_slice(decode::decode_block(block).as_flattened())
    },
    decode_floats: None,
};

fn passes(variant: &Variant) -> Vec<Pass> {
    let stages = stages![
        "common/axis",
        "common/bits",
        "common/divide",
        "common/ranking",
        "common/moments",
        "common/ruler",
        "common/random",
        "bc7/texels",
        "bc7/layout",
        "bc7/line",
        "bc7/solve",
        "bc7/assign",
        "bc7/anneal",
        "bc7/fit",
        "bc7/flat",
        "bc7/decide",
        "bc7/survey",
        "bc7/predict",
        "bc7/subsets",
        "bc7/shortlist",
        "bc7/sieve",
        "bc7/rank",
        "bc7/pack",
        "bc7/encode",
    ];
    let own = [
        ("CHANNELS", Constant::Int(4)),
        ("ALPHA_WEIGHTED", Constant::Bool(variant.alpha_weighted)),
    ];
    let preset = Preset::of(variant);
    vec![Pass {
        name: "modes",
        stages: stages.to_vec(),
        constants: [
            &own[..],
            &preset.constants(),
            &modes::constants(),
            &predict::CONSTANTS,
            &subsets::CONSTANTS,
            &tables::CONSTANTS,
        ]
        .concat(),
        lanes: LaneCounts::ONE,
        cost: preset.cost(),
    }]
}

fn encode(width: Width, settings: &Settings, texels: &[u32], blocks: &mut [u8]) {
    let twin = encode::Twin {
        preset: Preset::of(&Variant::of(settings)),
        weights: settings.weights.to_array().map(i32::from),
        alpha_weighted: settings.alpha_weighted,
    };
    with_simd!(width, simd => encode_batches(simd, &twin, texels, blocks));
}
