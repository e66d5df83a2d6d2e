// BC7 `instant`: one line through RGBA, in mode 6, with no search.
//
// Mode 6 cannot hold both an alpha of 255 and an even byte, such as black. A block of one or two colours
// needs no fine indices, so it is stored in mode 5, which has no p-bits.

import package::bc7::parameters::{NO_P_BITS, P_BIT_PER_ENDPOINT};
import package::bc7::quick_line::{LineFormat, QuickLine, finish_line, flat_ends};
import package::common::color::Vector;
import package::common::load::load_block;
import package::common::moments::ALL_MEMBERS;
import package::dispatch::block::{begin_block, end_block, store_block};
import package::dispatch::job::channel_weights;
import package::quick::fit::{first_sums, least_squares};
import package::quick::scatter::{covariance, main_axis, moments_of};
import package::quick::texels::{common_bits, error_shares, is_flat, words};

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

// Both planes have the same indices.
fn pack_mode_5(line: QuickLine) -> vec4<u32> {
    let fields = channel_fields(line.ends);
    var halves = (line.indices | (line.indices >> vec2(2u))) & vec2(0x0f0f0f0fu);
    halves = (halves | (halves >> vec2(4u))) & vec2(0x00ff00ffu);
    halves = (halves | (halves >> vec2(8u))) & vec2(0xffffu);
    let indices = halves.x + (halves.y << 16u);
    // The 31 bits of a plane, one place up.
    let plane = indices + (indices & 1u);
    let alphas = line.ends >> vec2(24u);
    return vec4(
        32u + (fields.r << 8u) + (fields.g << 22u),
        (fields.g >> 10u) + (fields.b << 4u) + (alphas.x << 18u) + (alphas.y << 26u),
        (alphas.y >> 6u) + (plane << 1u),
        (plane >> 31u) + plane,
    );
}

fn encode_instant() -> vec4<u32> {
    let bits = common_bits();
    let moments = moments_of(ALL_MEMBERS);
    let sums = first_sums(ALL_MEMBERS, moments.sum, main_axis(covariance(moments)).projector, 15.0);
    // Then every index is 0 or 15.
    let has_two_colors = sums.squares == sums.total * 15.0;
    let format = LineFormat(
        select(256.0, 128.0, has_two_colors),
        select(P_BIT_PER_ENDPOINT, NO_P_BITS, has_two_colors),
        Vector(1.0),
        select(15.0, 3.0, has_two_colors),
    );
    var line = finish_line(format, least_squares(sums, 15.0), ALL_MEMBERS, bits);
    line.ends = select(line.ends, flat_ends(bits.in_all), is_flat(bits));
    line.indices = select(line.indices, vec2(0x11111111u), is_flat(bits));
    line = fix_anchor(line, select(15u, 3u, has_two_colors));
    return select(pack_mode_6(line), pack_mode_5(line), has_two_colors);
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    begin_block(group, thread);
    words = load_block();
    error_shares = Vector(channel_weights());
    store_block(encode_instant());
    end_block(thread);
}
