// BC7 `realtime`: chooses a mode of one or two lines by estimated errors, and fits it once.
//
// The candidates are mode 6, modes 5 and 4 with the channel that most needs a plane, and modes 1, 3 and 7
// with one partition.

import package::bc7::candidate::{
    has_two_planes, mode_field, partition_entry, scalar_channel, subset_count,
};
import package::bc7::fit::Fit;
import package::bc7::pack::pack_fit;
import package::bc7::parameters::{
    ALPHA_BITS, COLOR_BITS, INDEX_BITS, NO_P_BITS, PARTITIONS_AT, P_BITS, SECOND_INDEX_BITS,
    SHORTLISTS_AT,
};
import package::bc7::quick_line::{LineFormat, choose_p_bits, finish_line, flat_ends};
import package::bc7::scales::MODE_SHIFT;
import package::common::color::Vector;
import package::common::exact::short_product;
import package::common::load::load_block;
import package::common::moments::ALL_MEMBERS;
import package::dispatch::block::{begin_block, end_block, store_block};
import package::dispatch::job::{channel_weights, tables};
import package::drivers::registers::keep_shifts_uniform;
import package::quick::estimate::{
    PackedAxis, Unpartitioned, channel_axis, cost_key, estimate_partition, estimate_unpartitioned,
    follows_second, line_cost, only_channel, unpack_axis,
};
import package::quick::fit::{first_sums, least_squares};
import package::quick::scatter::{Moments, moments_of};
import package::quick::texels::{
    CommonBits, HAS_WEIGHTS, channel_scales, common_bits, is_flat, is_transparent, set_error_shares, words,
};

// For each candidate, numbered as in `choose_candidate`: its mode, a hex digit each from the right.
const CANDIDATE_MODES = 0x7314456u;

// What rounding each candidate's endpoints adds to a typical block's estimated error. Fine indices
// make up for much of it.
const ROUNDING_COSTS: array<i32, 7> = constants::ROUNDING_COSTS;

// The share of the scatter along a line that its indices leave as error, in 4096ths: with 4 bits in one
// line, and with 3 and 2 bits in each of two subsets.
const LINE_SHARES = vec3<f32>(constants::LINE_SHARES);

struct Choice {
    candidate: i32,
    axes: vec2<PackedAxis>,
}

// The key of the best of modes 6, 5 and 4.
fn best_unpartitioned(estimate: Unpartitioned) -> u32 {
    let first = estimate.planes[0].errors;
    let second = estimate.planes[1].errors;
    let errors = vec4(line_cost(estimate.whole, LINE_SHARES.x), estimate.off_line + first.xxy + second.xyx);
    var key = 0xffffffffu;
    @unroll for (var n = 0u; n < 4u; n++) {
        key = min(key, cost_key(errors[n], f32(ROUNDING_COSTS[n]), n));
    }
    return key;
}

// The error of decoding every alpha as 255. Modes 1 and 3 do, so a transparent block cannot have them.
fn opaque_cost(moments: Moments, bits: CommonBits) -> f32 {
    let error = moments.products.squares.a + (16.0 * 255.0 - 2.0 * moments.sum.a) * 255.0;
    let scale = channel_scales().a;
    return select(floor(short_product(error, 4.0 * scale * scale)), 0x1p23f, is_transparent(bits));
}

