//! What the stages keep for a block while they search, and the arithmetic that they share.
//!
//! Colours between bytes are in 16ths. Weights are 0 to 64 as the format has them, and between those
//! in 16ths too, so 0 to 1024. A *loss* is a predicted squared error in 16ths, with the heaviest
//! channel counting once. An *error* is the true one, with the channel weights as they are.

use super::{presets::Preset, tables::Tables};
use crate::{
    codec::common::math::{excess_bits, quotient},
    simd::{Int, Ints, Mask, Operand, Simd, carries_simd, select},
};

pub(super) type Color<S> = Ints<S, 4>;

/// Above every loss that matters. Seven of them can be added.
pub(super) const HOPELESS: i32 = 1 << 28;

/// What the shader has as constants and job parameters.
#[derive(Clone, Copy)]
pub(super) struct Twin {
    pub tables: &'static Tables,
    pub preset: Preset,
    pub hdr: bool,
    pub normal_map: bool,
    pub weighted: bool,
    pub weights: [i32; 4],
}

pub(super) struct Block<S: Simd> {
    /// The first texel in 16 bits for each channel, as a void-extent block holds it.
    pub first: [Int<S>; 2],
    pub flat: Mask<S>,
    pub opaque: Mask<S>,
    /// For HDR, a byte stands for `base + unit × byte` on the logarithmic scale.
    pub base: Color<S>,
    pub unit: Int<S>,
    pub hdr_alpha: Mask<S>,
}

/// The shader's block memory.
pub(super) struct Work<S: Simd> {
    pub simd: S,
    pub twin: Twin,
    /// For each texel: its four bytes, and its part.
    pub texels: Vec<Int<S>>,
    pub labels: Vec<Int<S>>,
    /// For each plane and texel: how far its weight should move.
    pub wishes: [Vec<Int<S>>; 2],
    /// For each texel: its weight in each plane, 16 bits apart.
    pub infill: Vec<Int<S>>,
    /// For each place: the grid's weight in each plane, 16 bits apart.
    pub weights: Vec<Int<S>>,
    pub best_weights: Vec<Int<S>>,
    /// For each place: how far its texels wish it to move, and how much they count.
    pub pulls: Vec<Int<S>>,
    pub masses: Vec<Int<S>>,
    /// For each place, after a margin of `margin`: how far it has moved.
    pub moves: Vec<Int<S>>,
    pub margin: usize,
    /// The grid's rows of the tables, which the shader reads as it goes.
    pub taps: Vec<Int<S>>,
    pub points: Vec<[Int<S>; 5]>,
    /// The places that any block's grid has, in the order of their classes.
    pub places: Vec<usize>,
}
carries_simd!(Work);

impl<S: Simd> Work<S> {
    pub(super) fn new(simd: S, twin: Twin) -> Self {
        let texels = twin.tables.texels as usize;
        let margin =
            twin.tables.grids.neighbors.iter().fold(0, |most, &step| step.max(most)) as usize;
        let zeros = |length| vec![Int::splat(simd, 0); length];
        Self {
            simd,
            twin,
            texels: zeros(texels),
            labels: zeros(texels),
            wishes: [zeros(texels), zeros(texels)],
            infill: zeros(texels),
            weights: zeros(texels + margin),
            best_weights: zeros(texels),
            pulls: zeros(texels + margin),
            masses: zeros(texels + margin),
            moves: zeros(texels + 2 * margin),
            margin,
            taps: zeros(texels),
            points: vec![[Int::splat(simd, 0); 5]; texels],
            places: Vec::with_capacity(texels),
        }
    }

    #[inline(always)]
    pub(super) fn int(&self, value: i32) -> Int<S> {
        Int::splat(self.simd, value)
    }

    /// Where each block starts in `words`. Lanes past the last block repeat it.
    #[inline(always)]
    pub(super) fn block_starts(&self, words: &[u32], each: usize) -> Int<S> {
        let lanes = Int::load(self.simd, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
        (lanes * each as i32).min((words.len() - each) as i32)
    }

    /// Each block's word of the tables.
    #[inline(always)]
    pub(super) fn table(&self, at: Int<S>) -> Int<S> {
        at.look_up(&self.twin.tables.words)
    }
}

/// A normal's X fills three channels and its Y one, so each of the three counts a third.
pub(super) fn normal_weights([x, y, ..]: [i32; 4]) -> [i32; 4] {
    let largest = x.max(y).max(1);
    let third = (10 * x / largest).max(1);
    [third, third, third, 30 * y / largest]
}

/// Scales each channel by its weight, the heaviest by 1.
#[inline(always)]
pub(super) fn weigh<S: Simd>(twin: &Twin, color: Color<S>) -> Color<S> {
    if twin.weighted { (color * twin.weights + 16) >> 5 } else { color }
}

/// The weighted square of a difference in 16ths, as a loss.
#[inline(always)]
pub(super) fn square<S: Simd>(twin: &Twin, difference: Color<S>) -> Int<S> {
    weigh(twin, difference).dot(difference) >> 4
}

/// The sum of the four channels.
#[inline(always)]
pub(super) fn total<S: Simd>(color: Color<S>) -> Int<S> {
    color[0] + color[1] + color[2] + color[3]
}

/// The weighted mean of red, green and blue, each within 2^16 of zero.
#[inline(always)]
pub(super) fn gray_of<S: Simd>(twin: &Twin, color: Color<S>) -> Int<S> {
    let [red, green, blue, _] = twin.weights;
    let sum = red + green + blue;
    let lifted = (color + (1 << 17)).dot([red, green, blue, 0]) + sum / 2;
    quotient(lifted, Int::splat(lifted.simd(), sum)) - (1 << 17)
}

/// `main` in every channel but that of the second plane, which is −1 if there is none.
#[inline(always)]
pub(super) fn by_plane<S: Simd>(main: Int<S>, second: Int<S>, channel: Int<S>) -> Color<S> {
    let mut color = Color::all(main);
    for c in 0..4 {
        color[c] = select(main, second, channel.eq(c as i32));
    }
    color
}

/// `a` times `b` over 2^`shift`, to 15 bits and at most [`HOPELESS`]. Neither is negative.
#[inline(always)]
pub(super) fn scaled<S: Simd>(a: Int<S>, b: Int<S>, shift: impl Operand<S>) -> Int<S> {
    let (from_a, from_b) = (excess_bits(a, 15), excess_bits(b, 15));
    let up = from_a + from_b - shift;
    let product = ((a >> from_a) * (b >> from_b)) >> (-up).clamp(0, 31);
    let up = up.clamp(0, 28);
    product.min(Int::splat(a.simd(), HOPELESS) >> up) << up
}

/// A loss in 15 bits, as a float would hold it: 1024 more is twice as much.
#[inline(always)]
pub(super) fn score_of<S: Simd>(loss: Int<S>) -> Int<S> {
    let highest = (loss + 1).bit_length() - 1;
    (highest << 10) + ((((loss + 1) << (-highest + 30)) >> 20) & 1023)
}
