//! Decodes a partition, to find its true error and how far each texel's weights should move.
//!
//! A true error is a sum of squared differences of decoded colours, times the channel weights as they
//! are.
//!
//! In: the texels, their weights after infill, and the decoded endpoints. Out: the error, and each
//! texel's corrections for the next iteration.

use super::{
    arithmetic::first_plane,
    endpoints::{Endpoints, MAX_RESIDUAL},
    memory::{Color, Work},
    scales::{COLOR_BITS, FINE_MAX, WEIGHT_MAX},
};
use crate::{
    codec::common::{indices::index_slope, math::bytes_of},
    simd::{Float, Int, Simd, select, simd},
};

/// The fraction bits of a decoded colour, in LDR and in HDR, whose values lie between the block's bytes.
pub(super) const DECODED_BITS: [i32; 2] = [0, 2];

/// No texel counts for more, so that the sum fits.
const MAX_TEXEL_ERROR: i32 = 1 << 23;

/// The error of partition `p`. `channel` is that of the second plane.
#[simd]
pub(super) fn measure_partition<S: Simd>(
    work: &mut Work<S>,
    p: i32,
    channel: Int<S>,
    endpoints: &Endpoints<S>,
    refines: bool,
) -> Int<S> {
    const LIMIT: f32 = MAX_RESIDUAL as f32;
    let twin = work.twin;
    let (decoded_bits, rounding) = (DECODED_BITS[usize::from(twin.hdr)], 2 * i32::from(twin.hdr));
    let low = ((endpoints.low + rounding) >> (COLOR_BITS - decoded_bits)).to_floats();
    let span = ((endpoints.high + rounding) >> (COLOR_BITS - decoded_bits)).to_floats() - low;

    // A residual's dot product with a plane's slope is its projection on the line, in fine weights.
    let held = span.clamp(-LIMIT, LIMIT);
    let (first, full) = (held * first_plane(channel), Float::splat(work.simd, FINE_MAX as f32));
    let error_weights = (Color::zero(work.simd) + twin.error_weights).to_floats();
    let slopes =
        [index_slope(first, error_weights, full), index_slope(held - first, error_weights, full)];

    let (start, step) = (low + 0.5, span * (1.0 / WEIGHT_MAX as f32));
    let mut error = work.int(0);
    for t in 0..work.texels.len() {
        let inside = work.partitions[t].eq(p);
        let both =
            [(work.texel_weights[t] & 255).to_float(), (work.texel_weights[t] >> 16).to_float()];
        let mut weights = step;
        for c in 0..4 {
            weights[c] = select(both[0], both[1], channel.eq(c as i32));
        }
        let color = bytes_of::<S, 4>(work.texels[t]).to_floats();
        // Four squares of 11 bits add up exactly, as do four products with a slope.
        let residual = color
            .mul_add((1 << decoded_bits) as f32, -step.mul_add(weights, start).floor())
            .clamp(-LIMIT, LIMIT);
        let weighted = if twin.has_channel_weights {
            (residual * residual).to_ints().dot(twin.error_weights)
        } else {
            residual.dot(residual).to_int()
        };
        error += inside.then(weighted.min(MAX_TEXEL_ERROR));
        if refines {
            for plane in 0..2 {
                let correction = (residual.dot(slopes[plane]) + 0.5)
                    .floor()
                    .to_int()
                    .clamp(1 - 2 * FINE_MAX, 2 * FINE_MAX - 1);
                work.corrections[plane][t] = select(work.corrections[plane][t], correction, inside);
            }
        }
    }
    error
}
