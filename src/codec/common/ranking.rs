//! The lowest few of many keys, in order.
//!
//! A key is a score with its candidate's number in the low bits, so no two are equal. The list
//! moves by whole passes of `min` and `max`, which keeps it in registers.

use super::math::WORST;
use crate::simd::{Int, Simd};

/// The most keys that a preset may keep.
const MOST_RANKED: usize = 32;

pub(crate) struct Ranking<S: Simd> {
    keys: [Int<S>; MOST_RANKED],
    length: usize,
}

/// An empty list of the shader's `RANKED` places.
#[inline(always)]
pub(crate) fn new_ranking<S: Simd>(simd: S, length: i32) -> Ranking<S> {
    Ranking { keys: [Int::splat(simd, WORST); MOST_RANKED], length: length as usize }
}

#[inline(always)]
pub(crate) fn insert_key<S: Simd>(ranking: &mut Ranking<S>, mut key: Int<S>) {
    for kept in &mut ranking.keys[..ranking.length] {
        (*kept, key) = (key.min(*kept), key.max(*kept));
    }
}

/// Removes the lowest key. It is `WORST` once the list is empty.
#[inline(always)]
pub(crate) fn take_key<S: Simd>(ranking: &mut Ranking<S>) -> Int<S> {
    let mut key = Int::splat(ranking.keys[0].simd(), WORST);
    for kept in ranking.keys[..ranking.length].iter_mut().rev() {
        std::mem::swap(kept, &mut key);
    }
    key
}
