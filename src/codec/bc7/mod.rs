//! BC7: up to three lines through RGBA, in eight modes. The twins of `shaders/bc7`.
//!
//! Every mode, partition and rotation first gets an error that is estimated in closed form. Only
//! the best few are fitted, by one routine that takes the mode as data.

mod anneal;
mod assign;
mod candidate;
mod decode;
mod encode;
mod estimate;
mod fit;
mod flat;
mod line;
mod modes;
mod pack;
mod partitions;
mod prefilter;
mod presets;
mod rank;
mod scales;
mod shortlist;
mod solve;
mod statistics;
mod tables;
mod texels;

use super::{
    Codec, Constant, Fxc, LaneCounts, Pass, Variant,
    common::{self, batch::encode_batches},
};
use crate::{
    Quality, Settings,
    simd::{Width, with_simd},
};
use presets::Preset;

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
    let own = [
        ("FOUR_CHANNELS", Constant::Bool(true)),
        ("ALPHA_WEIGHTED", Constant::Bool(variant.alpha_weighted)),
        ("SCALED_WEIGHTS", Constant::Bool(variant.weighted || variant.alpha_weighted)),
    ];
    let preset = Preset::of(variant);
    vec![Pass {
        name: "modes",
        module: "bc7::encode",
        constants: [
            &own[..],
            &preset.constants(),
            &modes::constants(),
            &estimate::CONSTANTS,
            &partitions::CONSTANTS,
            &common::scales::CONSTANTS,
            &scales::CONSTANTS,
            &tables::CONSTANTS,
        ]
        .concat(),
        lanes: LaneCounts::ONE,
        cost: [preset.cost(); 4],
        fxc: match (variant.quality, preset.anneal) {
            (Quality::Instant | Quality::Realtime, 0) => Fxc::Fits,
            _ => Fxc::TooLarge,
        },
    }]
}

fn encode(width: Width, settings: &Settings, texels: &[u32], blocks: &mut [u8]) {
    let twin = texels::Twin {
        preset: Preset::of(&Variant::of(settings)),
        weights: settings.weights.to_array().map(i32::from),
        alpha_weighted: settings.alpha_weighted,
    };
    with_simd!(width, simd => encode_batches(simd, &twin, texels, blocks));
}
