//! Simulated annealing of a part's endpoints.
//!
//! An even step pushes the endpoints a random way: along the line by up to an index, and in each
//! channel by up to a code. The odd step after it lets least squares settle. A worse result is
//! accepted with a chance that halves for each `temperature` of loss, and the temperature falls to
//! 0. The random numbers are a hash of the block and the step, so they are the same everywhere.

use super::{layout::Part, solve::Line, texels::Texels};
use crate::{
    codec::common::{
        divide::{divide, divide_each},
        math::{bytes_of, word_of},
        random::scramble,
    },
    simd::{Int, Mask, Simd},
};

#[inline(always)]
pub(super) fn block_seed<S: Simd>(texels: &Texels<S>) -> Int<S> {
    let mut seed = Int::splat(texels.simd, 0);
    for color in texels.colors {
        seed = seed.wrapping_mul(31) ^ word_of(color);
    }
    seed
}

/// `line` is in 16ths.
#[inline(always)]
pub(super) fn nudge<S: Simd>(part: &Part<S>, line: Line<S>, random: Int<S>) -> Line<S> {
    let index = divide_each(line.high - line.low, part.last_index, 0);
    let along = bytes_of::<S, 2>(random) - 128;
    let (low, high) = (scramble(random), scramble(random ^ 1));
    Line {
        low: line.low
            + ((index * along[0]) >> 7)
            + (((bytes_of::<S, 4>(low) - 128) * 24) >> part.bits),
        high: line.high
            + ((index * along[1]) >> 7)
            + (((bytes_of::<S, 4>(high) - 128) * 24) >> part.bits),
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
    let warmth = divide(Int::splat(error.simd(), left), Int::splat(error.simd(), steps), 4);
    let halvings = -(random.shr_unsigned(24) | 1).bit_length() + 8;
    (error - current).lt(((current >> 3) * (warmth * halvings)) >> 5)
}
