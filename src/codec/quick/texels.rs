//! The texels of a 4×4 block, and how much each channel counts.
//!
//! The stages in this folder are those that BC7 and ASTC share at `instant` and `realtime`. One thread
//! takes a block, and works in floats that stay exact.

use crate::{
    codec::common::{math::bytes_of, moments::is_member},
    simd::{Floats, Int, Mask, Simd, carries_simd, select},
};

pub(crate) type Vector<S> = Floats<S, 4>;

/// How much each channel's squared error counts, in 32nds of the heaviest, unless all count alike.
pub(crate) type ErrorShares = Option<[f32; 4]>;

/// The twin has room to keep the channels unpacked.
pub(crate) struct Texels<S: Simd> {
    pub simd: S,
    pub colors: [Vector<S>; 16],
    pub error_shares: ErrorShares,
    /// See [`channel_scales`].
    pub scales: Option<[f32; 4]>,
}
carries_simd!(Texels);

impl<S: Simd> Texels<S> {
    #[inline(always)]
    pub(crate) fn new(simd: S, words: &[Int<S>; 16], error_shares: ErrorShares) -> Self {
        let mut colors = [Vector::zero(simd); 16];
        for t in 0..16 {
            colors[t] = texel_color(words[t]);
        }
        Self { simd, colors, error_shares, scales: channel_scales(error_shares) }
    }
}

/// The bits that all of some texels have, and those that any has.
#[derive(Clone, Copy)]
pub(crate) struct CommonBits<S: Simd> {
    pub in_all: Int<S>,
    pub in_any: Int<S>,
}

#[inline(always)]
pub(crate) fn texel_color<S: Simd>(word: Int<S>) -> Vector<S> {
    bytes_of(word).to_floats()
}

/// Black for a texel that is not one of the `members`.
#[inline(always)]
pub(crate) fn member_color<S: Simd>(texels: &Texels<S>, members: Int<S>, t: usize) -> Vector<S> {
    select(Vector::zero(texels.simd), texels.colors[t], is_member(members, t))
}

/// The word of four bytes.
#[inline(always)]
pub(crate) fn word_of_floats<S: Simd>(bytes: Vector<S>) -> Int<S> {
    bytes[1].mul_add(256.0, bytes[0]).to_int() | bytes[3].mul_add(256.0, bytes[2]).to_int() << 16
}

/// What each channel must be scaled by, so that its plain error is its weighted one. It is in 64ths.
#[inline(always)]
pub(crate) fn channel_scales(error_shares: ErrorShares) -> Option<[f32; 4]> {
    error_shares.map(|shares| shares.map(|share| (share * 128.0).sqrt().floor() / 64.0))
}

#[inline(always)]
pub(crate) fn add_bits<S: Simd>(bits: CommonBits<S>, word: Int<S>) -> CommonBits<S> {
    CommonBits { in_all: bits.in_all & word, in_any: bits.in_any | word }
}

#[inline(always)]
pub(crate) fn common_bits<S: Simd>(words: &[Int<S>]) -> CommonBits<S> {
    let mut bits = CommonBits { in_all: words[0], in_any: words[0] };
    for &word in words {
        bits = add_bits(bits, word);
    }
    bits
}

#[inline(always)]
pub(crate) fn is_flat<S: Simd>(bits: CommonBits<S>) -> Mask<S> {
    bits.in_all.eq(bits.in_any)
}

#[inline(always)]
pub(crate) fn is_opaque<S: Simd>(bits: CommonBits<S>) -> Mask<S> {
    (bits.in_all >> 24).eq(-1)
}

#[inline(always)]
pub(crate) fn is_transparent<S: Simd>(bits: CommonBits<S>) -> Mask<S> {
    (bits.in_any >> 24).eq(0)
}
