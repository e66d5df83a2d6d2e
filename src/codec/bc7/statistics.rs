//! What the estimates need to know of a block as a whole.
//!
//! Channels are scaled by the roots of their weights, so that the estimates need no weights.

use super::{
    scales::ROOT_BITS,
    tables::{ROOTS_AT, tables},
    texels::{Texels, Vector, is_opaque, is_transparent, moments_of},
};
use crate::{
    codec::common::{
        axis::Matrix,
        moments::{ALL_MEMBERS, Moments, covariance},
    },
    simd::{Int, Simd, carries_simd, simd},
};

pub(super) struct Statistics<S: Simd> {
    pub simd: S,
    pub colors: [Vector<S>; 16],
    pub whole: Moments<S, 4>,
    pub matrix: Matrix<S, 4>,
    pub modes: Int<S>,
    pub parity_error: Int<S>,
}
carries_simd!(Statistics);

/// A bit for each mode that the block may use. Modes 0 to 3 have no alpha, and for an opaque block mode
/// 3 does all that mode 7 can.
#[inline(always)]
fn allowed_modes<S: Simd>(texels: &Texels<S>) -> Int<S> {
    is_transparent(texels).then(0x0f) ^ is_opaque(texels).then(1 << 7) ^ 0xff
}

/// Modes 6 and 7 hold an alpha of 255 with odd endpoints and one of 0 with even endpoints. Then black
/// or white is out of reach, for perhaps half of the texels.
#[inline(always)]
fn parity_error<S: Simd>(texels: &Texels<S>) -> Int<S> {
    let mut error = Int::splat(texels.simd, 0);
    for c in 0..3 {
        let lost = (is_opaque(texels) & texels.least[c].eq(0))
            | (is_transparent(texels) & texels.most[c].eq(255));
        error += lost.then(texels.weights[c] * 32);
    }
    error
}

#[simd]
pub(super) fn gather_statistics<S: Simd>(texels: &Texels<S>) -> Statistics<S> {
    let mut colors = texels.colors;
    if texels.weighted {
        let mut roots = texels.weights + ROOTS_AT;
        for c in 0..4 {
            roots[c] = roots[c].look_up(tables());
        }
        let roots = roots.to_floats() * (1.0 / (1 << ROOT_BITS) as f32);
        for color in &mut colors {
            *color = color.mul_add(roots, 0.5).floor();
        }
    }
    let whole = moments_of(texels.simd, &colors, Int::splat(texels.simd, ALL_MEMBERS));
    Statistics {
        simd: texels.simd,
        colors,
        whole,
        matrix: covariance(&whole),
        parity_error: parity_error(texels),
        modes: allowed_modes(texels),
    }
}
