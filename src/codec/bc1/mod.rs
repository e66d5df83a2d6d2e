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
mod scales;
mod shortlist;
mod single;
mod solve;
mod sort;
mod tables;

pub(super) use encode::{Twin, encode_colors};

use super::{Codec, Constant, Fxc, LaneCounts, Pass, Variant, common::batch::encode_batches};
use crate::{
    Format, Quality, Settings,
    simd::{Width, with_simd},
};
use presets::{Preset, Search};

pub(super) const CODEC: Codec = Codec {
    passes: |variant| vec![color_pass(variant)],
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

/// The pass that stores the colours at the end of each block.
pub(super) fn color_pass(variant: &Variant) -> Pass {
    let preset = Preset::of(variant.quality);
    // Alpha or weights would take the registers that the range fit needs for its floats.
    let packed =
        preset.search != Search::Range || variant.format == Format::Bc1a || variant.weighted;
    let format = [
        ("PACKED", Constant::Bool(packed)),
        ("PUNCH_THROUGH", Constant::Bool(variant.format == Format::Bc1a)),
        ("HAS_THREE_COLORS", Constant::Bool(has_three_colors(variant.format))),
        ("JOINS_EQUALS", Constant::Bool(joins_equals(variant.format))),
        ("FOUR_CHANNELS", Constant::Bool(false)),
    ];
    Pass {
        name: "colour",
        module: "bc1::block",
        constants: [
            &format[..],
            &preset.constants(),
            &scales::CONSTANTS,
            &palette::CONSTANTS,
            &tables::CONSTANTS,
        ]
        .concat(),
        lanes: if preset.search == Search::Clusters { LaneCounts::ANY } else { LaneCounts::ONE },
        // Each further lane repeats all but the search, which is about what `realtime` costs.
        cost: [0, 3, 15, 63].map(|more| preset.cost + more * Preset::of(Quality::Realtime).cost),
        fxc: Fxc::Fits,
    }
}

fn encode(width: Width, settings: &Settings, texels: &[u32], blocks: &mut [u8]) {
    let twin = Twin::new(settings);
    with_simd!(width, simd => encode_batches(simd, &twin, texels, blocks));
}
