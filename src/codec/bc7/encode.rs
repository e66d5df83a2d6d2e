//! BC7: the stages, in order.
//!
//! A candidate is a mode with a partition or a rotation. All are ranked by their estimated error,
//! the first few are fitted, and the best of those are annealed. The search skips each candidate
//! whose estimate is well above the best true error so far.

use super::{
    estimate::candidate_key,
    fit::{Fit, empty_fit, fit_candidate},
    flat::{flat_fit, is_flat},
    pack::pack_fit,
    rank::rank_candidates,
    scales::{CANDIDATE_BITS, CANDIDATE_MASK, TRUST_BITS},
    texels::{Texels, Twin, gather_texels},
};
use crate::{
    codec::common::{
        batch::EncodeBlock,
        math::WORST,
        ranking::{insert_key, new_ranking, take_key},
        scales::ESTIMATE_BITS,
    },
    simd::{Int, Mask, Simd, select, simd},
};

/// Whether the candidate of `key` might still beat `error`.
#[inline(always)]
fn is_promising<S: Simd>(texels: &Texels<S>, key: Int<S>, error: Int<S>) -> Mask<S> {
    let optimistic = ((key >> CANDIDATE_BITS) * texels.preset.trust)
        >> (TRUST_BITS + ESTIMATE_BITS - texels.error_bits);
    key.ne(WORST) & optimistic.lt(error)
}

/// A fit's true error as a key, in the units of an estimate.
#[inline(always)]
fn true_key<S: Simd>(texels: &Texels<S>, fit: &Fit<S>) -> Int<S> {
    let quarters = if texels.weighted {
        fit.error >> (texels.error_bits - ESTIMATE_BITS)
    } else {
        fit.error << ESTIMATE_BITS
    };
    candidate_key(fit.candidate, quarters)
}

/// The fit of the blocks that are `open`.
#[simd]
fn search<S: Simd>(texels: &Texels<S>, open: Mask<S>) -> Fit<S> {
    let (preset, worst) = (&texels.preset, Int::splat(texels.simd, WORST));
    let mut ranking = rank_candidates(texels);
    if preset.candidates == 1 {
        return fit_candidate(texels, take_key(&mut ranking) & CANDIDATE_MASK, open, preset.anneal);
    }
    let mut finalists = new_ranking(texels.simd, 4);
    let mut best = empty_fit(Int::splat(texels.simd, 0), worst);
    let mut least_error = worst;
    for n in 0..preset.candidates + preset.finalists {
        let is_final = n >= preset.candidates;
        let key = take_key(if is_final { &mut finalists } else { &mut ranking });
        if n == preset.candidates {
            least_error = worst;
        }
        let wanted = open & is_promising(texels, key, least_error);
        if wanted.any() {
            let fit = fit_candidate(
                texels,
                wanted.then(key & CANDIDATE_MASK),
                wanted,
                if is_final { preset.anneal } else { 0 },
            );
            if is_final {
                best = select(best, fit, wanted & fit.error.lt(least_error));
            } else {
                insert_key(&mut finalists, select(worst, true_key(texels, &fit), wanted));
            }
            least_error = least_error.min(select(worst, fit.error, wanted));
        }
    }
    best
}

impl EncodeBlock<4> for Twin {
    #[simd]
    fn encode_block<S: Simd>(&self, simd: S, words: &[Int<S>; 16]) -> [Int<S>; 4] {
        let texels = gather_texels(simd, words, self);
        let flat = is_flat(&texels);
        let fit = match (flat.any(), (!flat).any()) {
            (false, _) => search(&texels, !flat),
            (true, false) => flat_fit(&texels),
            (true, true) => select(search(&texels, !flat), flat_fit(&texels), flat),
        };
        pack_fit(simd, &fit)
    }
}
