//! BC4: one channel as two 8-bit endpoints and a 3-bit index per texel. The twins of `shaders/bc4`.
//!
//! BC5 is two such halves, and BC3 has one for alpha. The stages call a pair of endpoints a `ramp`.
//! It has seven `steps`, or five and the two ends of the scale. A texel's `position` runs from 0 at
//! the `low` endpoint to `steps` at the `high` one.

mod block;
mod cover;
mod decode;
mod encode;
mod pack;
mod presets;
mod ramp;
mod refine;
mod regress;
mod scales;
mod tables;
mod values;

pub(super) use encode::{Twin, encode_channel};

use super::{Codec, Constant, Fxc, LaneCounts, Pass, Variant, common::batch::encode_batches};
use crate::{
    Settings,
    simd::{Width, with_simd},
};

pub(super) const CODEC: Codec = Codec {
    passes: |variant| vec![channel_pass(variant, 0, variant.format.channels() as u32)],
    tables: |_| tables::tables(),
    encode,
    decode: decode::decode,
    decode_floats: Some(decode::decode_floats),
};

/// The pass that stores `count` channels, from `first` on, at the start of each block.
pub(super) fn channel_pass(variant: &Variant, first: u32, count: u32) -> Pass {
    let twin = Twin::new(variant.format, variant.quality);
    let constants = [
        ("SIGNED", Constant::Bool(twin.signed)),
        ("IN_BYTES", Constant::Bool(twin.in_bytes)),
        ("SIGNED_SCALE", Constant::Int(values::SIGNED_SCALE as i32)),
        ("BYTE_ROUNDING", Constant::Int(ramp::BYTE_ROUNDING as i32)),
        ("COVERED", Constant::Int(cover::COVERED as i32)),
        ("HALF_CODES_PER_VALUE", Constant::Int(cover::HALF_CODES_PER_VALUE as i32)),
        ("NO_MEMBER", Constant::Int(regress::NO_MEMBER as i32)),
        ("FIRST_CHANNEL", Constant::Unsigned(first)),
        ("RAMPS", Constant::Int(count.cast_signed())),
    ];
    Pass {
        name: "ramps",
        module: "bc4::block",
        constants: [&constants[..], &scales::CONSTANTS, &twin.preset.constants()].concat(),
        lanes: LaneCounts::ONE,
        cost: [twin.preset.cost * count; 4],
        fxc: Fxc::Fits,
    }
}

/// BC3's alpha in whole codes, rounded as `bcdec_rs` does it.
pub(super) fn decode_alpha(block: &[u8]) -> [u8; 16] {
    let byte = |value| ((value + ramp::BYTE_ROUNDING as i32) / decode::UNIT) as u8;
    decode::decode_channel(block, false).map(byte)
}

fn encode(width: Width, settings: &Settings, texels: &[u32], blocks: &mut [u8]) {
    let twin = Twin::new(settings.format, settings.quality);
    if settings.format.channels() == 1 {
        with_simd!(width, simd => encode_batches::<_, 2>(simd, &twin, texels, blocks));
    } else {
        with_simd!(width, simd => encode_batches::<_, 4>(simd, &twin, texels, blocks));
    }
}
