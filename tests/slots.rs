//! How `benches/amd` counts slots. That crate is slow to build, so its counting is tested from here.

#[path = "../benches/amd/src/executed.rs"]
mod executed;
#[path = "../benches/amd/src/isa.rs"]
mod isa;
#[path = "../benches/amd/src/scalars.rs"]
mod scalars;

use executed::{Executed, count};
use isa::Program;

/// The instructions of `code` are parted by `|`.
fn counted(code: &str) -> (u64, usize) {
    let text = code.replace('|', "\n") + "\ns_endpgm";
    let Executed { slots, open_loops } = count(&Program::parse(&text).unwrap());
    (slots, open_loops)
}

const ADD: &str = "v_add_f32 v0, v0, v1";

/// A loop of `body` that counts up to `end` in register `n`.
fn repeat(n: u32, end: &str, body: &str) -> String {
    format!(
        "s_mov_b32 s{n}, 0|top{n}:|s_cmp_ge_i32 s{n}, {end}|s_cbranch_scc1 end{n}|{body}|\
         s_add_u32 s{n}, s{n}, 1|s_branch top{n}|end{n}:"
    )
}

#[test]
fn a_quarter_rate_instruction_counts_four() {
    assert_eq!(counted("v_mul_lo_u32 v0, v0, v1|v_rcp_f32_e32 v0, v0"), (8, 0));
    assert_eq!(counted("v_mul_u32_u24_e32 v0, v0, v1|s_mul_i32 s0, s0, s1"), (1, 0));
}

#[test]
fn an_instruction_that_is_listed_once_counts_as_often_as_it_is_repeated() {
    assert_eq!(counted(&format!("{ADD}|(then repeated 2 times)")), (3, 0));
}

#[test]
fn comparing_a_counter_with_the_lanes_leaves_it_known() {
    assert_eq!(counted(&repeat(0, "3", "v_cmpx_lt_i32_e32 s0, v1")), (3, 0));
}

#[test]
fn nested_loops_count_as_often_as_they_run() {
    let inner = repeat(1, "5", ADD);
    assert_eq!(counted(&repeat(0, "3", &format!("{inner}|{ADD}"))), (3 * (5 + 1), 0));
}

#[test]
fn a_branch_on_the_data_counts_both_sides_and_what_follows_once() {
    let branch = format!(
        "s_cmp_eq_i32 s9, 0|s_cbranch_scc1 else|{ADD}|s_branch end|else:|{ADD}|{ADD}|end:|{ADD}"
    );
    assert_eq!(counted(&repeat(0, "2", &branch)), (2 * 4, 0));
}

#[test]
fn a_loop_that_may_end_early_counts_in_full() {
    let body = format!("s_cmp_eq_i32 s9, 0|s_cbranch_scc1 end0|{ADD}");
    assert_eq!(counted(&repeat(0, "7", &body)), (7, 0));
}

#[test]
fn a_loop_that_only_the_data_ends_counts_once_and_is_reported() {
    assert_eq!(counted(&repeat(0, "3", &repeat(1, "s9", ADD))), (3, 1));
}

#[test]
fn a_register_that_the_data_overwrites_is_forgotten() {
    let end = "s_mov_b32 s9, 4";
    assert_eq!(counted(&format!("{end}|{}", repeat(0, "s9", ADD))), (4, 0));
    let load = "s_buffer_load_dwordx2 s[8:9], s[4:7], null";
    assert_eq!(counted(&format!("{end}|{load}|{}", repeat(0, "s9", ADD))), (1, 1));
}

#[test]
fn the_slots_in_the_code_count_a_loop_once() {
    let body = format!("v_mul_lo_u32 v0, v0, v1|v_sqrt_f32 v0, v0|{ADD}");
    let text = repeat(0, "3", &body).replace('|', "\n") + "\ns_endpgm";
    let program = Program::parse(&text).unwrap();
    assert_eq!((program.slots(), program.multiply_slots()), (9, 4));
}
