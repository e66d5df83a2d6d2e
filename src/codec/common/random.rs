//! Random numbers that are the same everywhere.

use crate::simd::{Int, Simd};

#[inline(always)]
pub(crate) fn scramble<S: Simd>(seed: Int<S>) -> Int<S> {
    let mixed = (seed ^ seed.shr_unsigned(16)).wrapping_mul(0x9e37_79b1);
    let mixed = (mixed ^ mixed.shr_unsigned(15)).wrapping_mul(0x85eb_ca77);
    mixed ^ mixed.shr_unsigned(14)
}
