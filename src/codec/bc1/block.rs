//! The colours are the whole block.

use super::encode::{Twin, encode_colors};
use crate::{
    codec::common::batch::EncodeBlock,
    simd::{Int, Simd},
};

impl EncodeBlock<2> for Twin {
    #[inline(always)]
    fn encode_block<S: Simd>(&self, simd: S, texels: &[Int<S>; 16]) -> [Int<S>; 2] {
        encode_colors(simd, self, texels)
    }
}
