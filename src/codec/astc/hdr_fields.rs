//! Fills in the fields of an HDR endpoint mode's sub-mode.
//!
//! The fields are rounded one after another, each measured from what the earlier ones decode to, so
//! rounding does not add up. Colours here are on the 16-bit logarithmic scale, which is the
//! specification's 12-bit scale with 4 fraction bits.

use super::{
    memory::Color,
    quantize::quantize,
    scales::{COLOR_BITS, COLOR_ONE, COMPENSATION_BITS},
    tables::{
        SUBMODES_AT, Tables,
        submodes::{ALPHA_SUBMODES, LUMINANCE_SUBMODES, MODE_BITS_AT},
    },
};
use crate::simd::{Int, Ints, Mask, Simd, select};

/// The top of the scale.
pub(super) const BRIGHTEST: i32 = 0xfff0;

/// The endpoint values of a sub-mode, while its fields are filled in.
pub(super) struct Fields<S: Simd> {
    /// Its number in the tables' list.
    submode: i32,
    quant: Int<S>,
    /// The bits that name the sub-mode and the high bits of the fields so far; see `tables::submodes`.
    variable_bits: Int<S>,
    /// The even and the odd values.
    pub values: [Int<S>; 2],
    /// Whether the quant level had a value with the right top bits for every field.
    pub is_valid: Mask<S>,
}

/// `mode_bits` is the bits that name the sub-mode and the major component.
#[inline(always)]
pub(super) fn new_fields<S: Simd>(submode: i32, quant: Int<S>, mode_bits: Int<S>) -> Fields<S> {
    Fields {
        submode,
        quant,
        variable_bits: mode_bits << MODE_BITS_AT,
        values: [Int::splat(quant.simd(), 0); 2],
        is_valid: Mask::splat(quant.simd(), true),
    }
}

/// Stores the nearest that a field can come to `goal`, and returns what that decodes to.
#[inline(always)]
pub(super) fn quantize_field<S: Simd>(
    tables: &Tables,
    fields: &mut Fields<S>,
    field: i32,
    goal: Int<S>,
    has_sign: bool,
) -> Int<S> {
    let at = SUBMODES_AT + 12 * fields.submode + 2 * field;
    let [bits, low_bits, power, high_bits_at] = tables.word(at).to_le_bytes().map(i32::from);
    // The goal in the field's own steps, and its high bits, which are stored exactly.
    let least = if has_sign { -(1 << (bits - 1)) } else { 0 };
    let steps = (goal >> power).clamp(least * COLOR_ONE, (least + (1 << bits) - 1) * COLOR_ONE);
    let high = (steps + COLOR_ONE / 2) >> (COLOR_BITS + low_bits);
    fields.variable_bits |= (high & ((1 << (bits - low_bits)) - 1)) << high_bits_at;
    // The top of this field's value is other fields' bits, which quantising must not change.
    let (sources, mut top) = (tables.word(at + 1), Int::splat(goal.simd(), 0));
    for bit in low_bits..8 {
        top |= ((fields.variable_bits >> (sources >> (5 * (bit - 3)) & 31)) & 1) << bit;
    }
    let value_to_field = (high << low_bits) - top;
    let value = quantize(
        tables,
        fields.quant,
        steps - value_to_field * COLOR_ONE,
        top,
        top + ((1 << low_bits) - 1),
    );
    fields.is_valid = fields.is_valid & (value >> low_bits).eq(top >> low_bits);
    fields.values[field as usize % 2] |= value << (field / 2 * 8);
    (value + value_to_field) << (power + COLOR_BITS)
}

/// Swaps red with the major component.
#[inline(always)]
pub(super) fn swap_major<S: Simd>(color: Color<S>, major: Int<S>) -> Color<S> {
    let [red, green, blue, alpha] = color.0;
    let swapped = select(color, Ints([green, red, blue, alpha]), major.eq(1));
    select(swapped, Ints([blue, green, red, alpha]), major.eq(2))
}

/// The largest of red, green and blue.
#[inline(always)]
pub(super) fn major_component<S: Simd>(color: Color<S>) -> Int<S> {
    select(
        color[1].gt(color[0]).int(),
        Int::splat(color[0].simd(), 2),
        color[2].gt(color[0].max(color[1])),
    )
}

/// Where one endpoint should go, once the other is off by `residual`. Black stays black.
#[inline(always)]
pub(super) fn compensate<S: Simd>(goal: Int<S>, compensation: Int<S>, residual: Int<S>) -> Int<S> {
    goal.gt(0).then(goal - ((residual * compensation) >> COMPENSATION_BITS))
}

/// One channel as a base and an offset, or directly: modes 3 and 2, or the alpha of mode 15. Returns the
/// two endpoints.
#[inline(always)]
pub(super) fn quantize_single<S: Simd>(
    tables: &Tables,
    fields: &mut Fields<S>,
    goals: [Int<S>; 2],
    compensation: Int<S>,
) -> [Int<S>; 2] {
    let is_alpha = fields.submode >= ALPHA_SUBMODES;
    let is_direct =
        fields.submode == LUMINANCE_SUBMODES + 2 || fields.submode == ALPHA_SUBMODES + 3;
    let low = quantize_field(tables, fields, 0, goals[0], false);
    let goal = compensate(goals[1], compensation, low - goals[0]);
    let high = if is_direct {
        // Mode 2 decodes differently if its values fall.
        quantize_field(tables, fields, 1, if is_alpha { goal } else { goal.max(low) }, false)
    } else {
        low + quantize_field(tables, fields, 1, goal - low, is_alpha)
    };
    [low, high]
}
