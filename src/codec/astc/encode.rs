//! The stages in order: rank the candidates, fit each briefly, and fit the best of those at length.

use super::{
    fit::{Fit, fit_candidate},
    hdr_options, hdr_texels, ldr_options, ldr_texels,
    measure::fraction_bits,
    pack::pack_fits,
    rank::{Candidate, MOST_CANDIDATES, insert_candidate, rank_candidates},
    work::{Block, Twin, Work, score_of},
};
use crate::{
    codec::common::math::WORST,
    simd::{Int, Simd, select, simd},
};

/// An error's score, on the scale of the predictions.
#[inline(always)]
fn true_score<S: Simd>(twin: &Twin, error: Int<S>) -> Int<S> {
    let doublings = 4 - 2 * fraction_bits(twin.hdr) - 5 * i32::from(twin.weighted);
    score_of(error.min(WORST - 1)) + 1024 * doublings
}

#[simd]
fn search<S: Simd>(work: &mut Work<S>, block: &Block<S>) -> Fit<S> {
    let (preset, zero) = (work.twin.preset, work.int(0));
    let mut best = Fit {
        error: zero + WORST,
        row: zero,
        layout: zero,
        color_range: zero,
        values: [[zero; 2]; 4],
    };
    if !(!block.flat).any() {
        return best;
    }
    let none = Candidate { key: zero + WORST, layout: zero };
    let (mut list, mut finalists) = ([none; MOST_CANDIDATES], [none; MOST_CANDIDATES]);
    let list = &mut list[..preset.candidates as usize];
    let finalists = &mut finalists[..preset.finalists as usize];
    rank_candidates(work, block, list);
    for &candidate in &*list {
        // A fit is seldom under half its prediction.
        let hope = (candidate.key >> 16) - 1024;
        let open = !block.flat
            & candidate.key.ne(WORST)
            & best.error.gt(0)
            & hope.lt(true_score(&work.twin, best.error));
        if !open.any() {
            break;
        }
        let error = fit_candidate(work, block, &mut best, candidate, preset.heat, open);
        let key = score_of(error.min(WORST - 1)) << 16 | (candidate.key & 0xffff);
        insert_candidate(
            finalists,
            Candidate { key: select(key, none.key, error.eq(WORST)), ..candidate },
        );
    }
    for &finalist in &*finalists {
        let open = finalist.key.ne(WORST) & best.error.gt(0);
        if open.any() {
            fit_candidate(work, block, &mut best, finalist, preset.last, open);
        }
    }
    // Some forms of endpoints can fail. The direct one cannot.
    let open = !block.flat & best.error.eq(WORST);
    if open.any() {
        let layout = if work.twin.hdr {
            hdr_options::direct_mode(block)
        } else {
            ldr_options::direct_mode(block)
        } << 16;
        fit_candidate(work, block, &mut best, Candidate { key: zero, layout }, preset.last, open);
    }
    best
}

/// Encodes `texels` into `blocks`, a vector's worth of blocks at a time.
#[simd]
pub(super) fn encode_blocks<S: Simd>(simd: S, twin: Twin, texels: &[u32], blocks: &mut [u8]) {
    let mut work = Work::new(simd, twin);
    let words = (work.texels.len() << usize::from(twin.hdr)) * Int::<S>::LEN;
    for (texels, blocks) in texels.chunks(words).zip(blocks.chunks_mut(16 * Int::<S>::LEN)) {
        let block = if twin.hdr {
            hdr_texels::load_texels(&mut work, texels)
        } else {
            ldr_texels::load_texels(&mut work, texels)
        };
        let fit = search(&mut work, &block);
        pack_fits(&work, &block, &fit, blocks);
    }
}
