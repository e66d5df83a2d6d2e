//! Rounds to the values of a quant level, which are not evenly spaced.
//!
//! The search keeps every weight and endpoint value unquantised, as the decoder would give it back.
//! Only `pack` turns those into codes.

use super::{
    scales::{COLOR_BITS, COLOR_ONE},
    tables::Tables,
};
use crate::simd::{Int, Operand, Simd, select};

/// The value of the quant level that is nearest to `wanted`, which has 4 fraction bits as colours and
/// fine weights do. It lies from `least` to `most` if the quant level has any value there.
#[inline(always)]
pub(super) fn quantize<S: Simd>(
    tables: &Tables,
    quant: Int<S>,
    wanted: Int<S>,
    least: impl Operand<S>,
    most: impl Operand<S>,
) -> Int<S> {
    let (least, most) = (least.int(quant.simd()), most.int(quant.simd()));
    let inside = wanted.clamp(least * COLOR_ONE, most * COLOR_ONE);
    let around = (quant + (inside >> COLOR_BITS)).look_up(&tables.words);
    let (below, above) = (around & 255, (around >> 8) & 255);
    select(
        below,
        above,
        (inside.gt((below + above) * (COLOR_ONE / 2)) & above.le(most)) | below.lt(least),
    )
}
