//! Decodes a part, to find its true error and how far each texel's weights should move.

use super::{
    solve::Ends,
    work::{Color, Work, by_plane, total},
};
use crate::{
    codec::common::{divide::divide, math::bytes_of},
    simd::{Int, Simd, select, simd},
};

/// Bytes decode to bytes. HDR values do not, so their errors are in quarters.
pub(super) const fn fraction_bits(hdr: bool) -> i32 {
    if hdr { 2 } else { 0 }
}

#[simd]
pub(super) fn measure<S: Simd>(
    work: &mut Work<S>,
    part: i32,
    channel: Int<S>,
    ends: &Ends<S>,
    wish: bool,
) -> Int<S> {
    let (twin, zero) = (work.twin, work.int(0));
    let fraction = fraction_bits(twin.hdr);
    let half = (8 >> fraction) * i32::from(twin.hdr);
    let low = (ends.low + half) >> (4 - fraction);
    let span = ((ends.high + half) >> (4 - fraction)) - low;
    let (shifts, second) = (by_plane(zero, zero + 16, channel), by_plane(zero, zero - 1, channel));
    let mut slope = span.max(-2047).min(2047);
    let squares = slope * slope * twin.weights;
    let lengths =
        by_plane(total(squares) - total(squares & second), total(squares & second), channel);
    for c in 0..4 {
        slope[c] = divide(slope[c] * twin.weights[c], lengths[c], 17);
    }
    let start = low * 64 + 32;
    let mut error = zero;
    for t in 0..work.texels.len() {
        let inside = work.labels[t].eq(part);
        let decoded = (start + span * ((Color::all(work.infill[t]) >> shifts) & 255)) >> 6;
        let difference =
            ((bytes_of::<S, 4>(work.texels[t]) << fraction) - decoded).max(-2047).min(2047);
        let heavy = if twin.weighted { difference * twin.weights } else { difference };
        error += inside.then(heavy.dot(difference).min(1 << 23));
        if wish {
            let moves = difference * slope;
            let apart = total(moves & second);
            for (plane, wanted) in [total(moves) - apart, apart].into_iter().enumerate() {
                let wanted = ((wanted + 64) >> 7).clamp(-2047, 2047);
                work.wishes[plane][t] = select(work.wishes[plane][t], wanted, inside);
            }
        }
    }
    error
}
