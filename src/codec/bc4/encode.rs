//! BC4: the stages, in order. Each preset tries all that the one below it does, and more.
//!
//! Five steps go before seven, so that a tie keeps the ends of the scale exact.

use super::{
    cover::{cover_block, flat_ramp},
    pack::pack_ramp,
    presets::{MARGIN_SHARES, Preset},
    ramp::{Ramp, Trial, measure_ramp},
    refine::refine,
    regress::{gather_members, regress_grid},
    scales::MARGIN_UNIT,
    values::{Extent, Values, gather_values, inner_extent},
};
use crate::{
    Format, Quality,
    simd::{Float, Int, Simd, select, simd},
};

/// What the shader has as constants.
pub(in crate::codec) struct Twin {
    pub(super) preset: Preset,
    pub(super) signed: bool,
    /// Whether the last stage aims at a decoder that gives whole codes.
    pub(super) in_bytes: bool,
}

impl Twin {
    pub(in crate::codec) fn new(format: Format, quality: Quality) -> Self {
        let in_bytes = format == Format::Bc3;
        Self { preset: Preset::of(quality), signed: format.is_signed(), in_bytes }
    }
}

/// Each iteration leaves more of the texels near the ends of the scale to those ends.
#[inline(always)]
fn search_five_steps<S: Simd>(
    values: &Values<S>,
    preset: &Preset,
    whole: Extent<S>,
    mut best: Trial<S>,
) -> Trial<S> {
    let mut last_count = Float::splat(values.simd, -1.0);
    for &share in &MARGIN_SHARES[..preset.margins as usize] {
        let margin = ((whole.most - whole.least) * (share as f32 / MARGIN_UNIT)).floor();
        let members = gather_members(values, inner_extent(values, margin), margin);
        // The same members would give the same ramps.
        if members.count.ne(last_count).any() {
            best = regress_grid(values, &members, 5.0, preset.five_step_insets, best);
        }
        last_count = members.count;
    }
    best
}

#[simd]
fn search_ramps<S: Simd>(
    values: &Values<S>,
    preset: &Preset,
    whole: Extent<S>,
    start: Ramp<S>,
) -> Ramp<S> {
    let five = search_five_steps(values, preset, whole, measure_ramp(values, start, false));
    let members = gather_members(values, whole, Float::splat(values.simd, -1.0));
    regress_grid(values, &members, 7.0, preset.seven_step_insets, five).ramp
}

#[simd]
pub(in crate::codec) fn encode_channel<S: Simd>(
    simd: S,
    twin: &Twin,
    texels: &[Int<S>; 16],
    channel: i32,
) -> [Int<S>; 2] {
    let (values, whole) = gather_values(simd, texels, channel, twin.signed);
    let mut ramp = cover_block(&values, whole);
    let regresses = twin.preset.seven_step_insets > 0;
    if regresses {
        ramp = search_ramps(&values, &twin.preset, whole, ramp);
    }
    for _ in 0..twin.preset.refinements {
        ramp = refine(&values, ramp, twin.in_bytes);
    }
    let flat = whole.least.eq(whole.most);
    if twin.signed && flat.any() {
        ramp = select(ramp, flat_ramp((texels[0] >> (8 * channel)) & 255), flat);
    }
    pack_ramp(&values, ramp, regresses)
}
