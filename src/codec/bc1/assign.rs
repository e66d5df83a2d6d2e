//! Gives each texel its nearest palette colour, and the block its true error.
//!
//! The weighted distance from texel x to colour c is w·x² + w·c² − 2w·c·x. The first term is the
//! same for every line, so errors leave it out. The rest is taken relative to position 0, which
//! saves one dot product in four. A tie goes to the lower position.
//!
//! In: a line. Out: a fit, which adds each texel's position and the error.

use super::{
    colors::{Colors, Vector, is_opaque, texel_color, weighted_sum},
    palette::{Line, palette_color},
};
use crate::simd::{Int, Mask, Simd, select, selectable, simd};

/// A whole encoding, before it is packed.
#[derive(Clone, Copy)]
pub(super) struct Fit<S: Simd> {
    pub line: Line<S>,
    /// Two bits for each texel, the first lowest. A transparent texel has 0.
    pub positions: Int<S>,
    pub error: Int<S>,
}
selectable!(Fit { line, positions, error });

/// A key is a distance times 4, with the position in the two low bits. A channel adds under 2^22 to a
/// distance, but without weights under 2^17, and then the keys too are exact floats.
#[inline(always)]
fn nearest_key<S: Simd>(
    slopes: &[Vector<S>; 3],
    biases: Vector<S>,
    texel: Vector<S>,
    weighted: bool,
) -> Int<S> {
    let mut distances = biases;
    for p in 0..3 {
        for c in 0..3 {
            distances[p] = (-slopes[p][c]).mul_add(texel[c], distances[p]);
        }
    }
    if weighted {
        let keys = (distances.to_ints() << 2) + [1, 2, 3];
        return keys[0].min(keys[1]).min(keys[2].min(0));
    }
    distances[0].min(distances[1]).min(distances[2].min(0.0)).to_int()
}

#[simd]
pub(super) fn assign<S: Simd>(colors: &Colors<S>, line: Line<S>) -> Fit<S> {
    let first = palette_color(line, 0.0);
    let mut slopes = [Vector::zero(colors.simd); 3];
    let mut biases = Vector::zero(colors.simd);
    for p in 0..3 {
        let color = palette_color(line, (p + 1) as f32);
        let stride = (color - first) * if colors.weighted { colors.weights } else { [4.0; 3] };
        slopes[p] = stride * 2.0;
        biases[p] = stride.dot(color + first) + if colors.weighted { 0.0 } else { (p + 1) as f32 };
    }
    let mut positions = Int::splat(colors.simd, 0);
    let mut error =
        weighted_sum(colors, (first * first.mul_add(colors.count, colors.sum * -2.0)).to_ints());
    for t in 0..16 {
        let mut nearest = nearest_key(&slopes, biases, texel_color(colors, t), colors.weighted);
        nearest = is_opaque(colors, t).then(nearest);
        positions |= (nearest & 3) << (2 * t as i32);
        error += nearest >> 2;
    }
    Fit { line, positions, error }
}

/// A tie keeps `best`, and so does a fit that is not `allowed`.
#[inline(always)]
pub(super) fn better_fit<S: Simd>(best: Fit<S>, other: Fit<S>, allowed: Mask<S>) -> Fit<S> {
    select(best, other, allowed & other.error.lt(best.error))
}
