//! A ramp for red, and in BC5 another for green.

use super::encode::{Twin, encode_channel};
use crate::{
    codec::common::batch::EncodeBlock,
    simd::{Int, Simd},
};

impl<const WORDS: usize> EncodeBlock<WORDS> for Twin {
    #[inline(always)]
    fn encode_block<S: Simd>(&self, simd: S, texels: &[Int<S>; 16]) -> [Int<S>; WORDS] {
        let mut words = [Int::splat(simd, 0); WORDS];
        for n in 0..WORDS / 2 {
            [words[2 * n], words[2 * n + 1]] = encode_channel(simd, self, texels, n as i32);
        }
        words
    }
}
