// What every mip shader starts from: the bindings, and which texels a thread works on.
//
// A workgroup is 8×8 threads, and each takes a strip of STRIP texels, one above the other, in
// one slice.

import package::mips::parameters::{COUNTS, MAX_TAPS, SRGB_WORDS, STRIP};

// The same fields as `Params` in src/gpu/mips/kernel.rs, which a test holds them to.
struct Job {
    // The size of the result, which has no padding.
    width: u32,
    height: u32,
    depth: u32,
    // The row and the slice of the result that this dispatch starts at.
    first_row: u32,
    first_slice: u32,
    // The size of the source.
    source_width: u32,
    source_height: u32,
    source_depth: u32,
    // Where the source starts in a buffer, and how far apart its rows are, in words.
    source_offset: u32,
    source_pitch: u32,
    // Where the source starts in a texture.
    source_x: u32,
    source_y: u32,
    source_z: u32,
    // Whether the source is level 0, whose alpha coverage is to be kept.
    source_is_top: u32,
    // Whether workgroups count themselves when they finish.
    counts_groups: u32,
    swizzle: u32,
    cutoff: u32,
}

struct Taps {
    first: i32,
    count: i32,
    weights: array<i32, MAX_TAPS>,
}

struct Tables {
    srgb_halves: array<u32, 256>,
    from_srgb: array<i32, 256>,
    to_srgb: array<u32, SRGB_WORDS>,
    taps: array<Taps>,
}

struct Scratch {
    // The workgroups that ran to the end. The host compares it with what it dispatched.
    finished: atomic<u32>,
    // The rest belongs to alpha coverage.
    share: u32,
    threshold: u32,
    // How many texels have each alpha, then how many of level 0 pass.
    counts: array<atomic<u32>, COUNTS>,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> level: array<u32>;
@group(0) @binding(3) var<storage, read> tables: Tables;
@group(0) @binding(4) var<storage, read_write> scratch: Scratch;

// The slice that this thread works on.
var<private> own_slice: u32;

// Returns the column and the first row of this thread's strip.
fn begin_strip(group: vec3<u32>, thread: u32) -> vec2<u32> {
    let place = group.xy * 8u + vec2(thread % 8u, thread / 8u);
    own_slice = job.first_slice + group.z;
    return vec2(place.x, place.y * u32(STRIP) + job.first_row);
}

fn end_strip(thread: u32) {
    if job.counts_groups != 0u && thread == 0u {
        atomicAdd(&scratch.finished, 1u);
    }
}

// Where a word of this thread's slice lies in `level`.
fn level_at(x: u32, y: u32) -> u32 {
    return (own_slice * job.height + y) * job.width + x;
}

// The taps of the columns come first in the table, then those of the rows, then the slices'.
fn row_taps(y: u32) -> u32 {
    return job.width + min(y, job.height - 1u);
}

fn slice_taps() -> u32 {
    return job.width + job.height + own_slice;
}

// The first source position of some taps, and their count.
fn tap_range(taps: u32) -> vec2<i32> {
    return vec2(tables.taps[taps].first, tables.taps[taps].count);
}

fn tap_weight(taps: u32, tap: i32) -> f32 {
    return f32(tables.taps[taps].weights[tap]);
}

fn srgb_half(byte: u32) -> u32 {
    return tables.srgb_halves[byte];
}
