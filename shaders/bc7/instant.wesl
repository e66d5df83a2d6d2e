// BC7 `instant`: one line, in mode 6, with no search.
//
// Where one channel lies far off the line of the others, as alpha often does, it gets the second plane of
// mode 5, by a range fit alone. A block of one or two colours is stored in mode 5 too: it needs no fine
// indices, and mode 6 cannot hold both an alpha of 255 and an even byte, such as black.

import package::bc7::parameters::{NO_P_BITS, P_BIT_PER_ENDPOINT};
import package::bc7::quick_line::{LineFormat, QuickLine, finish_line, flat_ends, index_words};
import package::common::color::Vector;
import package::common::exact::reciprocal;
import package::common::load::load_block;
import package::common::moments::ALL_MEMBERS;
import package::dispatch::block::{begin_block, end_block, store_block};
import package::dispatch::job::channel_weights;
import package::quick::estimate::only_channel;
import package::quick::fit::{first_sums, index_pairs, least_squares};
import package::quick::scatter::{
    covariance, line_errors, main_axis, moments_of, rescale, second_plane,
};
import package::quick::texels::{HAS_WEIGHTS, common_bits, is_flat, set_error_shares, words};

// A second plane pays if it saves more than this share of the scatter, which the coarser indices lose.
const PLANE_SHARE = 1.0 / 32.0;

// One channel of a texel. `range` grows to hold it.
fn value_of(range: ptr<function, vec2<f32>>, word: u32, channel: u32) -> f32 {
    let value = f32((word >> (8u * channel)) & 255u);
    *range = vec2(min((*range).x, value), max((*range).y, value));
    return value;
}

// One channel from its least value to its greatest, with indices of 2 bits. Its endpoints are in byte 0.
fn fit_channel(channel: u32) -> QuickLine {
    var values = array<f32, 16>();
    var range = vec2(255.0, 0.0);
    @unroll for (var t = 0u; t < 16u; t++) {
        values[t] = value_of(&range, words[t], channel);
    }
    let scale = 3.0 * reciprocal(max(range.y - range.x, 1.0));
    let bias = 0.5 - range.x * scale;
    @unroll for (var t = 0u; t < 16u; t++) {
        values[t] = floor(values[t] * scale + bias);
    }
    return QuickLine(vec2<u32>(range), index_words(index_pairs(values, ALL_MEMBERS, 4u)));
}

// The first texel's index is stored without its top bit, so a line where it has that bit is turned round.
fn fix_anchor(line: QuickLine, last_index: u32) -> QuickLine {
    let inverts = (line.indices.x & 15u) * 2u > last_index;
    let flips = select(0u, select(0x33333333u, 0xffffffffu, last_index == 15u), inverts);
    return QuickLine(select(line.ends, line.ends.yx, inverts), line.indices ^ vec2(flips));
}

// For each channel, the top 7 bits of the low endpoint and then those of the high one.
fn channel_fields(ends: vec2<u32>) -> vec4<u32> {
    const SHIFTS = vec4(1u, 9u, 17u, 25u);
    return ((vec4(ends.x) >> SHIFTS) & vec4(127u)) + ((vec4(ends.y) >> SHIFTS) & vec4(127u)) * 128u;
}

fn pack_mode_6(line: QuickLine) -> vec4<u32> {
    let fields = channel_fields(line.ends);
    return vec4(
        64u + (fields.r << 7u) + (fields.g << 21u),
        (fields.g >> 11u) + (fields.b << 3u) + (fields.a << 17u) + (line.ends.x << 31u),
        (line.ends.y & 1u) + (line.indices.x & 7u) * 2u + (line.indices.x & 0xfffffff0u),
        line.indices.y,
    );
}

// The 31 bits of a plane of mode 5, from bit 1 up.
fn plane_field(indices: vec2<u32>) -> u32 {
    var halves = (indices | (indices >> vec2(2u))) & vec2(0x0f0f0f0fu);
    halves = (halves | (halves >> vec2(4u))) & vec2(0x00ff00ffu);
    halves = (halves | (halves >> vec2(8u))) & vec2(0xffffu);
    return halves.x + (halves.y << 16u) + (halves.x & 1u);
}

// The second plane's channel and alpha change places.
fn pack_mode_5(line: QuickLine, second: QuickLine, channel: u32) -> vec4<u32> {
    let all_fields = channel_fields(line.ends);
    let fields = select(all_fields.rgb, all_fields.aaa, vec3(0u, 1u, 2u) == vec3(channel));
    let plane = plane_field(line.indices);
    return vec4(
        32u + ((channel + 1u) & 3u) * 64u + (fields.r << 8u) + (fields.g << 22u),
        (fields.g >> 10u) + (fields.b << 4u) + (second.ends.x << 18u) + (second.ends.y << 26u),
        (second.ends.y >> 6u) + (plane << 1u),
        (plane >> 31u) + plane_field(second.indices),
    );
}

fn encode_instant() -> vec4<u32> {
    let bits = common_bits();
    let moments = moments_of(ALL_MEMBERS);
    let matrix = covariance(moments);
    let whole = line_errors(matrix, 16.0);
    let plane = second_plane(matrix, false);
    let has_plane = whole.off_line - plane.off_line > floor(whole.along * PLANE_SHARE) + 32.0;
    let others = 1.0 - only_channel(plane.channel);
    let axis = main_axis(rescale(matrix, select(Vector(1.0), others, has_plane)));
    let steps = select(15.0, 3.0, has_plane);
    let sums = first_sums(ALL_MEMBERS, moments.sum, axis.projector, steps);

    // With two colours, every index is the first or the last.
    let is_mode_5 = has_plane | (sums.squares == sums.total * 15.0);
    let format = LineFormat(
        select(256.0, 128.0, is_mode_5),
        select(P_BIT_PER_ENDPOINT, NO_P_BITS, is_mode_5),
        select(Vector(1.0), others, is_mode_5),
        select(15.0, 3.0, is_mode_5),
    );
    // Alpha has the same p-bits: 1 keeps 255, and 0 keeps 0.
    let p_bits = vec2(f32(!is_mode_5 & (moments.sum.a >= 8.0 * 255.0)));
    var line = finish_line(format, least_squares(sums, steps), ALL_MEMBERS, p_bits);
    line.ends = select(line.ends, flat_ends(bits.in_all), is_flat(bits));
    line.indices = select(line.indices, vec2(0x11111111u), is_flat(bits));
    line = fix_anchor(line, select(15u, 3u, is_mode_5));
    let second = fix_anchor(fit_channel(plane.channel), 3u);
    return select(pack_mode_6(line), pack_mode_5(line, second, plane.channel), is_mode_5);
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    begin_block(group, thread);
    words = load_block();
    @if(HAS_WEIGHTS) set_error_shares(Vector(channel_weights()));
    store_block(encode_instant());
    end_block(thread);
}
