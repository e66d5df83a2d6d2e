//! What a compiled pipeline occupies, and the limits on that.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use blockfit::Quality;
use serde::Serialize;

/// Fewer registers let more waves share a SIMD, which hides the latency of memory.
fn vgpr_limit(quality: Quality) -> u64 {
    if quality == Quality::Realtime { 64 } else { 128 }
}

#[derive(Serialize)]
pub struct Usage {
    name: String,
    vgprs: u64,
    sgprs: u64,
    /// Vector and scalar registers together.
    spills: u64,
    scratch_bytes: u64,
    workgroup_bytes: u64,
    instructions: u64,
    waves_per_simd: u64,
    pub broken_limits: Vec<String>,
    /// Everything that the driver reports, under its own names.
    statistics: BTreeMap<String, u64>,
}

impl Usage {
    pub fn new(name: &str, quality: Quality, statistics: BTreeMap<String, u64>) -> Result<Self> {
        let get = |key: &str| {
            statistics.get(key).copied().with_context(|| format!("the driver reports no `{key}`"))
        };
        let (vgprs, scratch_bytes) = (get("VGPRs")?, get("Scratch size")?);
        let spills = get("Spilled VGPRs")? + get("Spilled SGPRs")?;
        let limits = [
            ("VGPRs", vgprs, vgpr_limit(quality)),
            ("spills", spills, 0),
            ("scratch", scratch_bytes, 0),
        ];
        let broken = limits.into_iter().filter(|(_, used, limit)| used > limit);
        Ok(Self {
            name: name.to_owned(),
            vgprs,
            sgprs: get("SGPRs")?,
            spills,
            scratch_bytes,
            workgroup_bytes: get("LDS size")?,
            instructions: get("Instructions")?,
            waves_per_simd: get("Subgroups per SIMD")?,
            broken_limits: broken.map(|(what, _, limit)| format!("{what} over {limit}")).collect(),
            statistics,
        })
    }

    fn columns(&self) -> [(&'static str, u64); 7] {
        [
            ("VGPRs", self.vgprs),
            ("SGPRs", self.sgprs),
            ("spills", self.spills),
            ("scratch B", self.scratch_bytes),
            ("workgroup B", self.workgroup_bytes),
            ("instructions", self.instructions),
            ("waves/SIMD", self.waves_per_simd),
        ]
    }
}

pub fn print_table(usages: &[Usage]) {
    let Some(first) = usages.first() else { return };
    let width = usages.iter().map(|usage| usage.name.len()).fold("pipeline".len(), usize::max);
    let titles = first.columns().map(|(title, _)| title);
    println!("{:width$}  {}  limits", "pipeline", titles.join("  "));
    for usage in usages {
        let cells = usage.columns().map(|(title, value)| format!("{value:>0$}", title.len()));
        let verdict = match usage.broken_limits.as_slice() {
            [] => "met".to_owned(),
            broken => format!("BROKEN: {}", broken.join(", ")),
        };
        println!("{:width$}  {}  {verdict}", usage.name, cells.join("  "));
    }
}
