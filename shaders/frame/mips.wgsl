// What every mip shader starts from: the bindings, and which texels a thread works on.
//
// A workgroup is 8×8 threads, and each takes a strip of STRIP texels, one above the other, in
// one slice.

struct Taps {
    first: i32,
    count: i32,
    weights: array<i32, MAX_TAPS>,
}

struct Tables {
    srgb_halves: array<u32, 256>,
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

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    let place = group.xy * 8u + vec2(thread % 8u, thread / 8u);
    own_slice = job.first_slice + group.z;
    run_strip(vec2(place.x, place.y * u32(STRIP) + job.first_row), thread);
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
fn reach_of(taps: u32) -> vec2<i32> {
    return vec2(tables.taps[taps].first, tables.taps[taps].count);
}

fn srgb_half(byte: u32) -> u32 {
    return tables.srgb_halves[byte];
}
