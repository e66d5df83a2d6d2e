//! Rearranges a texel's channels.

use crate::Swizzle;

pub(super) fn swizzle_texel(texel: u32, swizzle: Swizzle) -> u32 {
    u32::from_le_bytes(swizzle.apply(texel.to_le_bytes()))
}
