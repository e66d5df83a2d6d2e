//! For this project's own tests and benchmarks. Nothing here is a promise to users.

use crate::{Encoder, cpu::Cpu, simd::Width};

/// A CPU encoder for each set of vector instructions that this processor has, narrowest first.
/// In a debug build the first checks every operation for overflow.
pub fn cpu_encoders() -> Vec<Encoder> {
    Width::all().into_iter().map(|width| Encoder::on_cpu(Cpu::with_width(width))).collect()
}

/// A compute shader whose entry point is `main`.
#[cfg(feature = "gpu")]
#[derive(Clone, Debug)]
pub struct Shader {
    /// The format, preset, pass, lanes and source.
    pub name: String,
    /// The whole module.
    pub wgsl: String,
}

/// Every shader that a hardware adapter would get for `settings`, from every kind of source.
#[cfg(feature = "gpu")]
pub fn shaders(settings: &crate::Settings) -> Vec<Shader> {
    use crate::gpu::{Recipe, SourceKind};
    let shaders = SourceKind::ALL
        .into_iter()
        .flat_map(|source| Recipe::new(settings, source, false).shaders());
    shaders.map(|shader| Shader { name: shader.name, wgsl: shader.wgsl }).collect()
}
