// What every encoding shader starts from: the bindings, and which block a thread works on.
//
// A workgroup is 64 threads. It takes a square of GROUP_SIDE × GROUP_SIDE blocks, with LANES
// threads on each. Threads past the edge of the image encode the last block again and store
// nothing, so that every thread reaches every barrier.

struct Scratch {
    // The workgroups that ran to the end. The host compares it with what it dispatched.
    finished: atomic<u32>,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> blocks: array<u32>;
@group(0) @binding(3) var<storage, read> tables: array<u32>;
@group(0) @binding(4) var<storage, read_write> scratch: Scratch;

// This thread among those of its block, and its block among those of the workgroup.
var<private> lane: u32;
var<private> slot: u32;
// The block's column and row.
var<private> place: vec2<u32>;
// The word where this thread stores the block. One thread of a block does; the rest have NOWHERE.
var<private> block_at: u32;
const NOWHERE: u32 = 0xffffffffu;
// 0 after one shift, though no compiler can tell.
var<private> hidden_zero: u32;

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    lane = thread % LANES;
    slot = thread / LANES;
    let wanted = group.xy * GROUP_SIDE + vec2(slot % GROUP_SIDE, slot / GROUP_SIDE + job.first_row);
    place = min(wanted, vec2(job.blocks_across, job.blocks_down) - 1u);
    let at = job.output_offset + place.y * job.output_pitch + place.x * BLOCK_WORDS;
    block_at = select(NOWHERE, at, lane == 0u && all(place == wanted));
    hidden_zero = job.counts_groups;
    encode_block();
    if job.counts_groups != 0u && thread == 0u {
        atomicAdd(&scratch.finished, 1u);
    }
}

// Where texel number `t` of this thread's block is read from. Texels count x fastest, then y, then
// z, and a dispatch is one block deep.
fn source_position(t: u32) -> vec3<u32> {
    let size = vec2(u32(BLOCK_WIDTH), u32(BLOCK_HEIGHT));
    let at = min(place * size + vec2(t, t / size.x) % size, vec2(job.width, job.height) - 1u);
    return vec3(at, select(0u, min(t / (size.x * size.y), job.depth - 1u), BLOCK_DEPTH > 1));
}

// Stores 64 bits of the block, from its word `first` on.
fn store_words(first: u32, words: vec2<u32>) {
    if block_at != NOWHERE {
        blocks[block_at + first] = words.x;
        blocks[block_at + first + 1u] = words.y;
    }
}

fn store_block(block: vec4<u32>) {
    store_words(0u, block.xy);
    store_words(2u, block.zw);
}

// How much the error of each channel counts.
fn channel_weights() -> vec4<i32> {
    return select(vec4(1), bytes_of(job.weights), WEIGHTED);
}

// Where the channels lie in a texel. A compiler would unpack each texel once and keep all the
// channels in registers, so each stage asks for shifts that look new to it.
fn fresh_shifts() -> vec4<u32> {
    hidden_zero >>= 1u;
    return vec4(0u, 8u, 16u, 24u) + hidden_zero;
}

// After threads have parted ways, this shows a compiler that the shifts are still the same in all
// of them, so that they take no register in each. `anew` is a number of its own for each caller.
fn share_shifts(anew: u32) {
    hidden_zero = (job.counts_groups * anew) >> 8u;
}

// The tables of a codec for half floats start with these 256 words.
fn srgb_half(byte: u32) -> u32 {
    return tables[byte];
}
