//! Turns a fit into a block's 64 bits.
//!
//! The order of the endpoints is the mode: a larger first endpoint means four colours. Indices 0
//! and 1 are the endpoints, and 2 and 3 lie between them, except that with three colours 3 is
//! transparent. Equal endpoints always mean three colours, so they get index 0 throughout.

use super::{
    assign::Fit,
    colors::{Colors, Vector},
};
use crate::simd::{Int, Simd, select};

/// The low bit of every index.
pub(super) const LOW_BITS: i32 = 0x5555_5555;

#[inline(always)]
fn pack_endpoint<S: Simd>(codes: Vector<S>) -> Int<S> {
    codes.dot([2048.0, 32.0, 1.0]).to_int()
}

#[inline(always)]
pub(super) fn pack_colors<S: Simd>(colors: &Colors<S>, fit: Fit<S>) -> [Int<S>; 2] {
    let (low, high) = (pack_endpoint(fit.line.low), pack_endpoint(fit.line.high));
    let four = fit.line.steps.eq(3.0);
    let swap = select(low.gt(high), low.lt(high), four);
    let odd = fit.positions & LOW_BITS;
    let upper = (fit.positions >> 1) & LOW_BITS;
    let between = select(odd, odd ^ upper, four);
    let flipped = swap.then(select(between ^ LOW_BITS, Int::splat(colors.simd, LOW_BITS), four));
    let indices = low.ne(high).then(between << 1 | (upper ^ flipped));
    [select(low | high << 16, high | low << 16, swap), indices | colors.transparent]
}
