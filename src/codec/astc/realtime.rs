//! ASTC `realtime` at 4×4: chooses among one line, a second plane and two partitions by estimated errors, and
//! fits the choice once.
//!
//! Modes 0 and 1 of an endpoint mode's list have one line, 2 and 3 a second plane, and 4 to 6 two partitions.

use super::{
    quick::Batch,
    quick_modes::{QuickMode, mode_costs, realtime_mode, weight_steps},
    quick_pack::pack_block,
};
use crate::{
    codec::{
        common::{
            exact::{nearest_bits, reciprocal},
            math::WORST,
            moments::{ALL_MEMBERS, is_member},
        },
        quick::{
            estimate::{
                channel_axis, cost_key, estimate_partition, estimate_unpartitioned, follows_second,
                line_cost, only_channel,
            },
            fit::{first_sums, least_squares, nearest_indices},
            scatter::moments_of,
            texels::{CommonBits, Texels, Vector, common_bits},
        },
    },
    simd::{Float, Int, Simd, select, simd},
};

/// The steps of the weights of the two modes with a second plane.
pub(super) const PLANE_STEPS: [i32; 2] = [3, 2];

struct Choice<S: Simd> {
    cem: Int<S>,
    mode: QuickMode<S>,
    /// It is 0 with one partition.
    pattern: Int<S>,
    /// The channel of the second plane, or 4 if there is none.
    channel: Int<S>,
    axes: [Vector<S>; 2],
}

struct Fitted<S: Simd> {
    /// The endpoints of each partition.
    codes: [[Int<S>; 2]; 2],
    /// The first plane's weights.
    indices: [Float<S>; 16],
    /// The endpoints of the second plane's channel.
    second_ends: [Float<S>; 2],
}

#[simd]
fn choose_mode<S: Simd>(batch: &Batch<S>, texels: &Texels<S>, bits: CommonBits<S>) -> Choice<S> {
    let (tables, zero) = (batch.twin.tables, Int::splat(batch.simd, 0));
    let moments = moments_of(texels, zero + ALL_MEMBERS);
    let cem = batch.block_cem(bits, &moments);
    let row = batch.mode_row(cem);
    let estimate = estimate_unpartitioned(texels, &moments, cem.lt(8), PLANE_STEPS);
    let planes = estimate.planes[0].errors + estimate.planes[1].errors;
    let mut key = zero + WORST;
    for n in 0..2 {
        let [share, rounding] = mode_costs(batch, row, n);
        key = key.min(cost_key(texels, line_cost(estimate.whole, share), rounding, n));
        key = key.min(cost_key(
            texels,
            estimate.off_line + planes[n],
            mode_costs(batch, row, n + 2)[1],
            n + 2,
        ));
    }
    let first_axis = select(estimate.first_axis, estimate.whole_axis, (key & 7).lt(2));

    let splits = [estimate.planes[0].split, estimate.planes[1].split];
    let at = tables.quick.nearest_patterns_at;
    let nearest = [batch.table(splits[0] + at), batch.table(splits[1] + at)];
    let pattern = select(
        nearest[0],
        nearest[1],
        follows_second(splits, [nearest[0] >> 12, nearest[1] >> 12]),
    ) & 4095;
    let partitions =
        estimate_partition(texels, &moments, batch.table(pattern + tables.patterns.at));
    for n in 4..7 {
        let [share, rounding] = mode_costs(batch, row, n);
        key = key.min(cost_key(texels, line_cost(partitions.errors, share), rounding, n));
    }
    let number = key & 7;
    Choice {
        cem,
        mode: realtime_mode(batch, row, number),
        pattern: number.ge(4).then(pattern),
        channel: select(zero + 4, estimate.channel, (number >> 1).eq(1)),
        axes: select([first_axis, channel_axis(estimate.channel)], partitions.axes, number.ge(4)),
    }
}

