//! Rounds to the values of a range, which are not evenly spaced.

use super::work::Work;
use crate::simd::{Int, Operand, Simd, select};

/// The value nearest to `wanted` 16ths, from `least` to `most` if the range has any there. `steps` is
/// where the range's table starts.
#[inline(always)]
pub(super) fn snap<S: Simd>(
    work: &Work<S>,
    steps: Int<S>,
    wanted: Int<S>,
    least: impl Operand<S>,
    most: impl Operand<S>,
) -> Int<S> {
    let (least, most) = (least.int(work.simd), most.int(work.simd));
    let wanted = wanted.clamp(least * 16, most * 16);
    let entry = work.table(steps + (wanted >> 4));
    let (below, above) = (entry & 255, (entry >> 8) & 255);
    select(below, above, (wanted.gt((below + above) * 8) & above.le(most)) | below.lt(least))
}
