// What the stages keep for a block while they search.
//
// A block's lanes share one `Work` in workgroup memory, as `work[slot]`. What one lane stores there,
// another can load after a barrier. A block with one lane has its `Work` in private memory.

import package::astc::parameters::{CANDIDATES, HDR, MAX_PARTITIONS, PARTITIONED};
import package::astc::partitioning::Partitioning;
import package::common::color::{Color, Vector};
import package::common::math::bytes_of;
import package::common::ranking::RANKED;
import package::dispatch::block::{ONE_LANE, TEXELS, slot};
import package::dispatch::lanes::SLOTS;
import package::drivers::indices::{fresh_index, in_bounds};

// What every lane knows of the block's texels.
struct Block {
    // Whether they are all the same.
    flat: bool,
    opaque: bool,
    // Whether an HDR block has an alpha above 1, which then is logarithmic too.
    hdr_alpha: bool,
}
var<private> block: Block;

// The numbers of a block that is to be packed, but for its weights.
struct Fit {
    // The block mode's number in the tables.
    mode_number: i32,
    partitioning: Partitioning,
    color_quant_level: i32,
    values: array<EndpointValues, MAX_PARTITIONS>,
}

// A partition's unquantised endpoint values, a byte each: the specification's v0, v2, v4 and v6, and
// its v1, v3, v5 and v7.
struct EndpointValues {
    even: i32,
    odd: i32,
}

// A block mode with a partitioning and its endpoint modes.
struct Candidate {
    // It sorts by error, and holds the block mode's number; see `rank::candidate_key`.
    key: i32,
    partitioning: Partitioning,
}

// One class of endpoint formats for one partition; see `formats`.
struct StoredFormat {
    shape_error: i32,
    // The endpoint mode in the low 4 bits, and the noise gain above.
    cem_and_gain: i32,
}

// A word that several lanes can add to at once.
@if(ONE_LANE) alias Sum = i32;
@else alias Sum = atomic<i32>;

// The lengths of the two arrays that `scratch` describes.
const STAGE_WORDS: i32 = constants::STAGE_WORDS;
const CANDIDATE_WORDS: i32 = constants::CANDIDATE_WORDS;

struct Work {
    // RGBA8. For HDR, a byte stands for `hdr_base[c] + hdr_unit × byte` on the logarithmic scale.
    texels: array<u32, TEXELS>,
    hdr_base: array<i32, select(1, 4, HDR)>,
    hdr_unit: i32,
    // The first texel in 16 bits for each channel, as a void-extent block holds it.
    first_texel: array<u32, 2>,
    // A packed `TexelState` for each texel.
    states: array<i32, TEXELS>,

    // The keys of the partitionings that are worth analysing.
    shortlist: array<i32, RANKED>,
    // For each partition, its best endpoint format of each class.
    formats: array<array<StoredFormat, 4>, MAX_PARTITIONS>,
    // The best by estimated error. Once one is fitted, its key is that of its true error.
    candidates: array<Candidate, CANDIDATES>,

    // At each position, the unquantised decimated weight of plane 1 in byte 0 and that of plane 2 in
    // byte 2. Above each is the weight of the best fit.
    weights: array<i32, TEXELS>,
    // The endpoints of the fit under way, and the best fit so far.
    values: array<EndpointValues, MAX_PARTITIONS>,
    best: Fit,

    // Only `scratch` touches these.
    stage_scratch: array<Sum, STAGE_WORDS>,
    candidate_scratch: array<Sum, CANDIDATE_WORDS>,
}

@if(ONE_LANE) var<private> work: array<Work, 1>;
@else var<workgroup> work: array<Work, SLOTS>;

// The bytes of `Work::weights` that belong to the fit under way.
const CURRENT_WEIGHTS = 0xff00ff;

struct TexelState {
    // The partition that the texel is in.
    p: i32,
    // For each plane. After `fit_line` it is the ideal weight, from 0 to FINE_MAX. After `infill` it is
    // the decoded weight, from 0 to 64. After `measure_partition` it is how far that should move, in
    // fine weights.
    weights: vec2<i32>,
}

fn load_state(t: i32) -> TexelState {
    let word = work[slot].states[t];
    return TexelState(select(0, word & 3, PARTITIONED), vec2(word << 15u, word) >> vec2(17u));
}

fn store_state(t: i32, p: i32, weights: vec2<i32>) {
    work[slot].states[t] = p | ((weights.x & 0x7fff) << 2u) | (weights.y << 17u);
}

fn load_color(t: i32) -> Color {
    return bytes_of(work[slot].texels[t]);
}

fn load_floats(t: i32) -> Vector {
    return Vector(load_color(t));
}

fn load_hdr_base(c: i32) -> i32 {
    return work[slot].hdr_base[fresh_index(c)];
}

fn load_hdr_unit() -> i32 {
    return work[fresh_index(i32(slot))].hdr_unit;
}

// The decimated weights of both planes. A position may lie past the grid, where infill ignores them.
fn load_current_weights(position: i32) -> i32 {
    return work[slot].weights[in_bounds(position, TEXELS)] & CURRENT_WEIGHTS;
}

// Makes the decimated weights at a position those of the best fit too.
fn save_current_as_best(position: i32) {
    work[slot].weights[position] = load_current_weights(position) * 0x101;
}

// Those of the best fit, in bytes 0 and 2.
fn load_best_weights(position: i32) -> i32 {
    return work[slot].weights[position] >> 8u;
}
