//! Other people's compilers judge what `blockfit shader` writes: Tint, DXC and FXC.
//!
//! They need `scripts/install-compilers`, so every test here is ignored by default. `.ci/run` runs those
//! named `sample`, and `scripts/check-platforms` the rest.

#![cfg(all(unix, feature = "cli", feature = "gpu"))]

#[path = "../common/mod.rs"]
mod common;
mod compile;
mod dawn;
mod export;

use compile::{Compiler, compile_all};
use export::{every_pipeline, fxc_pipelines};

/// The first two would catch a helper that naga writes twice, and a barrier in non-uniform control flow.
const SAMPLE: [&str; 10] = [
    "-f bc1 -q balanced --mips",
    "-f astc-6x6 -q balanced",
    "-f bc3 -q fast --source srgb --mips --alpha-coverage 0.5",
    "-f bc6h -q best --mips",
    "-f bc7 -q best --source float",
    "-f astc-4x4 -q realtime",
    "-f astc-4x4x4-hdr -q best",
    "-f astc-8x8-hdr -q instant",
    "-f bc6h -q instant",
    "-f bc7 -q realtime",
];

fn owned(calls: &[&str]) -> Vec<String> {
    calls.iter().map(|&call| call.to_owned()).collect()
}

#[test]
#[ignore = "needs scripts/install-compilers"]
fn sample_with_tint() {
    compile_all(Compiler::Tint, &owned(&SAMPLE));
}

#[test]
#[ignore = "needs scripts/install-compilers"]
fn sample_with_dxc() {
    compile_all(Compiler::Dxc, &owned(&SAMPLE));
}

#[test]
#[ignore = "needs scripts/install-compilers"]
fn sample_with_fxc() {
    compile_all(
        Compiler::Fxc,
        &owned(&[SAMPLE[0], SAMPLE[2], SAMPLE[5], SAMPLE[7], SAMPLE[8], SAMPLE[9]]),
    );
}

#[test]
#[ignore = "scripts/check-platforms runs it"]
fn matrix_with_tint() {
    compile_all(Compiler::Tint, &every_pipeline(true));
}

/// Whether Direct3D's compilers get every kind of source with every format. That takes hours.
fn all_sources() -> bool {
    std::env::var_os("BLOCKFIT_ALL_SOURCES").is_some()
}

#[test]
#[ignore = "scripts/check-platforms runs it"]
fn matrix_with_dxc() {
    compile_all(Compiler::Dxc, &every_pipeline(all_sources()));
}

#[test]
#[ignore = "scripts/check-platforms runs it"]
fn matrix_with_fxc() {
    compile_all(Compiler::Fxc, &fxc_pipelines(all_sources()));
}
