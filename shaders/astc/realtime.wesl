// ASTC `realtime` at 4×4: chooses among one line, a second plane and two partitions by estimated errors, and
// fits the choice once.
//
// Modes 0 and 1 of an endpoint mode's list have one line, 2 and 3 a second plane, and 4 to 6 two partitions.

import package::astc::parameters::HDR;
import package::astc::quick_modes::{QuickMode, mode_costs, realtime_mode, weight_steps};
import package::astc::quick_pack::{Weights, pack_block};
import package::astc::quick_texels::{load_words, start_block};
import package::astc::tables::{pattern_seed, pattern_word};
import package::common::color::Vector;
import package::common::exact::{nearest_bits, reciprocal};
import package::common::moments::ALL_MEMBERS;
import package::dispatch::block::{begin_block, end_block, store_block};
import package::dispatch::job::tables;
import package::drivers::registers::keep_shifts_uniform;
import package::quick::estimate::{
    PackedAxis, channel_axis, cost_key, estimate_partition, estimate_unpartitioned, follows_second,
    line_cost, unpack_axis,
};
import package::quick::fit::{IdealLine, first_sums, index_pairs, least_squares, nearest_indices};
import package::quick::scatter::moments_of;
import package::quick::texels::{CommonBits, common_bits, words};
@if(HDR) import package::astc::quick_hdr::{
    block_cem, is_constant, mode_row, round_endpoints, void_extent,
};
@else import package::astc::quick_ldr::{
    block_cem, is_constant, mode_row, round_endpoints, void_extent,
};

// For each split of texels 1 to 15: the nearest pattern of two partitions, and above its 12 bits how many
// texels it gets wrong.
const NEAREST_PATTERNS_AT: u32 = constants::NEAREST_PATTERNS_AT;

struct Choice {
    cem: u32,
    mode: QuickMode,
    // It is 0 with one partition.
    pattern: i32,
    // The channel of the second plane, or 4 if there is none.
    channel: u32,
    axes: vec2<PackedAxis>,
}

struct Fitted {
    // The endpoints of each partition.
    codes: array<vec2<u32>, 2>,
    // The first plane's weights, a byte each.
    rows: vec4<u32>,
    // The endpoints of the second plane's channel; see `pack_channel`.
    second: u32,
}

fn choose_mode(bits: CommonBits) -> Choice {
    let moments = moments_of(ALL_MEMBERS);
    let cem = block_cem(bits, moments);
    let estimate = estimate_unpartitioned(moments, cem < 8u);
    let planes = estimate.planes[0].errors + estimate.planes[1].errors;
    var key = 0xffffffffu;
    @unroll for (var n = 0u; n < 2u; n++) {
        let costs = mode_costs(mode_row(cem), n);
        key = min(key, cost_key(line_cost(estimate.whole, costs.x), costs.y, n));
        key = min(key, cost_key(estimate.off_line + planes[n], mode_costs(mode_row(cem), n + 2u).y, n + 2u));
    }
    let first_axis = select(estimate.first_axis, estimate.whole_axis, (key & 7u) < 2u);

    let splits = vec2(estimate.planes[0].split, estimate.planes[1].split);
    let nearest = vec2(tables[NEAREST_PATTERNS_AT + splits.x], tables[NEAREST_PATTERNS_AT + splits.y]);
    let pattern = i32(select(nearest.x, nearest.y, follows_second(splits, nearest >> vec2(12u))) & 4095u);
    let partitions = estimate_partition(moments, u32(pattern_word(pattern, 0)));
    @unroll for (var n = 4u; n < 7u; n++) {
        let costs = mode_costs(mode_row(cem), n);
        key = min(key, cost_key(line_cost(partitions.errors, costs.x), costs.y, n));
    }
    let number = key & 7u;
    return Choice(
        cem,
        realtime_mode(mode_row(cem), number),
        select(0, pattern, number >= 4u),
        select(4u, estimate.channel, (number >> 1u) == 1u),
        select(vec2(first_axis, channel_axis(estimate.channel)), partitions.axes, number >= 4u),
    );
}

// A subset's indices, a byte each, and 0 for the other texels.
fn index_rows(indices: array<f32, 16>, members: u32) -> vec4<u32> {
    let pairs = index_pairs(indices, members, 8u);
    let left = vec4<u32>(Vector(pairs[0], pairs[2], pairs[4], pairs[6]));
    return left | (vec4<u32>(Vector(pairs[1], pairs[3], pairs[5], pairs[7])) << vec4(16u));
}

// One channel of two whole endpoints, in 12 bits each, which spares registers.
fn pack_channel(low: Vector, high: Vector, apart: Vector) -> u32 {
    return u32(dot(low, apart) + dot(high, apart) * 4096.0);
}

