//! BC6H: one or two lines through RGB in half floats, in fourteen modes. The twins of
//! `shaders/bc6h`.

mod assign;
mod decode;
mod encode;
mod fit;
mod line;
mod modes;
mod pack;
mod presets;
mod quantize;
mod range;
mod scales;
mod scatter;
mod tables;
mod texels;
mod whole;

use super::{
    Codec, Constant, Fxc, LaneCounts, Pass, Variant,
    common::{self, batch::encode_half_batches, convert::float_to_byte},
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
    decode: |format, _, block, texels| {
        let floats = decode::decode_block(block, format.is_signed());
        for (byte, float) in texels.iter_mut().zip(floats.as_flattened()) {
            *byte = float_to_byte(float.to_bits()) as u8;
        }
    },
    decode_floats: Some(|format, block, texels| {
        texels.copy_from_slice(&decode::decode_block(block, format.is_signed()))
    }),
};

fn passes(variant: &Variant) -> Vec<Pass> {
    let own = [
        ("SIGNED", Constant::Bool(variant.format.is_signed())),
        ("FOUR_CHANNELS", Constant::Bool(false)),
        ("INDEX_SHARE", Constant::Int(scatter::INDEX_SHARE)),
    ];
    let preset = Preset::of(variant.quality);
    vec![Pass {
        name: "modes",
        module: "bc6h::encode",
        constants: [
            &own[..],
            &preset.constants(),
            &common::scales::CONSTANTS,
            &scales::CONSTANTS,
            &tables::CONSTANTS,
        ]
        .concat(),
        lanes: LaneCounts::ONE,
        cost: [preset.cost(); 4],
        fxc: if variant.quality <= Quality::Realtime { Fxc::Fits } else { Fxc::TooLarge },
    }]
}

fn encode(width: Width, settings: &Settings, texels: &[u32], blocks: &mut [u8]) {
    let twin = texels::Twin {
        preset: Preset::of(settings.quality),
        signed: settings.format.is_signed(),
        weights: texels::rgb_weights(settings.weights),
        weighted: Variant::of(settings).weighted,
    };
    with_simd!(width, simd => encode_half_batches(simd, &twin, texels, blocks));
}
