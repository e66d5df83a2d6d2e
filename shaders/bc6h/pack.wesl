// Turns a fit into a block's 128 bits.
//
// Each mode scatters the endpoints' bits in its own way. A table lists that as runs of bits from
// seven words, so one loop packs them all.

import package::bc6h::fit::Fit;
import package::bc6h::packed::{code_at, pack_codes};
import package::bc6h::parameters::{MOST_RUNS, PARTITIONS_AT, RUNS_AT, TWO_SUBSET_MODES};
import package::bc6h::texels::Rgb;
import package::common::bits::{push_bits, push_indices};
import package::dispatch::job::tables;

// The seven words that a run reads from.
fn header_words(fit: Fit) -> array<u32, 7> {
    let first = code_at(fit.codes[0], 0u);
    let origin = select(first, Rgb(), ((fit.mode >> 5u) & 31) > 16);
    let one = pack_codes(first, code_at(fit.codes[0], 1u) - origin);
    let two = pack_codes(code_at(fit.codes[1], 0u) - origin, code_at(fit.codes[1], 1u) - origin);
    let choices = u32(((fit.mode >> 20u) & 31) | (fit.partition_number << 8u));
    return array(one.r, two.r, one.g, two.g, one.b, two.b, choices);
}

fn pack_fit(fit: Fit) -> vec4<u32> {
    let words = header_words(fit);
    let row = fit.mode >> 25u;
    var block = vec4(0u);
    for (var n = 0; n < MOST_RUNS; n++) {
        let run = tables[RUNS_AT + row * MOST_RUNS + n];
        var word = words[0];
        @unroll for (var other = 1u; other < 7u; other++) {
            word = select(word, words[other], (run & 7u) == other);
        }
        block = push_bits(block, word >> ((run >> 8u) & 31u), i32(run >> 16u));
    }
    let two = row < TWO_SUBSET_MODES;
    let anchor = select(0u, tables[PARTITIONS_AT + 32 + fit.partition_number], two);
    return push_indices(block, fit.indices, select(4, 3, two), anchor << 8u);
}

// A fit of one subset needs no table. Each channel has ten bits for the bottom of the low code. Ten more
// hold the high code or its delta, and then the rest of the low code, top bit first.
fn pack_whole(mode: i32, low_code: Rgb, high_code: Rgb, indices: vec2<u32>) -> vec4<u32> {
    let bits = u32(mode & 31);
    let low = bitcast<vec3<u32>>(low_code);
    let delta = bitcast<vec3<u32>>(high_code) - select(low, vec3(0u), bits == 10u);
    let rest = reverseBits(low & vec3((1u << bits) - 1u)) >> vec3(12u);
    let first = low & vec3(1023u);
    let second = (delta & vec3((1u << (20u - bits)) - 1u)) | (rest & vec3(1023u));
    return vec4(
        u32((mode >> 20u) & 31) | (first.r << 5u) | (first.g << 15u) | (first.b << 25u),
        (first.b >> 7u) | (second.r << 3u) | (second.g << 13u) | (second.b << 23u),
        (second.b >> 9u) | ((indices.x & 7u) << 1u) | (indices.x & ~15u),
        indices.y,
    );
}
