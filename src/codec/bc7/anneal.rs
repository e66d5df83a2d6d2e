//! Simulated annealing of a subset's endpoints.
//!
//! An even step perturbs the endpoints: along the line by up to an index, and in each channel by up
//! to a code. The odd step after it lets least squares settle. A worse result is accepted with a
//! chance that falls as its error rises and as the temperature drops to 0. The random numbers are a
//! hash of the block and the step, so they are the same everywhere.

use super::{candidate::Subset, scales::TEMPERATURE_BITS, solve::Line, texels::Texels};
use crate::{
    codec::common::{
        divide::divide,
        exact::{inverse_power, reciprocal},
        math::{bytes_of, word_of},
        random::scramble,
    },
    simd::{Int, Mask, Simd},
};

#[inline(always)]
pub(super) fn block_seed<S: Simd>(texels: &Texels<S>) -> Int<S> {
    let mut seed = Int::splat(texels.simd, 0);
    for color in texels.colors {
        seed = seed.wrapping_mul(31) ^ word_of(color.to_ints());
    }
    seed
}

/// `line` has IDEAL_BITS fraction bits, and a span of 13 bits. Each random byte is a move from −1 to 1, in 128ths.
#[inline(always)]
pub(super) fn perturb<S: Simd>(subset: &Subset<S>, line: Line<S>, random: Int<S>) -> Line<S> {
    let index = ((line.high - line.low) * reciprocal(subset.last_index.to_float())).floor();
    let along = (bytes_of::<S, 2>(random).to_floats() - 128.0) * (1.0 / 128.0);
    let reach = inverse_power((Int::splat(random.simd(), 1) << subset.bits).to_float()) * 24.0;
    let low = ((bytes_of::<S, 4>(scramble(random)).to_floats() - 128.0) * reach).floor();
    let high = ((bytes_of::<S, 4>(scramble(random ^ 1)).to_floats() - 128.0) * reach).floor();
    Line {
        low: line.low + (index * along[0]).floor() + low,
        high: line.high + (index * along[1]).floor() + high,
    }
}

/// Whether to go on from an `error` instead of from `current`, with `left` of `steps` to come.
#[inline(always)]
pub(super) fn accepts<S: Simd>(
    error: Int<S>,
    current: Int<S>,
    left: i32,
    steps: i32,
    random: Int<S>,
) -> Mask<S> {
    let temperature =
        divide(Int::splat(error.simd(), left), Int::splat(error.simd(), steps), TEMPERATURE_BITS);
    let halvings = -(random.shr_unsigned(24) | 1).bit_length() + 8;
    (error - current).lt(((current >> 3) * (temperature * halvings)) >> (TEMPERATURE_BITS + 1))
}
