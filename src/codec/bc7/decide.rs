//! Which modes a block may use, a bit for each.
//!
//! The early decision is QuickBC7's, with its thresholds. A block whose luma varies little gets
//! one subset, and one whose luma varies much gets partitions. Where there is alpha, its spread
//! likewise decides between one plane and two. In the grey zones between, both sides stay in.

use super::texels::{Texels, is_opaque, is_transparent};
use crate::simd::{Int, Simd, simd};

pub(super) const PARTITIONED_MODES: i32 = 0b1000_1111;
const OPAQUE_MODES: i32 = 0b0000_1111;
const TWO_PLANE_MODES: i32 = 0b0011_0000;

#[inline(always)]
fn early_exclusions<S: Simd>(texels: &Texels<S>) -> Int<S> {
    let (mut least, mut most) = (Int::splat(texels.simd, 255), Int::splat(texels.simd, 0));
    for color in texels.colors {
        let luma = color.dot([77, 150, 29, 0]) >> 8;
        (least, most) = (least.min(luma), most.max(luma));
    }
    let (luma, alpha) = (most - least, texels.most[3] - texels.least[3]);
    luma.lt(20).then(PARTITIONED_MODES)
        | luma.gt(48).then(!PARTITIONED_MODES)
        | (alpha.lt(11) & !is_opaque(texels)).then(TWO_PLANE_MODES)
        | alpha.gt(21).then(1 << 6)
}

#[simd]
pub(super) fn allowed_modes<S: Simd>(texels: &Texels<S>) -> Int<S> {
    // Mode 3 does all that mode 7 can for an opaque block.
    let mut excluded = is_transparent(texels).then(OPAQUE_MODES) | is_opaque(texels).then(1 << 7);
    if texels.preset.early_decision {
        excluded |= early_exclusions(texels);
    }
    (excluded ^ -1) & texels.preset.modes
}
