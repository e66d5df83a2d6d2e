// Which block a thread works on, where its texels are, and where its bits go.
//
// A workgroup is 64 threads. It takes a square of GROUP_SIDE × GROUP_SIDE blocks, with LANES
// threads on each. Threads past the edge of the image encode the last block again and store
// nothing, so that every thread reaches every barrier.

import package::dispatch::job::{blocks, job, scratch};
import package::drivers::registers::hide_zero;

// The threads that share a block: 1, 4, 16 or 64. The host sets these in src/gpu/shader.rs.
const LANES: u32 = constants::LANES;
const ONE_LANE: bool = constants::ONE_LANE;
const GROUP_SIDE: u32 = constants::GROUP_SIDE;

// The format's footprint, the texels in it, and the 32-bit words of a block.
const BLOCK_WIDTH: i32 = constants::BLOCK_WIDTH;
const BLOCK_HEIGHT: i32 = constants::BLOCK_HEIGHT;
const BLOCK_DEPTH: i32 = constants::BLOCK_DEPTH;
const TEXELS: i32 = constants::TEXELS;
const BLOCK_WORDS: u32 = constants::BLOCK_WORDS;

// This thread among those of its block, and its block's place in arrays of workgroup memory. A block
// with one lane keeps everything to itself, and its slot is 0.
var<private> lane: u32;
var<private> slot: u32;
// The block's column and row.
var<private> place: vec2<u32>;
// The word where this thread stores the block. One thread of a block does; the rest have NOWHERE.
var<private> block_at: u32;
const NOWHERE: u32 = 0xffffffffu;

// Every encoding shader starts with this.
fn begin_block(group: vec3<u32>, thread: u32) {
    lane = thread % LANES;
    let number = thread / LANES;
    slot = select(number, 0u, ONE_LANE);
    let wanted = group.xy * GROUP_SIDE + vec2(number % GROUP_SIDE, number / GROUP_SIDE + job.first_row);
    place = min(wanted, vec2(job.blocks_across, job.blocks_down) - 1u);
    let at = job.output_offset + place.y * job.output_pitch + place.x * BLOCK_WORDS;
    block_at = select(NOWHERE, at, lane == 0u && all(place == wanted));
    hide_zero();
}

// And it ends with this.
fn end_block(thread: u32) {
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

// The same for texel `x` of a `row`, which counts down one slice after another.
fn row_position(x: u32, row: u32) -> vec3<u32> {
    let size = vec2(u32(BLOCK_WIDTH), u32(BLOCK_HEIGHT));
    let slice = select(0u, row / size.y, BLOCK_DEPTH > 1);
    let at = min(place * size + vec2(x, row - slice * size.y), vec2(job.width, job.height) - 1u);
    return vec3(at, select(0u, min(slice, job.depth - 1u), BLOCK_DEPTH > 1));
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