/// The second line goes first. If it is a plane's, it waits, since all channels are rounded together.
#[simd]
fn fit_lines<S: Simd>(batch: &Batch<S>, texels: &Texels<S>, choice: &Choice<S>) -> Fitted<S> {
    let pattern = batch.table(choice.pattern + batch.twin.tables.patterns.at);
    let (has_plane, is_partitioned) = (choice.channel.lt(4), pattern.ne(0));
    let (zero, steps, apart) = (
        Vector::zero(batch.simd),
        weight_steps(choice.mode).to_float(),
        only_channel(choice.channel),
    );
    let members = [pattern ^ ALL_MEMBERS, select(pattern ^ ALL_MEMBERS, pattern, is_partitioned)];
    let mut ideals =
        [least_squares(&first_sums(texels, Some(members[0]), zero, choice.axes[0], steps), steps);
            2];
    if (has_plane | is_partitioned).any() {
        ideals[1] = least_squares(
            &first_sums(texels, Some(members[1]), zero, choice.axes[1], steps),
            steps,
        );
        for c in 0..4 {
            let is_apart = choice.channel.eq(c as i32);
            ideals[0].low[c] = select(ideals[0].low[c], ideals[1].low[c], is_apart);
            ideals[0].high[c] = select(ideals[0].high[c], ideals[1].high[c], is_apart);
            ideals[0].compensation[c] =
                select(ideals[0].compensation[c], ideals[1].compensation[c], is_apart);
        }
    }
    let ends = batch.round_endpoints(&ideals[0], choice.mode, choice.cem);
    let mut fitted = Fitted {
        codes: [ends.codes, [Int::splat(batch.simd, 0); 2]],
        indices: nearest_indices(texels, ends.low, ends.high, -apart + 1.0, steps),
        second_ends: [ends.low.dot(apart), ends.high.dot(apart)],
    };
    if is_partitioned.any() {
        let ends = batch.round_endpoints(&ideals[1], choice.mode, choice.cem);
        fitted.codes[1] = select(fitted.codes[1], ends.codes, is_partitioned);
        let indices = nearest_indices(texels, ends.low, ends.high, zero + 1.0, steps);
        for t in 0..16 {
            fitted.indices[t] = select(fitted.indices[t], indices[t], is_member(pattern, t));
        }
    }
    fitted
}

/// With a second plane, the two weights of each texel lie together.
#[inline(always)]
fn list_weights<S: Simd>(
    texels: &Texels<S>,
    choice: &Choice<S>,
    fitted: &Fitted<S>,
) -> [Float<S>; 35] {
    let has_plane = choice.channel.lt(4);
    let (steps, apart) =
        (has_plane.then(weight_steps(choice.mode)).to_float(), only_channel(choice.channel));
    let span = fitted.second_ends[1] - fitted.second_ends[0];
    let scale = nearest_bits(steps * reciprocal(span.abs().max(1.0)), 11) * span.clamp(-1.0, 1.0);
    let bias = -(fitted.second_ends[0] * scale) + 0.5;
    let mut weights = [Float::splat(texels.simd, 0.0); 35];
    weights[..16].copy_from_slice(&fitted.indices);
    if has_plane.any() {
        for t in 0..16 {
            let second = texels.colors[t].dot(apart).mul_add(scale, bias).clamp(0.0, steps).floor();
            weights[2 * t] = select(weights[2 * t], fitted.indices[t], has_plane);
            weights[2 * t + 1] = select(weights[2 * t + 1], second, has_plane);
        }
    }
    weights
}

/// The second partition's codes follow the first's, which are one to four pairs.
#[inline(always)]
fn join_codes<S: Simd>([first, second]: [[Int<S>; 2]; 2], cem: Int<S>) -> [Int<S>; 4] {
    let zero = Int::splat(cem.simd(), 0);
    let one = [first[0] | second[0] << 16, zero, zero, zero];
    let three =
        [first[0], first[1] | second[0] << 16, second[0].shr_unsigned(16) | second[1] << 16, zero];
    let grey = select(one, [first[0], second[0], zero, zero], cem.ge(4));
    select(grey, select(three, [first[0], first[1], second[0], second[1]], cem.ge(12)), cem.ge(8))
}

#[inline(always)]
fn pack_choice<S: Simd>(
    batch: &Batch<S>,
    texels: &Texels<S>,
    choice: &Choice<S>,
    fitted: &Fitted<S>,
) -> [Int<S>; 4] {
    let is_partitioned = choice.pattern.ne(0);
    let seed = batch.table(choice.pattern + batch.twin.tables.patterns.seeds_at);
    let header = select(choice.cem << 2, seed << 2 | choice.cem << 14 | 1, is_partitioned);
    let (codes, weights) =
        (join_codes(fitted.codes, choice.cem), list_weights(texels, choice, fitted));
    let mut block =
        pack_block(batch, choice.mode, header, is_partitioned.then(12) + 17, codes, &weights);
    // The second plane's channel lies just below the weights. Without one, these bits are 0.
    let at = -(choice.mode >> 21) + 126;
    for word in 0..4 {
        block[word] |= (at >> 5).eq(word as i32).then((choice.channel & 3) << (at & 31));
    }
    block
}

#[simd]
pub(super) fn encode_realtime<S: Simd>(batch: &Batch<S>, words: &[Int<S>; 16]) -> [Int<S>; 4] {
    let bits = common_bits(words);
    if !(!batch.is_constant(bits)).any() {
        return batch.void_extent(bits);
    }
    let texels = Texels::new(batch.simd, words, batch.twin.error_shares);
    let choice = choose_mode(batch, &texels, bits);
    let block = pack_choice(batch, &texels, &choice, &fit_lines(batch, &texels, &choice));
    select(block, batch.void_extent(bits), batch.is_constant(bits))
}