fn choose_candidate(bits: CommonBits) -> Choice {
    let moments = moments_of(ALL_MEMBERS);
    let estimate = estimate_unpartitioned(moments, false);
    var key = best_unpartitioned(estimate);
    let first_axis = select(estimate.first_axis, estimate.whole_axis, (key & 7u) == 0u);

    let splits = vec2(estimate.planes[0].split, estimate.planes[1].split);
    let lists = vec2(tables[splits.x * 2u + u32(SHORTLISTS_AT)], tables[splits.y * 2u + u32(SHORTLISTS_AT)]);
    let nearest = select(lists.x, lists.y, follows_second(splits, lists & vec2(0xc0u))) & 63u;
    let subsets = estimate_partition(moments, tables[nearest + u32(PARTITIONS_AT + 64)]);
    let coarse = line_cost(subsets.errors, LINE_SHARES.z);
    let opaque = opaque_cost(moments, bits);
    let errors = vec3(line_cost(subsets.errors, LINE_SHARES.y) + opaque, coarse + opaque, coarse);
    @unroll for (var n = 4u; n < 7u; n++) {
        key = min(key, cost_key(errors[n - 4u], f32(ROUNDING_COSTS[n]), n));
    }

    let number = key & 7u;
    let rotation = select(0u, ((estimate.channel + 1u) & 3u) + select(0u, 4u, number == 3u), number != 0u);
    let choice = select(rotation, nearest, number >= 4u);
    let candidate = (((CANDIDATE_MODES >> (4u * number)) & 7u) << MODE_SHIFT) + choice;
    return Choice(i32(candidate), select(vec2(first_axis, channel_axis(estimate.channel)), subsets.axes, number >= 4u));
}

fn line_format(candidate: i32, is_second: bool) -> LineFormat {
    let two_planes = has_two_planes(candidate);
    let is_scalar = two_planes & is_second;
    let p_bits = mode_field(P_BITS, candidate);
    let bits = mode_field(select(COLOR_BITS, ALPHA_BITS, is_scalar), candidate) + i32(p_bits != NO_P_BITS);
    let apart = only_channel(u32(scalar_channel(candidate)));
    let together = Vector(1.0, 1.0, 1.0, f32(mode_field(ALPHA_BITS, candidate) != 0));
    let channels = select(together, select(1.0 - apart, apart, is_second), two_planes);
    let has_second_bits = two_planes & (is_second != ((candidate & 4) != 0));
    let index_bits = mode_field(select(INDEX_BITS, SECOND_INDEX_BITS, has_second_bits), candidate);
    return LineFormat(f32(1 << u32(bits)), p_bits, channels, f32((1 << u32(index_bits)) - 1));
}

// The last line goes first, and moves back when another follows.
fn fit_choice(choice: Choice, bits: CommonBits) -> Fit {
    let candidate = choice.candidate;
    let pattern = tables[PARTITIONS_AT + partition_entry(candidate)];
    var fit = Fit();
    fit.candidate = candidate;
    @at_least_once for (var n = 1; n >= 0; n--) {
        if n < subset_count(candidate) {
            keep_shifts_uniform();
            let members = select(pattern ^ ALL_MEMBERS, pattern, (n == 1) & (pattern != 0u));
            let steps = line_format(candidate, n == 1).steps;
            let sums = first_sums(members, Vector(), unpack_axis(select(choice.axes.x, choice.axes.y, n == 1)), steps);
            let ideal = least_squares(sums, steps);
            let format = line_format(candidate, n == 1);
            let line = finish_line(format, ideal, members, choose_p_bits(format, ideal, bits));
            fit.ends = array(line.ends, fit.ends[0], vec2(0u));
            fit.planes = array(line.indices, fit.planes[0]);
        }
    }
    // Two subsets share one plane.
    let moved = select(vec2(0u), fit.planes[1], pattern != 0u);
    fit.planes = array(fit.planes[0] | moved, fit.planes[1] ^ moved);
    return fit;
}

fn encode_realtime() -> vec4<u32> {
    let bits = common_bits();
    var fit = Fit();
    if is_flat(bits) {
        fit.candidate = 5 << MODE_SHIFT;
        fit.ends = array(flat_ends(bits.in_all), vec2(bits.in_all), vec2(0u));
        fit.planes[0] = vec2(0x11111111u);
    } else {
        fit = fit_choice(choose_candidate(bits), bits);
    }
    return pack_fit(fit);
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    begin_block(group, thread);
    words = load_block();
    @if(HAS_WEIGHTS) set_error_shares(Vector(channel_weights()));
    store_block(encode_realtime());
    end_block(thread);
}
