//! Each texel's alpha as the nearest multiple of 17, then the colours.

use crate::{
    codec::{bc1, common::batch::EncodeBlock},
    simd::{Int, Simd},
};

pub(super) struct Twin(pub bc1::Twin);

#[inline(always)]
fn encode_alpha<S: Simd>(simd: S, texels: &[Int<S>; 16]) -> [Int<S>; 2] {
    let mut words = [Int::splat(simd, 0); 2];
    for t in 0..16 {
        words[t / 8] |= (((((texels[t] >> 24) & 255) + 8) * 241) >> 12) << (t as i32 % 8 * 4);
    }
    words
}

impl EncodeBlock<4> for Twin {
    #[inline(always)]
    fn encode_block<S: Simd>(&self, simd: S, texels: &[Int<S>; 16]) -> [Int<S>; 4] {
        let alpha = encode_alpha(simd, texels);
        let colors = bc1::encode_colors(simd, &self.0, texels);
        [alpha[0], alpha[1], colors[0], colors[1]]
    }
}
