//! BC7 `instant`: one line through RGBA, in mode 6, with no search.
//!
//! Mode 6 cannot hold both an alpha of 255 and an even byte, such as black. A block of one or two colours
//! needs no fine indices, so it is stored in mode 5, which has no p-bits.

use super::{
    modes::{NO_P_BITS, P_BIT_PER_ENDPOINT},
    quick_line::{LineFormat, QuickLine, finish_line, flat_ends},
};
use crate::{
    codec::{
        common::moments::ALL_MEMBERS,
        quick::{
            fit::{first_sums, least_squares},
            scatter::{covariance, main_axis, moments_of},
            texels::{ErrorShares, Texels, Vector, common_bits, is_flat},
        },
    },
    simd::{Int, Ints, Simd, select, simd},
};

/// The first texel's index is stored without its top bit, so a line where it has that bit is turned round.
#[inline(always)]
fn fix_anchor<S: Simd>(line: QuickLine<S>, last_index: Int<S>) -> QuickLine<S> {
    let inverts = ((line.indices[0] & 15) << 1).gt(last_index);
    let flips = inverts.then(last_index.eq(15).then(-1) | 0x3333_3333);
    QuickLine {
        ends: select(line.ends, [line.ends[1], line.ends[0]], inverts),
        indices: [line.indices[0] ^ flips, line.indices[1] ^ flips],
    }
}

/// For each channel, the top 7 bits of the low endpoint and then those of the high one.
#[inline(always)]
fn channel_fields<S: Simd>(ends: [Int<S>; 2]) -> Ints<S, 4> {
    const SHIFTS: [i32; 4] = [1, 9, 17, 25];
    ((Ints::all(ends[0]) >> SHIFTS) & 127) + (((Ints::<S, 4>::all(ends[1]) >> SHIFTS) & 127) << 7)
}

#[inline(always)]
fn pack_mode_6<S: Simd>(line: QuickLine<S>) -> [Int<S>; 4] {
    let [red, green, blue, alpha] = channel_fields(line.ends).0;
    [
        red << 7 | green << 21 | 64,
        green >> 11 | blue << 3 | alpha << 17 | line.ends[0] << 31,
        line.ends[1] & 1 | (line.indices[0] & 7) << 1 | line.indices[0] & !15,
        line.indices[1],
    ]
}

/// Both planes have the same indices.
#[inline(always)]
fn pack_mode_5<S: Simd>(line: QuickLine<S>) -> [Int<S>; 4] {
    let [red, green, blue, _] = channel_fields(line.ends).0;
    let mut halves = line.indices;
    for half in &mut halves {
        *half = (*half | *half >> 2) & 0x0f0f_0f0f;
        *half = (*half | *half >> 4) & 0x00ff_00ff;
        *half = (*half | *half >> 8) & 0xffff;
    }
    let indices = halves[0] | halves[1] << 16;
    // The 31 bits of a plane, one place up.
    let plane = indices & !3 | (indices & 1) << 1;
    let alphas = [line.ends[0].shr_unsigned(24), line.ends[1].shr_unsigned(24)];
    [
        red << 8 | green << 22 | 32,
        green >> 10 | blue << 4 | alphas[0] << 18 | alphas[1] << 26,
        alphas[1] >> 6 | plane << 1,
        plane.shr_unsigned(31) | plane,
    ]
}

#[simd]
pub(super) fn encode_instant<S: Simd>(
    simd: S,
    words: &[Int<S>; 16],
    error_shares: ErrorShares,
) -> [Int<S>; 4] {
    let (texels, bits) = (Texels::new(simd, words, error_shares), common_bits(words));
    let (zero, ones) = (Int::splat(simd, 0), Vector::zero(simd) + 1.0);
    let moments = moments_of(&texels, zero + ALL_MEMBERS);
    let axis = main_axis(&covariance(&moments, texels.scales), texels.scales);
    let steps = ones[0] * 15.0;
    let sums = first_sums(&texels, None, moments.sum, axis.projector, steps);
    // Then every index is 0 or 15.
    let has_two_colors = sums.squares.eq(sums.total * 15.0);
    let last_index = select(zero + 15, zero + 3, has_two_colors);
    let format = LineFormat {
        codes: (!has_two_colors).then_float(128.0) + 128.0,
        p_bits: select(zero + P_BIT_PER_ENDPOINT, zero + NO_P_BITS, has_two_colors),
        channels: ones,
        steps: last_index.to_float(),
    };
    let line = finish_line(&texels, &format, &least_squares(&sums, steps), None, bits);
    let flat = QuickLine { ends: flat_ends(bits.in_all), indices: [zero + 0x1111_1111; 2] };
    let line = fix_anchor(select(line, flat, is_flat(bits)), last_index);
    select(pack_mode_6(line), pack_mode_5(line), has_two_colors)
}
