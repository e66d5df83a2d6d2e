//! A ramp for alpha, then the colours.

use crate::{
    codec::{bc1, bc4, common::batch::EncodeBlock},
    simd::{Int, Simd},
};

pub(super) struct Twin {
    pub alpha: bc4::Twin,
    pub colors: bc1::Twin,
}

impl EncodeBlock<4> for Twin {
    #[inline(always)]
    fn encode_block<S: Simd>(&self, simd: S, texels: &[Int<S>; 16]) -> [Int<S>; 4] {
        let alpha = bc4::encode_channel(simd, &self.alpha, texels, 3);
        let colors = bc1::encode_colors(simd, &self.colors, texels);
        [alpha[0], alpha[1], colors[0], colors[1]]
    }
}
