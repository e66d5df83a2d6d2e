// Keeps AMD's compiler (Mesa's ACO) from holding too much in registers.
//
// It would unpack each texel once and keep all the channels for every later stage, which spills. So
// each loop over the texels unpacks them with shifts that look new to it, and the packed texels are
// all that lives from one stage to the next.

import package::dispatch::job::job;

// 0 after one shift, though no compiler can tell.
var<private> hidden_zero: u32;

fn hide_zero() {
    hidden_zero = job.counts_groups;
}

// 0, but each call's result looks new.
fn fresh_zero() -> u32 {
    hidden_zero >>= 1u;
    return hidden_zero;
}

// Where the bytes lie in a word, for texel `t` of a loop that starts at 0. All the texels of that loop
// share their shifts.
fn texel_shifts(t: u32) -> vec4<u32> {
    if t == 0u {
        hidden_zero >>= 1u;
    }
    return vec4(0u, 8u, 16u, 24u) + hidden_zero;
}

// The bytes of a word of texel `t`, lowest first.
fn unpack_texel(word: u32, t: u32) -> vec4<i32> {
    return vec4<i32>((vec4(word) >> texel_shifts(t)) & vec4(255u));
}

// The same as floats. A GPU converts a byte of a word in one instruction, if it knows which byte, so here
// it is the word that looks new.
fn unpack_floats(word: u32, t: u32) -> vec4<f32> {
    return vec4<f32>((vec4(word >> texel_shifts(t).x) >> vec4(0u, 8u, 16u, 24u)) & vec4(255u));
}

// The two halves of a word of texel `t`, without their `cleared` low bits, which are 0.
fn unpack_pair(word: u32, cleared: u32, t: u32) -> vec2<f32> {
    let shifted = word >> (texel_shifts(t).x + cleared);
    return vec2(f32(shifted & 0xffffu), f32(shifted >> 16u));
}

// The same value, but it looks new. What was derived from it is then derived again, and not kept.
fn fresh_value(value: i32) -> i32 {
    return value >> fresh_zero();
}

// Call this in a loop that threads leave at different times. It shows the compiler that the shifts are
// still the same in all threads, so that they take a scalar register and not one in each thread.
fn keep_shifts_uniform() {
    hidden_zero = (job.counts_groups * 3u) >> 8u;
}
