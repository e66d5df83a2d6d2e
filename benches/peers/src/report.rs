//! The result of a run, as JSON or as tables.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use crate::{
    contender::cores,
    gpu::Adapter,
    measure::Figures,
    verdict::{Outcome, Verdict},
};

#[derive(Serialize)]
pub struct Report {
    pub adapter: Option<Adapter>,
    pub cores: usize,
    pub rounds: usize,
    pub suites: Vec<SuiteReport>,
    pub startup: Vec<Verdict>,
}

#[derive(Serialize)]
pub struct SuiteReport {
    pub format: String,
    pub set: &'static str,
    pub images: usize,
    pub figures: Vec<Figures>,
    pub verdicts: Vec<Verdict>,
    /// The cargo features that would add peers for this format.
    pub features_off: Vec<&'static str>,
}

impl Report {
    pub fn new(rounds: usize) -> Self {
        Self { adapter: None, cores: cores(), rounds, suites: Vec::new(), startup: Vec::new() }
    }

    pub fn has_miss(&self) -> bool {
        let mut verdicts = self.suites.iter().flat_map(|s| &s.verdicts).chain(&self.startup);
        verdicts.any(|verdict| verdict.outcome == Outcome::Missed)
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "Cores: {}. Timed rounds: {}.", self.cores, self.rounds)?;
        if let Some(Adapter { name, backend, driver, software }) = &self.adapter {
            writeln!(f, "Adapter: {name} ({backend}, {driver}).")?;
            if *software {
                writeln!(f, "This is a SOFTWARE driver: its figures are a CPU's, not a GPU's.")?;
            }
        }
        self.suites.iter().try_for_each(|suite| write!(f, "\n{suite}"))?;
        if !self.startup.is_empty() {
            writeln!(f, "\nFirst 64×64 result in a fresh process, Mesa's shader cache off")?;
            write_verdicts(f, &self.startup, "at most")?;
        }
        Ok(())
    }
}

impl Display for SuiteReport {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} on {} (images: {})", self.format, self.set, self.images)?;
        writeln!(f, "  {:<30}{:<8}{:>8}{:>10}", "encoder", "path", "dB", "Mpx/s")?;
        for Figures { name, path, psnr, mpx_per_second, .. } in &self.figures {
            writeln!(f, "  {name:<30}{path:<8}{psnr:>8.3}{:>10}", figure(*mpx_per_second, 2))?;
        }
        if !self.features_off.is_empty() {
            writeln!(f, "  More peers: --features {}", self.features_off.join(","))?;
        }
        if !self.verdicts.is_empty() {
            writeln!(f)?;
        }
        write_verdicts(f, &self.verdicts, "at least")
    }
}

fn write_verdicts(f: &mut Formatter<'_>, verdicts: &[Verdict], bound: &str) -> fmt::Result {
    for Verdict { subject, measured, target, unit, outcome, note } in verdicts {
        let outcome = match outcome {
            Outcome::Met => "met",
            Outcome::Missed => "MISSED",
            Outcome::NotJudged => "not judged",
        };
        let measured = figure(*measured, 3);
        let line = format!(
            "  {subject:<16}{measured:>8} {unit:<3} {bound} {target:>5.2}  {outcome:<11} {note}"
        );
        writeln!(f, "{}", line.trim_end())?;
    }
    Ok(())
}

fn figure(value: Option<f64>, decimals: usize) -> String {
    value.map_or_else(|| "-".to_owned(), |value| format!("{value:.decimals$}"))
}
