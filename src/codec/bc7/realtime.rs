//! BC7 `realtime`: chooses a mode of one or two lines by estimated errors, and fits it once.
//!
//! The candidates are mode 6, modes 5 and 4 with the channel that most needs a plane, and modes 1, 3 and 7
//! with one partition.

use super::{
    candidate::{has_two_planes, mode_field, partition_entry, scalar_channel, subset_count},
    fit::{Fit, empty_fit},
    modes::{ALPHA_BITS, COLOR_BITS, INDEX_BITS, NO_P_BITS, P_BITS, SECOND_INDEX_BITS},
    pack::pack_fit,
    quick_line::{LineFormat, choose_p_bits, finish_line, flat_ends},
    scales::MODE_SHIFT,
    tables::{PARTITIONS_AT, SHORTLISTS_AT, tables},
};
use crate::{
    codec::{
        common::{exact::short_product, math::WORST, moments::ALL_MEMBERS},
        quick::{
            estimate::{
                Unpartitioned, channel_axis, cost_key, estimate_partition, estimate_unpartitioned,
                follows_second, line_cost, only_channel,
            },
            fit::{first_sums, least_squares},
            scatter::{Moments, moments_of},
            texels::{
                CommonBits, ErrorShares, Texels, Vector, common_bits, is_flat, is_transparent,
            },
        },
    },
    simd::{Float, Int, Mask, Simd, select, simd},
};

/// The steps of the indices of 2 and 3 bits that the planes of modes 4 and 5 have.
pub(super) const PLANE_STEPS: [i32; 2] = [3, 7];

/// For each candidate, numbered as in `choose_candidate`: its mode, a hex digit each from the right.
const CANDIDATE_MODES: i32 = 0x731_4456;

/// What rounding each candidate's endpoints adds to a typical block's estimated error. Fine indices
/// make up for much of it.
pub(super) const ROUNDING_COSTS: [i32; 7] = [16, 56, 400, 400, 120, 16, 280];

/// The share of the scatter along a line that its indices leave as error, in 4096ths: with 4 bits in one
/// line, and with 3 and 2 bits in each of two subsets.
pub(super) const LINE_SHARES: [i32; 3] = [15, 44, 180];

struct Choice<S: Simd> {
    candidate: Int<S>,
    axes: [Vector<S>; 2],
}

/// The key of the best of modes 6, 5 and 4.
#[inline(always)]
fn best_unpartitioned<S: Simd>(texels: &Texels<S>, estimate: &Unpartitioned<S>) -> Int<S> {
    let (first, second) = (estimate.planes[0].errors, estimate.planes[1].errors);
    let errors = [
        line_cost(estimate.whole, Float::splat(texels.simd, LINE_SHARES[0] as f32)),
        estimate.off_line + first[0] + second[0],
        estimate.off_line + first[0] + second[1],
        estimate.off_line + first[1] + second[0],
    ];
    let mut key = Int::splat(texels.simd, WORST);
    for n in 0..4 {
        key = key.min(cost_key(
            texels,
            errors[n],
            Float::splat(texels.simd, ROUNDING_COSTS[n] as f32),
            n,
        ));
    }
    key
}

/// The error of decoding every alpha as 255. Modes 1 and 3 do, so a transparent block cannot have them.
#[inline(always)]
fn opaque_cost<S: Simd>(texels: &Texels<S>, moments: &Moments<S>, bits: CommonBits<S>) -> Float<S> {
    let error =
        moments.sum[3].mul_add(-2.0, 16.0 * 255.0).mul_add(255.0, moments.products.squares[3]);
    let scale = Float::splat(texels.simd, texels.scales.map_or(1.0, |scales| scales[3]));
    let cost = short_product(error, scale * scale * 4.0).floor();
    select(cost, Float::splat(texels.simd, 8_388_608.0), is_transparent(bits))
}

