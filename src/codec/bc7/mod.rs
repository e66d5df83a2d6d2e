//! BC7: up to three lines through RGBA, in eight modes. The twins of `shaders/bc7`.
//!
//! Every mode, partition and rotation first gets an error that is estimated in closed form. Only
//! the best few are fitted, by one routine that takes the mode as data. `instant` and `realtime` have
//! shorter stages of their own.

mod anneal;
mod assign;
mod candidate;
mod decode;
mod encode;
mod estimate;
mod fit;
mod flat;
mod instant;
mod line;
mod modes;
mod pack;
mod partitions;
mod prefilter;
mod presets;
mod quick_line;
mod rank;
mod realtime;
mod scales;
mod shortlist;
mod solve;
mod statistics;
mod tables;
mod texels;

use super::{
    Codec, Constant, Fxc, LaneCounts, Pass, Variant,
    common::{
        self,
        batch::{EncodeBlock, encode_batches},
    },
    quick::{self, texels::ErrorShares},
};
use crate::{
    Quality, Settings,
    simd::{Int, Simd, Width, with_simd},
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

/// Whether `instant` or `realtime` runs its own stages. Only the full search anneals, or weighs by alpha.
fn is_quick(variant: &Variant) -> bool {
    variant.quality <= Quality::Realtime && variant.anneal.is_none() && !variant.alpha_weighted
}

fn quick_pass(variant: &Variant) -> Pass {
    let is_instant = variant.quality == Quality::Instant;
    let own = [
        ("THREE_SUBSETS", Constant::Bool(false)),
        ("ROUNDING_COSTS", Constant::Ints(&realtime::ROUNDING_COSTS)),
        ("LINE_SHARES", Constant::Vec3(realtime::LINE_SHARES)),
    ];
    let shared = quick::constants(variant.weighted, !is_instant, realtime::PLANE_STEPS);
    Pass {
        name: "modes",
        module: if is_instant { "bc7::instant" } else { "bc7::realtime" },
        constants: [&own[..], &shared, &modes::constants(), &scales::CONSTANTS, &tables::CONSTANTS]
            .concat(),
        lanes: LaneCounts::ONE,
        cost: [if is_instant { 1_600 } else { 5_500 }; 4],
        fxc: Fxc::Fits,
    }
}

fn passes(variant: &Variant) -> Vec<Pass> {
    if is_quick(variant) {
        return vec![quick_pass(variant)];
    }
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

/// The twin of `instant` or of `realtime`.
struct QuickTwin {
    is_instant: bool,
    error_shares: ErrorShares,
}

impl EncodeBlock<4> for QuickTwin {
    #[inline(always)]
    fn encode_block<S: Simd>(&self, simd: S, words: &[Int<S>; 16]) -> [Int<S>; 4] {
        if self.is_instant {
            instant::encode_instant(simd, words, self.error_shares)
        } else {
            realtime::encode_realtime(simd, words, self.error_shares)
        }
    }
}

fn encode(width: Width, settings: &Settings, texels: &[u32], blocks: &mut [u8]) {
    let variant = Variant::of(settings);
    if is_quick(&variant) {
        let twin = QuickTwin {
            is_instant: variant.quality == Quality::Instant,
            error_shares: variant.weighted.then(|| settings.weights.to_array().map(f32::from)),
        };
        return with_simd!(width, simd => encode_batches(simd, &twin, texels, blocks));
    }
    let twin = texels::Twin {
        preset: Preset::of(&variant),
        weights: settings.weights.to_array().map(i32::from),
        alpha_weighted: settings.alpha_weighted,
    };
    with_simd!(width, simd => encode_batches(simd, &twin, texels, blocks));
}
