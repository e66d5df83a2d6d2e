//! Indices for given endpoints, with the true error and the sums for the next least squares.
//!
//! A texel takes the index nearest to its projection on the line. The palette is rounded and a
//! little uneven, so a thorough preset also tries the neighbour on the texel's other side.
//!
//! Least squares knows no weight per texel. With alpha-weighted colour it is handed each texel's
//! decoded colour plus the share of the miss that counts, which has the same fixed point.

use super::{
    layout::Part,
    line::{Sums, add_texel},
    solve::Line,
    texels::{Color, Texels, importance},
};
use crate::{
    codec::common::{
        divide::divide_each,
        math::word_of,
        moments::is_member,
        ruler::{index_stride, index_weight},
    },
    simd::{Int, Simd, select, selectable, simd},
};

/// The encoding of one part.
#[derive(Clone, Copy)]
pub(super) struct PartFit<S: Simd> {
    /// The low and the high endpoint, a byte for each channel.
    pub ends: [Int<S>; 2],
    /// Four bits for each texel, 0 for those of other parts.
    pub indices: [Int<S>; 2],
    pub error: Int<S>,
}
selectable!(PartFit { ends, indices, error });

#[inline(always)]
fn miss_at<S: Simd>(line: &Line<S>, color: Color<S>, weight: Int<S>) -> Color<S> {
    color - line.low - (((line.high - line.low) * weight + 32) >> 6)
}

#[inline(always)]
fn miss_error<S: Simd>(
    texels: &Texels<S>,
    weights: Color<S>,
    color: Color<S>,
    miss: Color<S>,
) -> Int<S> {
    let squares = miss * miss;
    weights.dot(if texels.alpha_weighted {
        (squares * importance(texels, color) + 128) >> 8
    } else {
        squares
    })
}

/// `colors` is the sum of the part's texels.
#[simd]
pub(super) fn assign<S: Simd>(
    texels: &Texels<S>,
    part: &Part<S>,
    line: &Line<S>,
    colors: Color<S>,
) -> (PartFit<S>, Sums<S>) {
    let zero = Color::zero(texels.simd);
    let heading = (line.high - line.low) * part.weights;
    let slope = divide_each(heading * part.last_index, heading.dot(line.high - line.low), 16);
    let start = line.low.dot(slope);
    let stride = index_stride(part.last_index);
    let mut fit = PartFit {
        ends: [word_of(line.low), word_of(line.high)],
        indices: [zero[0]; 2],
        error: zero[0],
    };
    let mut sums = Sums {
        colors: if texels.alpha_weighted { zero } else { colors },
        total: zero[0],
        squares: zero[0],
        products: zero,
    };
    for t in 0..16 {
        let (mut color, member) = (texels.colors[t], is_member(part.members, t));
        let along = color.dot(slope) - start;
        let mut index = ((along + 32768) >> 16).clamp(0, part.last_index);
        let miss = miss_at(line, color, index_weight(index, stride));
        let mut error = miss_error(texels, part.weights, color, miss);
        if texels.preset.exact_indices {
            let other =
                select(index - 1, index + 1, along.gt(index << 16)).clamp(0, part.last_index);
            let miss = miss_at(line, color, index_weight(other, stride));
            let other_error = miss_error(texels, part.weights, color, miss);
            index = select(index, other, other_error.lt(error));
            error = error.min(other_error);
        }
        index = member.then(index);
        fit.indices[t / 8] |= index << (4 * (t as i32 % 8));
        fit.error += member.then(error);
        if texels.alpha_weighted {
            let miss = miss_at(line, color, index_weight(index, stride));
            color = color - miss + ((miss * importance(texels, color) + 128) >> 8);
            sums.colors += select(zero, color, member);
        }
        sums = add_texel(sums, color, index_weight(index, stride));
    }
    (fit, sums)
}
