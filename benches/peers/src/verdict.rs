//! Compares figures with targets. A target whose evidence was filtered out is never called met.

use blockfit::Quality;
use serde::Serialize;

use crate::{
    contender::Path,
    measure::Figures,
    targets::{self, Against, Suite},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Met,
    Missed,
    NotJudged,
}

impl Outcome {
    pub fn of(is_met: bool) -> Self {
        if is_met { Self::Met } else { Self::Missed }
    }
}

#[derive(Serialize)]
pub struct Verdict {
    pub subject: String,
    pub measured: Option<f64>,
    pub target: f64,
    pub unit: &'static str,
    pub outcome: Outcome,
    /// What a ratio is against, or why there is no judgement.
    pub note: String,
}

/// How much of the full benchmark a run covered.
#[derive(Clone, Copy)]
pub struct Coverage {
    pub whole_set: bool,
    pub all_cpu_peers: bool,
}

pub fn judge(suite: &Suite, all: &[Figures], coverage: Coverage) -> Vec<Verdict> {
    let floors = Quality::ALL.iter().filter_map(|&q| judge_psnr(suite, q, all, coverage));
    let ratios = all.iter().filter_map(|ours| judge_speed(suite, ours, all, coverage));
    floors.chain(ratios).collect()
}

fn judge_psnr(
    suite: &Suite,
    quality: Quality,
    all: &[Figures],
    coverage: Coverage,
) -> Option<Verdict> {
    let psnr = all.iter().find(|figures| figures.quality == Some(quality))?.psnr;
    let target = suite.floor(quality)?;
    let (outcome, note) = if coverage.whole_set {
        (Outcome::of(psnr >= target), "")
    } else {
        (Outcome::NotJudged, "the floor is for the whole set")
    };
    let subject = format!("{quality} PSNR");
    Some(Verdict { subject, measured: Some(psnr), target, unit: "dB", outcome, note: note.into() })
}

fn judge_speed(
    suite: &Suite,
    ours: &Figures,
    all: &[Figures],
    coverage: Coverage,
) -> Option<Verdict> {
    let (quality, speed) = (ours.quality?, ours.mpx_per_second?);
    let goal = targets::speed(&suite.format, quality, ours.path)?;
    let rival = rival(goal.against, ours, all);
    let measured = rival.and_then(|rival| Some(speed / rival.mpx_per_second?));
    let mut outcome = measured.map_or(Outcome::NotJudged, |ratio| Outcome::of(ratio >= goal.ratio));
    let mut note = match (rival, goal.against) {
        (Some(rival), _) => format!("against {} on {}", rival.name, rival.path),
        (None, Against::Peer(name)) => format!("{name} did not run"),
        (None, Against::OneThread) => format!("{} did not run", Path::Cpu1),
        (None, Against::FastestAsGood) => "no peer reaches this PSNR".to_owned(),
    };
    if matches!(goal.against, Against::FastestAsGood) && !coverage.all_cpu_peers {
        note += "; some peers did not run";
        if outcome == Outcome::Met {
            outcome = Outcome::NotJudged;
        }
    }
    let subject = format!("{quality} {}", ours.path);
    Some(Verdict { subject, measured, target: goal.ratio, unit: "×", outcome, note })
}

fn rival<'a>(against: Against, ours: &Figures, all: &'a [Figures]) -> Option<&'a Figures> {
    let speed = |figures: &Figures| figures.mpx_per_second.unwrap_or_default();
    let mut one_thread = all.iter().filter(|figures| figures.path == Path::Cpu1);
    match against {
        Against::Peer(name) => all.iter().find(|figures| figures.name == name),
        Against::OneThread => one_thread.find(|figures| figures.quality == ours.quality),
        Against::FastestAsGood => one_thread
            .filter(|figures| figures.quality.is_none() && figures.psnr >= ours.psnr)
            .max_by(|a, b| speed(a).total_cmp(&speed(b))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FULL: Coverage = Coverage { whole_set: true, all_cpu_peers: true };

    fn figures(name: &str, psnr: f64, speed: f64) -> Figures {
        Figures {
            name: name.to_owned(),
            path: Path::Cpu1,
            quality: name.parse().ok(),
            psnr,
            mpx_per_second: Some(speed),
            psnr_by_image: Default::default(),
        }
    }

    /// The PSNR and speed outcomes of BC1 on Kodak.
    fn outcomes(all: &[Figures], coverage: Coverage) -> Vec<Outcome> {
        judge(&targets::SUITES[0], all, coverage).iter().map(|verdict| verdict.outcome).collect()
    }

    #[test]
    fn the_rival_is_the_fastest_peer_that_is_as_good() {
        let mut all = vec![
            figures("fast", 36.4, 30.0),
            figures("quick but worse", 36.2, 300.0),
            figures("slow", 36.5, 1.0),
        ];
        assert_eq!(outcomes(&all, FULL), [Outcome::Met, Outcome::Met]);
        all.push(figures("quick and as good", 36.4, 21.0));
        assert_eq!(outcomes(&all, FULL), [Outcome::Met, Outcome::Missed]);
    }

    #[test]
    fn a_filtered_run_meets_nothing() {
        let all = [figures("fast", 40.0, 20.0), figures("slow", 41.0, 1.0)];
        let partial = Coverage { whole_set: false, all_cpu_peers: false };
        assert_eq!(outcomes(&all, partial), [Outcome::NotJudged; 2]);
    }

    #[test]
    fn a_floor_is_not_rounded_and_an_absent_peer_is_not_beaten() {
        let all = [figures("realtime", 36.079, 500.0)];
        assert_eq!(outcomes(&all, FULL), [Outcome::Missed, Outcome::NotJudged]);
    }
}
