//! The tables that every footprint shares: the values of each range, and how sequences pack.

use super::schemes;
use crate::{
    codec::astc::spec::{
        range::Range,
        sequence::{pack_quints, pack_trits},
    },
    halves::SRGB_HALVES,
};

/// 256 words for each range. At a value: the nearest in the range that is not above it, the next
/// one up, and the code of the first, a byte each.
pub(crate) const COLOR_STEPS: i32 = 256;
/// The same for weights.
pub(crate) const WEIGHT_STEPS: i32 = COLOR_STEPS + 21 * 256;
/// For each range: its levels in 9 bits, then its plain bits and its base in 4 each.
pub(crate) const RANGES: i32 = WEIGHT_STEPS + 12 * 256;
/// The packed form of five trits or three quints, read as a number with the first one lowest.
pub(crate) const TRITS: i32 = RANGES + 21;
pub(crate) const QUINTS: i32 = TRITS + 243;
/// 128 words for each number of colour pairs. At a number of bits: the range that they get in 5
/// bits, then the variance of rounding to it, in 16ths. It is 0 where they do not fit.
pub(crate) const NOISES: i32 = QUINTS + 125;
/// See [`schemes`].
pub(crate) const SCHEMES: i32 = NOISES + 10 * 128;

pub(super) fn words() -> Vec<u32> {
    let ranges = || (0..Range::COUNT as u8).map(Range);
    let mut words = SRGB_HALVES.to_vec();
    words.extend(ranges().flat_map(|range| steps(range, Range::color)));
    words.extend(ranges().take(12).flat_map(|range| steps(range, Range::weight)));
    words.extend(ranges().map(|range| range.levels() | range.bits() << 9 | range.base() << 13));
    words.extend((0..243).map(|number| pack_trits(digits(number, 3))));
    words.extend((0..125).map(|number| pack_quints(digits(number, 5))));
    words
        .extend((0..10 * 128).map(|at| Range::for_colors(at / 128 * 2, at % 128).map_or(0, noise)));
    assert_eq!(words.len(), SCHEMES as usize);
    words.extend(schemes::words());
    words
}

fn digits<const N: usize>(number: u32, base: u32) -> [u32; N] {
    std::array::from_fn(|place| number / base.pow(place as u32) % base)
}

fn steps(range: Range, value: fn(Range, u32) -> u32) -> [u32; 256] {
    let mut values: Vec<_> = (0..range.levels()).map(|code| (value(range, code), code)).collect();
    values.sort_unstable();
    std::array::from_fn(|wanted| {
        let next = values.partition_point(|&(value, _)| value as usize <= wanted);
        let (below, code) = values[next - 1];
        below | values.get(next).map_or(below, |above| above.0) << 8 | code << 16
    })
}

fn noise(range: Range) -> u32 {
    let variance = (16 * 255 * 255_u32).div_ceil(12 * (range.levels() - 1).pow(2));
    u32::from(range.0) | variance << 5
}
