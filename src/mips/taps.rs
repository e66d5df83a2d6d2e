//! Which source texels make each texel of the result, along one axis, and how much each counts.
//!
//! Both images cover the same span, so texel `i` of `to` is centred at `(i + ½) · from / to`. An
//! odd size thus gets other weights for every texel, and nothing shifts. As in `tables`, no
//! library function decides a weight.

use std::{f64::consts::PI, ops::Range};

use super::Rules;
use crate::{Edges, MipFilter};

/// The weights of one texel add up to exactly this power of two.
pub(crate) const WEIGHT_BITS: u32 = 8;

/// The most that one step can shrink by.
pub(crate) const MAX_RATIO: u32 = 3;

pub(crate) const MAX_TAPS: usize = 14;

/// The most taps that a texel of a mip level has. With an even size it has one fewer.
pub(crate) const fn mip_taps(filter: MipFilter) -> i32 {
    match filter {
        MipFilter::Box => 3,
        MipFilter::Lanczos => 9,
    }
}

/// The source texels of one texel. Only with wrapping do they reach past an edge.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Taps {
    pub first: i32,
    pub count: i32,
    pub weights: [i32; MAX_TAPS],
}

/// The taps of every column, row and slice of the result.
pub(crate) type Axes = [Vec<Taps>; 3];

impl Taps {
    #[inline(always)]
    pub(crate) fn each(&self) -> impl Iterator<Item = (i32, i32)> {
        (self.first..).zip(self.weights[..self.count as usize].iter().copied())
    }

    /// The same taps for one word of texels that have two.
    fn of_word(&self, word: i32) -> Self {
        let weights =
            std::array::from_fn(|tap| if tap % 2 == 0 { self.weights[tap / 2] } else { 0 });
        Self { first: self.first * 2 + word, count: self.count * 2 - 1, weights }
    }

    /// Adds up the weights that `place` sends to the same texel.
    fn folded(&self, place: impl Fn(i32) -> i32) -> Self {
        let places = self.each().map(|(at, _)| place(at));
        let (first, last) =
            places.fold((i32::MAX, 0), |(low, high), at| (low.min(at), high.max(at)));
        let mut weights = [0; MAX_TAPS];
        self.each().for_each(|(at, weight)| weights[(place(at) - first) as usize] += weight);
        Self { first, count: last + 1 - first, weights }
    }
}

/// All the source texels that some taps read.
pub(crate) fn span(taps: &[Taps]) -> Range<i32> {
    let widen = |(start, end): (i32, i32), taps: &Taps| {
        (start.min(taps.first), end.max(taps.first + taps.count))
    };
    let (start, end) = taps.iter().fold((i32::MAX, i32::MIN), widen);
    start..end
}

pub(crate) fn axes(from: [u32; 3], to: [u32; 3], rules: Rules) -> Axes {
    if rules.hdr.is_none() {
        return [0, 1, 2].map(|n| axis(from[n], to[n], rules.filter, rules.edges));
    }
    let mut axes = [0, 1, 2].map(|n| axis(from[n], to[n], MipFilter::Box, Edges::Clamp));
    axes[0] = axes[0].iter().flat_map(|taps| [0, 1].map(|word| taps.of_word(word))).collect();
    axes
}

fn axis(from: u32, to: u32, filter: MipFilter, edges: Edges) -> Vec<Taps> {
    let size = from as i32;
    let repeating = from.is_multiple_of(to).then(|| weigh(0, from, to, filter));
    let taps = (0..to).map(|index| {
        let taps = match repeating {
            Some(taps) => Taps { first: taps.first + (index * (from / to)) as i32, ..taps },
            None => weigh(index, from, to, filter),
        };
        match edges {
            _ if taps.first >= 0 && taps.first + taps.count <= size => taps,
            Edges::Clamp => taps.folded(|at| at.clamp(0, size - 1)),
            // In a small image the taps could go round more than once.
            Edges::Wrap if size <= mip_taps(MipFilter::Lanczos) => {
                taps.folded(|at| at.rem_euclid(size))
            }
            Edges::Wrap => taps,
        }
    });
    taps.collect()
}

/// The taps of one texel, in an image with no edges.
fn weigh(index: u32, from: u32, to: u32, filter: MipFilter) -> Taps {
    let ratio = f64::from(from) / f64::from(to);
    let (centre, scale) = ((f64::from(index) + 0.5) * ratio, ratio.max(1.0));
    let start = (centre - 2.0 * scale).floor() as i32;
    let real: [f64; MAX_TAPS] = std::array::from_fn(|tap| {
        let distance = (f64::from(start) + tap as f64 + 0.5 - centre).abs();
        match filter {
            MipFilter::Box => ((scale + 1.0) / 2.0 - distance).clamp(0.0, 1.0),
            MipFilter::Lanczos if distance < 2.0 * scale => {
                sinc(distance / scale) * sinc(distance / scale / 2.0)
            }
            MipFilter::Lanczos => 0.0,
        }
    });
    // Rounding the running sum keeps the total exact and the weights symmetric.
    let (total, mut sum, mut given) = (real.iter().sum::<f64>(), 0.0, 0);
    let mut weights = real.map(|weight| {
        sum += weight;
        let due = (sum / total * f64::from(1 << WEIGHT_BITS)).round() as i32;
        due - std::mem::replace(&mut given, due)
    });
    let skipped = weights.iter().take_while(|&&weight| weight == 0).count();
    weights.rotate_left(skipped);
    let count = MAX_TAPS - weights.iter().rev().take_while(|&&weight| weight == 0).count();
    Taps { first: start + skipped as i32, count: count as i32, weights }
}

/// `sin(πx) / πx` by its power series, for `x` up to 2.
fn sinc(x: f64) -> f64 {
    let square = PI * x * PI * x;
    (1..14).rev().fold(1.0, |sum, n| 1.0 - sum * square * (1.0 / f64::from(2 * n * (2 * n + 1))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halving_is_symmetric() {
        let weights = |filter| weigh(5, 20, 10, filter).each().collect::<Vec<_>>();
        assert_eq!(weights(MipFilter::Box), [(10, 128), (11, 128)]);
        let lanczos = [-2, -11, 30, 111, 111, 30, -11, -2];
        assert_eq!(weights(MipFilter::Lanczos), (7..).zip(lanczos).collect::<Vec<_>>());
    }

    #[test]
    fn a_mip_has_no_more_taps_than_the_shader_reads() {
        for (&filter, &edges) in
            MipFilter::ALL.iter().flat_map(|f| Edges::ALL.iter().map(move |e| (f, e)))
        {
            let taps = (1..300).flat_map(|from: u32| axis(from, (from / 2).max(1), filter, edges));
            assert_eq!(taps.map(|taps| taps.count).max(), Some(mip_taps(filter)));
        }
    }

    #[test]
    fn weights_add_up_and_stay_within_reach_at_every_ratio() {
        let sizes =
            (1..70).flat_map(|from: u32| (from.div_ceil(MAX_RATIO)..80).map(move |to| (from, to)));
        for ((from, to), filter) in sizes.zip(MipFilter::ALL.iter().flat_map(|f| [*f; 3]).cycle()) {
            for (&edges, reach) in Edges::ALL.iter().zip([0, from as i32]) {
                for taps in axis(from, to, filter, edges) {
                    assert_eq!(taps.weights.iter().sum::<i32>(), 1 << WEIGHT_BITS);
                    let span = span(&[taps]);
                    assert!(span.start >= -reach && span.end <= from as i32 + reach);
                }
            }
        }
    }
}