// The second line goes first. If it is a plane's, it waits, since all channels are rounded together.
fn fit_lines(choice: Choice) -> Fitted {
    let has_plane = choice.channel < 4u;
    var fitted = Fitted();
    var axes = choice.axes;
    @at_least_once for (var n = 1; n >= 0; n--) {
        fitted.codes = array(vec2(0u), fitted.codes[0]);
        let axis = axes.y;
        axes = axes.xx;
        if (n == 0) | has_plane | (choice.pattern != 0) {
            keep_shifts_uniform();
            let pattern = u32(pattern_word(choice.pattern, 0));
            let members = select(pattern ^ ALL_MEMBERS, pattern, (n == 1) & !has_plane);
            let steps = f32(weight_steps(choice.mode));
            var ideal = least_squares(first_sums(members, Vector(), unpack_axis(axis), steps), steps);
            let apart = vec4(0u, 1u, 2u, 3u) == vec4(choice.channel);
            if (n == 1) & has_plane {
                fitted.second = pack_channel(ideal.low * 16.0, ideal.high * 16.0, Vector(apart)) + (u32(ideal.compensation.x) << 24u);
            } else {
                let second = vec3<f32>((vec3(fitted.second) >> vec3(0u, 12u, 24u)) & vec3(4095u));
                ideal = IdealLine(
                    select(ideal.low, second.xxxx / 16.0, apart),
                    select(ideal.high, second.yyyy / 16.0, apart),
                    select(ideal.compensation, second.zzzz, apart),
                );
                let ends = round_endpoints(ideal, choice.mode, choice.cem);
                fitted.codes[0] = ends.codes;
                fitted.second = pack_channel(ends.low + 128.0, ends.high + 128.0, Vector(apart));
                fitted.rows |= index_rows(nearest_indices(ends.low, ends.high, Vector(!apart), steps), members);
            }
        }
    }
    return fitted;
}

// With a second plane, the two weights of each texel lie together.
fn list_weights(choice: Choice, fitted: Fitted) -> Weights {
    let has_plane = choice.channel < 4u;
    let steps = select(0.0, f32(weight_steps(choice.mode)), has_plane);
    let ends = vec2<f32>(vec2(fitted.second & 4095u, fitted.second >> 12u)) - 128.0;
    let span = ends.y - ends.x;
    let scale = nearest_bits(steps * reciprocal(max(abs(span), 1.0)), 11u) * sign(span);
    let bias = 0.5 - ends.x * scale;
    var weights = Weights();
    @unroll for (var t = 0u; t < 16u; t++) {
        let value = f32((words[t] >> (8u * (choice.channel & 3u))) & 255u);
        weights[2u * t + 1u] = floor(clamp(value * scale + bias, 0.0, steps));
    }
    @unroll for (var t = 0u; t < 16u; t++) {
        let first = f32((fitted.rows[t / 4u] >> (8u * (t % 4u))) & 255u);
        weights[2u * t] = select(0.0, first, has_plane);
        weights[t] = select(first, weights[t], has_plane);
    }
    return weights;
}

// The second partition's codes follow the first's, which are one to four pairs.
fn join_codes(codes: array<vec2<u32>, 2>, cem: u32) -> vec4<u32> {
    let first = codes[0];
    let second = codes[1];
    let one = vec4(first.x | (second.x << 16u), 0u, 0u, 0u);
    let three = vec4(first.x, first.y | (second.x << 16u), (second.x >> 16u) | (second.y << 16u), 0u);
    let grey = select(one, vec4(first.x, second.x, 0u, 0u), cem >= 4u);
    return select(grey, select(three, vec4(first, second), cem >= 12u), cem >= 8u);
}

fn pack_choice(choice: Choice, fitted: Fitted) -> vec4<u32> {
    let is_partitioned = choice.pattern != 0;
    let header = select(choice.cem << 2u, 1u + (u32(pattern_seed(choice.pattern)) << 2u) + (choice.cem << 14u), is_partitioned);
    let codes = join_codes(fitted.codes, choice.cem);
    let block = pack_block(choice.mode, header, select(17u, 29u, is_partitioned), codes, list_weights(choice, fitted));
    // The second plane's channel lies just below the weights. Without one, these bits are 0.
    let at = 126u - (choice.mode >> 21u);
    return block | select(vec4(0u), vec4((choice.channel & 3u) << (at & 31u)), vec4(0u, 1u, 2u, 3u) == vec4(at >> 5u));
}

fn encode_realtime() -> vec4<u32> {
    let choice = choose_mode(common_bits());
    return pack_choice(choice, fit_lines(choice));
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    begin_block(group, thread);
    start_block();
    load_words();
    if is_constant(common_bits()) {
        store_block(void_extent(common_bits()));
    } else {
        store_block(encode_realtime());
    }
    end_block(thread);
}
