//! What a compiled pipeline occupies and executes, and the limits on that.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use serde::Serialize;

use crate::{
    executed,
    isa::Program,
    limits::{Limits, MAX_MULTIPLY_PERCENT},
    vulkan::Compiled,
};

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
    /// The slots in the code, and those of them that quarter-rate multiplies take.
    code_slots: u64,
    multiply_slots: u64,
    /// The slots that all the lanes of a block execute. With open loops, that is a lower bound.
    block_slots: Option<u64>,
    open_loops: usize,
    pub broken_limits: Vec<String>,
    /// Everything that the driver reports, under its own names.
    statistics: BTreeMap<String, u64>,
}

impl Usage {
    pub fn new(name: &str, limits: Limits, lanes: Option<u32>, compiled: Compiled) -> Result<Self> {
        let Compiled { statistics, isa } = compiled;
        let program = Program::parse(&isa).map_err(anyhow::Error::msg)?;
        let executed = lanes.map(|lanes| (executed::count(&program), u64::from(lanes)));
        let get = |key: &str| {
            statistics.get(key).copied().with_context(|| format!("the driver reports no `{key}`"))
        };
        let (vgprs, scratch_bytes) = (get("VGPRs")?, get("Scratch size")?);
        let spills = get("Spilled VGPRs")? + get("Spilled SGPRs")?;
        let (code_slots, multiply_slots) = (program.slots(), program.multiply_slots());
        let block_slots = executed.map(|(one, lanes)| one.slots * lanes);
        let open_loops = executed.map_or(0, |(one, _)| one.open_loops);
        let workgroup_bytes = get("LDS size")?;
        // A count that is only a lower bound cannot meet a limit.
        let counted = block_slots.filter(|_| open_loops == 0).unwrap_or(u64::MAX);
        let limits = [
            ("VGPRs", vgprs, limits.vgprs),
            ("slots", counted, limits.block_slots),
            ("workgroup bytes", workgroup_bytes, limits.workgroup_bytes),
            (
                "% multiplies",
                (100 * multiply_slots).div_ceil(code_slots.max(1)),
                MAX_MULTIPLY_PERCENT,
            ),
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
            workgroup_bytes,
            instructions: get("Instructions")?,
            waves_per_simd: get("Subgroups per SIMD")?,
            code_slots,
            multiply_slots,
            block_slots,
            open_loops,
            broken_limits: broken.map(|(what, _, limit)| format!("{what} over {limit}")).collect(),
            statistics,
        })
    }

    fn columns(&self) -> [(&'static str, String); 9] {
        let bound = if self.open_loops > 0 { ">= " } else { "" };
        let slots = self.block_slots.map_or(String::new(), |slots| format!("{bound}{slots}"));
        let share = 100.0 * self.multiply_slots as f64 / self.code_slots.max(1) as f64;
        [
            ("VGPRs", self.vgprs.to_string()),
            ("SGPRs", self.sgprs.to_string()),
            ("spills", self.spills.to_string()),
            ("scratch B", self.scratch_bytes.to_string()),
            ("workgroup B", self.workgroup_bytes.to_string()),
            ("instructions", self.instructions.to_string()),
            ("waves/SIMD", self.waves_per_simd.to_string()),
            ("slots/block", slots),
            ("multiplies", format!("{share:.0}%")),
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
