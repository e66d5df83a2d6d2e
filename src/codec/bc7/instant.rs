//! BC7 `instant`: one line, in mode 6, with no search.
//!
//! Where one channel lies far off the line of the others, as alpha often does, it gets the second plane of
//! mode 5, by a range fit alone. A block of one or two colours is stored in mode 5 too: it needs no fine
//! indices, and mode 6 cannot hold both an alpha of 255 and an even byte, such as black.

use super::{
    modes::{NO_P_BITS, P_BIT_PER_ENDPOINT},
    quick_line::{LineFormat, QuickLine, finish_line, flat_ends, index_words},
};
use crate::{
    codec::{
        common::{exact::reciprocal, moments::ALL_MEMBERS},
        quick::{
            estimate::only_channel,
            fit::{first_sums, index_pairs, least_squares},
            scatter::{covariance, line_errors, main_axis, moments_of, rescale, second_plane},
            texels::{ErrorShares, Texels, Vector, common_bits, is_flat},
        },
    },
    simd::{Float, Int, Ints, Mask, Simd, select, simd},
};

/// A second plane pays if it saves more than this share of the scatter, which the coarser indices lose.
const PLANE_SHARE: f32 = 1.0 / 32.0;

/// One channel of a texel. `range` grows to hold it.
#[inline(always)]
fn value_of<S: Simd>(range: &mut [Float<S>; 2], word: Int<S>, channel: Int<S>) -> Float<S> {
    let value = ((word >> (channel << 3)) & 255).to_float();
    *range = [range[0].min(value), range[1].max(value)];
    value
}

/// One channel from its least value to its greatest, with indices of 2 bits. Its endpoints are in byte 0.
#[inline(always)]
fn fit_channel<S: Simd>(words: &[Int<S>; 16], channel: Int<S>) -> QuickLine<S> {
    let zero = Int::splat(channel.simd(), 0).to_float();
    let (mut values, mut range) = ([zero; 16], [zero + 255.0, zero]);
    for t in 0..16 {
        values[t] = value_of(&mut range, words[t], channel);
    }
    let [least, most] = range;
    let scale = reciprocal((most - least).max(1.0)) * 3.0;
    let bias = -(least * scale) + 0.5;
    for t in 0..16 {
        values[t] = values[t].mul_add(scale, bias).floor();
    }
    QuickLine {
        ends: [least.to_int(), most.to_int()],
        indices: index_words(index_pairs(&values, None, 4)),
    }
}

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

/// The 31 bits of a plane of mode 5, from bit 1 up.
#[inline(always)]
fn plane_field<S: Simd>(mut halves: [Int<S>; 2]) -> Int<S> {
    for half in &mut halves {
        *half = (*half | *half >> 2) & 0x0f0f_0f0f;
        *half = (*half | *half >> 4) & 0x00ff_00ff;
        *half = (*half | *half >> 8) & 0xffff;
    }
    (halves[0] + (halves[0] & 1)) | halves[1] << 16
}

/// The second plane's channel and alpha change places.
#[inline(always)]
fn pack_mode_5<S: Simd>(line: QuickLine<S>, second: QuickLine<S>, channel: Int<S>) -> [Int<S>; 4] {
    let mut fields = channel_fields(line.ends);
    for c in 0..3 {
        fields[c] = select(fields[c], fields[3], channel.eq(c as i32));
    }
    let plane = plane_field(line.indices);
    [
        ((channel + 1) & 3) << 6 | fields[0] << 8 | fields[1] << 22 | 32,
        fields[1] >> 10 | fields[2] << 4 | second.ends[0] << 18 | second.ends[1] << 26,
        second.ends[1] >> 6 | plane << 1,
        plane.shr_unsigned(31) | plane_field(second.indices),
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
    let matrix = covariance(&moments, texels.scales);
    let whole = line_errors(&matrix, moments.count);
    let plane = second_plane(&matrix, Mask::splat(simd, false));
    let has_plane =
        (whole.off_line - plane.off_line).gt((whole.along * PLANE_SHARE).floor() + 32.0);
    let others = ones - only_channel(plane.channel);
    let axis = main_axis(&rescale(matrix, select(ones, others, has_plane)), texels.scales);
    let steps = (!has_plane).then_float(12.0) + 3.0;
    let sums = first_sums(&texels, None, moments.sum, axis.projector, steps);

    // With two colours, every index is the first or the last.
    let is_mode_5 = has_plane | sums.squares.eq(sums.total * 15.0);
    let last_index = select(zero + 15, zero + 3, is_mode_5);
    let format = LineFormat {
        codes: (!is_mode_5).then_float(128.0) + 128.0,
        p_bits: select(zero + P_BIT_PER_ENDPOINT, zero + NO_P_BITS, is_mode_5),
        channels: select(ones, others, is_mode_5),
        steps: last_index.to_float(),
    };
    // Alpha has the same p-bits: 1 keeps 255, and 0 keeps 0.
    let p_bits = [(!is_mode_5 & moments.sum[3].ge(8.0 * 255.0)).then_float(1.0); 2];
    let line = finish_line(&texels, &format, &least_squares(&sums, steps), None, p_bits);
    let flat = QuickLine { ends: flat_ends(bits.in_all), indices: [zero + 0x1111_1111; 2] };
    let line = fix_anchor(select(line, flat, is_flat(bits)), last_index);
    let second = fix_anchor(fit_channel(words, plane.channel), zero + 3);
    select(pack_mode_6(line), pack_mode_5(line, second, plane.channel), is_mode_5)
}