#[simd]
fn choose_candidate<S: Simd>(texels: &Texels<S>, bits: CommonBits<S>) -> Choice<S> {
    let zero = Int::splat(texels.simd, 0);
    let moments = moments_of(texels, zero + ALL_MEMBERS);
    let estimate =
        estimate_unpartitioned(texels, &moments, Mask::splat(texels.simd, false), PLANE_STEPS);
    let mut key = best_unpartitioned(texels, &estimate);
    let first_axis = select(estimate.first_axis, estimate.whole_axis, (key & 7).eq(0));

    let splits = [estimate.planes[0].split, estimate.planes[1].split];
    let lists = [
        ((splits[0] << 1) + SHORTLISTS_AT).look_up(tables()),
        ((splits[1] << 1) + SHORTLISTS_AT).look_up(tables()),
    ];
    let nearest =
        select(lists[0], lists[1], follows_second(splits, [lists[0] & 0xc0, lists[1] & 0xc0])) & 63;
    let subsets =
        estimate_partition(texels, &moments, (nearest + (PARTITIONS_AT + 64)).look_up(tables()));
    let fine = line_cost(subsets.errors, Float::splat(texels.simd, LINE_SHARES[1] as f32));
    let coarse = line_cost(subsets.errors, Float::splat(texels.simd, LINE_SHARES[2] as f32));
    let opaque = opaque_cost(texels, &moments, bits);
    let errors = [fine + opaque, coarse + opaque, coarse];
    for n in 4..7 {
        key = key.min(cost_key(
            texels,
            errors[n - 4],
            Float::splat(texels.simd, ROUNDING_COSTS[n] as f32),
            n,
        ));
    }

    let number = key & 7;
    let rotation = number.ne(0).then(((estimate.channel + 1) & 3) + number.eq(3).then(4));
    let choice = select(rotation, nearest, number.ge(4));
    Choice {
        candidate: ((((zero + CANDIDATE_MODES) >> (number << 2)) & 7) << MODE_SHIFT) + choice,
        axes: select([first_axis, channel_axis(estimate.channel)], subsets.axes, number.ge(4)),
    }
}

#[inline(always)]
fn line_format<S: Simd>(candidate: Int<S>, is_second: Mask<S>) -> LineFormat<S> {
    let one = Int::splat(candidate.simd(), 1);
    let two_planes = has_two_planes(candidate);
    let p_bits = mode_field(P_BITS, candidate);
    let bits = select(
        mode_field(COLOR_BITS, candidate),
        mode_field(ALPHA_BITS, candidate),
        two_planes & is_second,
    );
    let apart = only_channel(scalar_channel(candidate));
    let mut together = Vector::all(one.to_float());
    together[3] = mode_field(ALPHA_BITS, candidate).ne(0).then_float(1.0);
    let has_second_bits = two_planes & (is_second ^ (candidate & 4).ne(0));
    let index_bits = select(
        mode_field(INDEX_BITS, candidate),
        mode_field(SECOND_INDEX_BITS, candidate),
        has_second_bits,
    );
    LineFormat {
        codes: (one << (bits + p_bits.ne(NO_P_BITS).int())).to_float(),
        p_bits,
        channels: select(together, select(-apart + 1.0, apart, is_second), two_planes),
        steps: ((one << index_bits) - 1).to_float(),
    }
}

/// A block with one line fits it twice, if another of the batch has two.
#[simd]
fn fit_choice<S: Simd>(texels: &Texels<S>, choice: &Choice<S>, bits: CommonBits<S>) -> Fit<S> {
    let candidate = choice.candidate;
    let pattern = (partition_entry(candidate) + PARTITIONS_AT).look_up(tables());
    let mut fit = empty_fit(candidate, Int::splat(texels.simd, 0));
    for n in 0..subset_count(candidate).most() as usize {
        let is_second = subset_count(candidate).gt(1) & Mask::splat(texels.simd, n == 1);
        let members = Some(select(pattern ^ ALL_MEMBERS, pattern, is_second & pattern.ne(0)));
        let format = line_format(candidate, is_second);
        let sums =
            first_sums(texels, members, Vector::zero(texels.simd), choice.axes[n], format.steps);
        let ideal = least_squares(&sums, format.steps);
        let line =
            finish_line(texels, &format, &ideal, members, choose_p_bits(&format, &ideal, bits));
        let exists = subset_count(candidate).gt(n as i32);
        fit.ends[n] = select(fit.ends[n], line.ends, exists);
        fit.planes[n] = select(fit.planes[n], line.indices, exists);
    }
    // Two subsets share one plane.
    for word in 0..2 {
        let moved = pattern.ne(0).then(fit.planes[1][word]);
        fit.planes[0][word] |= moved;
        fit.planes[1][word] ^= moved;
    }
    fit
}

#[simd]
pub(super) fn encode_realtime<S: Simd>(
    simd: S,
    words: &[Int<S>; 16],
    error_shares: ErrorShares,
) -> [Int<S>; 4] {
    let (zero, bits) = (Int::splat(simd, 0), common_bits(words));
    let mut fit = empty_fit(zero + (5 << MODE_SHIFT), zero);
    fit.ends = [flat_ends(bits.in_all), [bits.in_all; 2], [zero; 2]];
    fit.planes[0] = [zero + 0x1111_1111; 2];
    if (!is_flat(bits)).any() {
        let texels = Texels::new(simd, words, error_shares);
        fit =
            select(fit_choice(&texels, &choose_candidate(&texels, bits), bits), fit, is_flat(bits));
    }
    pack_fit(simd, &fit)
}
