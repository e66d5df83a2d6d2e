//! The LDR side of `instant` and `realtime`: a block's texels, its endpoint mode, and its endpoints.
//!
//! The endpoint modes are the four direct ones: luminance or RGB, with or without alpha.

use super::{
    ldr_texels::stored_texel,
    quick::Batch,
    quick_modes::{QuickMode, endpoint_codes, nearest_value},
    quick_pack::Rounded,
};
use crate::{
    codec::quick::{
        fit::{IdealLine, compensated_high},
        scatter::Moments,
        texels::{CommonBits, Vector, is_flat, is_opaque},
    },
    simd::{Int, Ints, Mask, Simd, select, simd},
};

/// A texel as the block stores it.
#[inline(always)]
pub(super) fn stored_word<S: Simd>(batch: &Batch<S>, texel: Int<S>) -> Int<S> {
    stored_texel(batch.twin.normal_map, texel)
}

#[inline(always)]
pub(super) fn is_constant<S: Simd>(bits: CommonBits<S>) -> Mask<S> {
    is_flat(bits)
}

/// The block of a constant colour.
#[inline(always)]
pub(super) fn void_extent<S: Simd>(bits: CommonBits<S>) -> [Int<S>; 4] {
    let ones = Int::splat(bits.in_all.simd(), -1);
    let mut block = [ones ^ 0x203, ones, bits.in_all & 0xffff, bits.in_all.shr_unsigned(16)];
    for half in &mut block[2..] {
        let spread = (*half | *half << 8) & 0x00ff_00ff;
        *half = spread | spread << 8;
    }
    block
}

/// Two channels are equal throughout just if their products with themselves and each other are.
#[inline(always)]
pub(super) fn block_cem<S: Simd>(bits: CommonBits<S>, moments: &Moments<S>) -> Int<S> {
    let (squares, neighbours) = (moments.products.squares, moments.products.neighbours);
    let red = squares[0];
    let is_grey =
        red.eq(squares[1]) & red.eq(squares[2]) & red.eq(neighbours[0]) & red.eq(neighbours[1]);
    (!is_grey).then(8) + (!is_opaque(bits)).then(4)
}

/// Luminance, luminance and alpha, RGB and RGBA have the first four rows of `quick_modes`.
#[inline(always)]
pub(super) fn mode_row<S: Simd>(cem: Int<S>) -> Int<S> {
    cem >> 2
}

#[inline(always)]
fn nearest_values<S: Simd>(batch: &Batch<S>, mode: QuickMode<S>, wanted: Vector<S>) -> Ints<S, 4> {
    let mut values = Ints::zero(batch.simd);
    for c in 0..4 {
        values[c] = nearest_value(batch, mode, wanted[c]);
    }
    values
}

/// The low endpoint is rounded, and the high one makes up for that. The darker must then come first, or a
/// decoder would take the pair for a contracted one.
#[simd]
pub(super) fn round_endpoints<S: Simd>(
    batch: &Batch<S>,
    ideal: &IdealLine<S>,
    mode: QuickMode<S>,
    cem: Int<S>,
) -> Rounded<S> {
    let first = nearest_values(batch, mode, ideal.low);
    let second = nearest_values(batch, mode, compensated_high(ideal, (first & 255).to_floats()));
    let rise = (second & 255) - (first & 255);
    let [even, odd] = select([first, second], [second, first], (rise[0] + rise[1] + rise[2]).lt(0));
    Rounded {
        low: (even & 255).to_floats(),
        high: (odd & 255).to_floats(),
        codes: endpoint_codes(cem, even, odd),
    }
}
