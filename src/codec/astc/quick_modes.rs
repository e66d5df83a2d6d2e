//! The few block modes of `instant` and `realtime`, and the tables that go with them.
//!
//! A block has one endpoint mode, which follows from its texels: whether they are opaque, and whether they
//! are grey. Each has a row of the tables, with one block mode for `instant`, and at 4×4 seven for
//! `realtime`.

use super::quick::Batch;
use crate::simd::{Float, Int, Ints, Simd, select};

/// A block mode's own 11 bits, the steps of its weights in 5, its colour quant level in 5, and the bits of
/// all its weights.
pub(super) type QuickMode<S> = Int<S>;

#[inline(always)]
pub(super) fn instant_mode<S: Simd>(batch: &Batch<S>, row: Int<S>) -> QuickMode<S> {
    batch.table(row + batch.twin.tables.quick.instant_modes_at)
}

#[inline(always)]
pub(super) fn realtime_mode<S: Simd>(
    batch: &Batch<S>,
    row: Int<S>,
    number: Int<S>,
) -> QuickMode<S> {
    batch.table((row << 4) + number + batch.twin.tables.quick.realtime_modes_at)
}

/// For a mode of `realtime`: the share of the scatter along its lines that its weights leave as error, in
/// 4096ths, and what rounding its endpoints adds.
#[inline(always)]
pub(super) fn mode_costs<S: Simd>(batch: &Batch<S>, row: Int<S>, number: usize) -> [Float<S>; 2] {
    let word = realtime_mode(batch, row, Int::splat(batch.simd, number as i32 + 8));
    [(word & 0xffff).to_float(), Float::from_bits(word & !0xffff)]
}

#[inline(always)]
pub(super) fn weight_steps<S: Simd>(mode: QuickMode<S>) -> Int<S> {
    (mode >> 11) & 31
}

#[inline(always)]
pub(super) fn color_level<S: Simd>(mode: QuickMode<S>) -> Int<S> {
    (mode >> 16) & 31
}

/// The endpoint value nearest to `wanted`, which lies from 0 to 255. Its code is in byte 1.
#[inline(always)]
pub(super) fn nearest_value<S: Simd>(
    batch: &Batch<S>,
    mode: QuickMode<S>,
    wanted: Float<S>,
) -> Int<S> {
    batch.table(
        (color_level(mode) << 9)
            + (wanted * 2.0).to_int()
            + batch.twin.tables.quick.nearest_values_at,
    )
}

/// The codes of endpoints that `nearest_value` gave, a byte each, in the order that a block stores them.
/// Those that `cem` lacks are 0.
#[inline(always)]
pub(super) fn endpoint_codes<S: Simd>(
    cem: Int<S>,
    even: Ints<S, 4>,
    odd: Ints<S, 4>,
) -> [Int<S>; 2] {
    let pairs = (even >> 8) + (odd & 0xff00);
    let alpha = (cem & 4).ne(0).then(pairs[3] << 16);
    select(
        [pairs[0] | alpha, Int::splat(cem.simd(), 0)],
        [pairs[0] | pairs[1] << 16, pairs[2] | alpha],
        cem.ge(8),
    )
}
