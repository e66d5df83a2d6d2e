// Filters along rows, then columns, then slices, and rounds after each.
//
// Where colour counts by alpha, the new colour is the filtered product of the two over the filtered
// alpha. Alpha is also filtered with the absolute values of the weights, which gives `abs_alpha`.
// Where that is 0 the area is transparent, and colour is filtered as it is. Where alpha is small
// beside it, the negative weights make the quotient wild, so the positive ones decide alone.
//
// A thread makes a strip of texels, one above the other, which share most of their source rows. It
// filters ROWS_AT_ONCE of them together, which is as many as its registers hold.

import package::common::math::WORST;
import package::dispatch::mips::{
    begin_strip, end_strip, job, level, level_at, row_taps, slice_taps, tables, tap_range, tap_weight,
};
import package::drivers::mip_curve::load_curve;
import package::drivers::mip_rows::{column_taps, filter_row};
import package::mips::parameters::{
    ALPHA_BITS, BY_ALPHA, CHANNELS, DEEP, MAX_CANCELLATION, ROWS_AT_ONCE, STRIP,
};
import package::mips::sums::{ALPHA_UNIT, Mean, Sums, add_tap, add_weighted, normalize_sums};
import package::mips::values::{quotients, round_even, to_texel};

alias Strip = array<Sums, ROWS_AT_ONCE>;

// One source slice, filtered to a strip.
fn filter_slice(top: vec2<u32>, z: i32) -> Strip {
    let across = column_taps(top.x);
    var down = array<vec2<i32>, ROWS_AT_ONCE>();
    var span = vec2(WORST, 0);
    @unroll for (var r = 0u; r < ROWS_AT_ONCE; r++) {
        down[r] = tap_range(row_taps(top.y + r));
        span = vec2(min(span.x, down[r].x), max(span.y, down[r].x + down[r].y));
    }
    var strip = Strip();
    for (var y = span.x; y < span.y; y++) {
        let row = filter_row(across, y, z);
        @unroll for (var r = 0u; r < ROWS_AT_ONCE; r++) {
            let tap = y - down[r].x;
            if tap >= 0 && tap < down[r].y {
                strip[r] = add_weighted(strip[r], row, tap_weight(row_taps(top.y + r), tap));
            }
        }
    }
    return strip;
}

fn filter_volume(top: vec2<u32>) -> Strip {
    let deep = tap_range(slice_taps());
    var strip = Strip();
    for (var tap = 0; tap < deep.y; tap++) {
        let slice = filter_slice(top, deep.x + tap);
        @unroll for (var r = 0; r < ROWS_AT_ONCE; r++) {
            strip[r] = add_weighted(strip[r], normalize_sums(slice[r]), tap_weight(slice_taps(), tap));
        }
    }
    return strip;
}

// Whether alpha is too small for a quotient to be trusted.
fn is_faint(alpha: i32, abs_alpha: i32) -> bool {
    return abs_alpha > 0 && (alpha < (1i << (ALPHA_BITS - 1u)) || alpha * MAX_CANCELLATION < abs_alpha);
}

// The mean colour under the positive weights: by alpha if there is any, else plain.
fn faint_color(taps: vec3<u32>) -> vec3<i32> {
    let ranges = array(tap_range(taps.x), tap_range(taps.y), tap_range(taps.z));
    // The weights add up to under 2^10, so these sums are exact too.
    var sums = Sums();
    var total = 0u;
    for (var z = 0; z < ranges[2].y; z++) {
        for (var y = 0; y < ranges[1].y; y++) {
            let outer = max(tables.taps[taps.z].weights[z], 0) * max(tables.taps[taps.y].weights[y], 0);
            for (var x = 0; x < select(0, ranges[0].y, outer > 0); x++) {
                let weight = (u32(outer * max(tables.taps[taps.x].weights[x], 0)) + 0xffffu) >> 16u;
                if weight > 0u {
                    sums = add_tap(sums, vec3(ranges[0].x + x, ranges[1].x + y, ranges[2].x + z), f32(weight));
                    total += weight;
                }
            }
        }
    }
    let products = (vec3<u32>(sums.wholes.by_alpha.rgb) << vec3(ALPHA_BITS))
        + vec3<u32>(sums.fractions.by_alpha.rgb * ALPHA_UNIT);
    let alpha = u32(sums.wholes.plain.a);
    let chosen = select(vec4(vec3<u32>(sums.wholes.plain.rgb), total), vec4(products, alpha), alpha > 0u);
    return vec3<i32>((chosen.rgb + chosen.a / 2u) / chosen.a);
}

fn color_by_alpha(mean: Mean, at: vec2<u32>) -> vec3<i32> {
    let alpha = i32(mean.plain.a * ALPHA_UNIT);
    let by_alpha = vec4<i32>(mean.by_alpha * ALPHA_UNIT);
    if is_faint(alpha, by_alpha.a) {
        return faint_color(vec3(at.x, row_taps(at.y), slice_taps()));
    }
    if by_alpha.a == 0 {
        return vec3<i32>(mean.plain.rgb);
    }
    return quotients((max(by_alpha.rgb, vec3(0)) << vec3(ALPHA_BITS)) + (alpha >> 1u), alpha);
}

// A channel that the format does not store is 0, or 255 for alpha, and costs nothing.
fn finish(mean: Mean, at: vec2<u32>) -> u32 {
    var values = vec4(vec3<i32>(mean.plain.rgb), round_even(i32(mean.plain.a * ALPHA_UNIT), ALPHA_BITS));
    @if(BY_ALPHA) values = vec4(color_by_alpha(mean, at), values.a);
    return to_texel(select(vec4(0, 0, 0, 255), values, vec4(0, 1, 2, 3) < vec4(CHANNELS)));
}

fn make_rows(top: vec2<u32>) {
    @if(DEEP) var strip = filter_volume(top);
    @else var strip = filter_slice(top, 0);
    // The sums move up, so that no array is indexed at run time.
    for (var y = top.y; y < min(top.y + u32(ROWS_AT_ONCE), job.height); y++) {
        level[level_at(top.x, y)] = finish(normalize_sums(strip[0]), vec2(top.x, y));
        @unroll for (var r = 1; r < ROWS_AT_ONCE; r++) {
            strip[r - 1] = strip[r];
        }
    }
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    load_curve(thread);
    let top = begin_strip(group, thread);
    for (var y = top.y; y < min(top.y + u32(STRIP), job.height) && top.x < job.width; y += u32(ROWS_AT_ONCE)) {
        make_rows(vec2(top.x, y));
    }
    end_strip(thread);
}
