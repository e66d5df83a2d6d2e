//! What each quality searches.

use crate::{
    Quality,
    codec::{Constant, Variant},
};

/// How many partitions reach each step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Partitions {
    /// All 64, or up to 8 from the shortlist, which has two-subset partitions only.
    pub listed: i32,
    /// If this is fewer than are listed, and then at most 8, the sieve chooses them.
    pub predicted: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sieve {
    Scatter,
    Boxes,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Preset {
    /// A bit for each mode.
    pub(super) modes: i32,
    /// 1 keeps only alpha apart in modes 4 and 5, and 4 tries every channel.
    pub(super) rotations: i32,
    pub(super) early_decision: bool,
    pub(super) two_subsets: Partitions,
    pub(super) three_subsets: Partitions,
    pub(super) sieve: Sieve,
    /// The most candidates that are fitted.
    pub(super) candidates: i32,
    /// A candidate is fitted if this many 16ths of its prediction beat the best true error.
    pub(super) trust: i32,
    /// The power method runs 2 to this power iterations.
    pub(super) squarings: i32,
    /// How many low endpoints each setting of the p-bits tries.
    pub(super) roundings: i32,
    pub(super) exact_indices: bool,
    /// Rounds of least squares for every candidate.
    pub(super) refits: i32,
    /// The best few by true error, at most 4, each get these steps of annealing.
    pub(super) finalists: i32,
    pub(super) anneal: i32,
}

const ALL: Partitions = Partitions { listed: 64, predicted: 64 };
const SIEVED: Partitions = Partitions { listed: 64, predicted: 8 };

const REALTIME: Preset = Preset {
    modes: 0b1111_1010,
    rotations: 1,
    early_decision: false,
    two_subsets: Partitions { listed: 1, predicted: 1 },
    three_subsets: ALL,
    sieve: Sieve::Scatter,
    candidates: 1,
    trust: 12,
    squarings: 1,
    roundings: 1,
    exact_indices: false,
    refits: 1,
    finalists: 1,
    anneal: 0,
};

const FAST: Preset = Preset {
    rotations: 4,
    two_subsets: Partitions { listed: 8, predicted: 8 },
    candidates: 3,
    anneal: 6,
    ..REALTIME
};

const BALANCED: Preset = Preset {
    modes: 0xff,
    two_subsets: ALL,
    three_subsets: SIEVED,
    candidates: 4,
    exact_indices: true,
    anneal: 12,
    ..FAST
};

const BEST: Preset = Preset {
    three_subsets: ALL,
    candidates: 16,
    trust: 8,
    squarings: 2,
    roundings: 2,
    refits: 2,
    finalists: 4,
    anneal: 48,
    ..BALANCED
};

/// A search with no short cut and no annealing, which the studies each change in one way.
const PLAIN: Preset = Preset { three_subsets: ALL, anneal: 0, ..BALANCED };

/// For measuring what each heuristic gains and costs.
pub(crate) const STUDIES: [(&str, Preset); 11] = [
    ("none", PLAIN),
    ("early mode decision", Preset { early_decision: true, ..PLAIN }),
    ("shortlist of 8 two-subset partitions", Preset { two_subsets: FAST.two_subsets, ..PLAIN }),
    ("Calinski-Harabasz sieve, two subsets", Preset { two_subsets: SIEVED, ..PLAIN }),
    ("Calinski-Harabasz sieve, three subsets", Preset { three_subsets: SIEVED, ..PLAIN }),
    (
        "bounding-box sieve",
        Preset { two_subsets: SIEVED, three_subsets: SIEVED, sieve: Sieve::Boxes, ..PLAIN },
    ),
    ("no three-subset modes", Preset { modes: FAST.modes, ..PLAIN }),
    ("fit 1 candidate", Preset { candidates: 1, ..PLAIN }),
    ("fit 32 candidates", Preset { candidates: 32, trust: 0, ..PLAIN }),
    ("anneal 12 steps", Preset { anneal: 12, ..PLAIN }),
    ("anneal 256 steps", Preset { anneal: 256, ..PLAIN }),
];

impl Preset {
    pub(super) fn of(variant: &Variant) -> Self {
        let preset = match (variant.study, variant.quality) {
            (Some(study), _) => STUDIES[study].1,
            (_, Quality::Realtime) => REALTIME,
            (_, Quality::Fast) => FAST,
            (_, Quality::Balanced) => BALANCED,
            (_, Quality::Best) => BEST,
        };
        Self { anneal: variant.anneal.map_or(preset.anneal, u32::cast_signed), ..preset }
    }

    /// Roughly the operations per block.
    pub(super) fn cost(&self) -> u32 {
        let step = 1_500 + 500 * self.roundings + 700 * i32::from(self.exact_indices);
        let fit = |steps: i32| 2 * (1_500 + steps * step);
        let ranking = |mask, plan: Partitions| {
            i32::from(self.modes & mask != 0) * (plan.listed * 200 + plan.predicted * 1_200)
        };
        let winner = i32::from(self.candidates > 1 || self.anneal > 0)
            * self.finalists
            * fit(self.refits + self.anneal);
        let fits = self.candidates * fit(self.refits) + winner;
        (3_000 + ranking(0b1000_1010, self.two_subsets) + ranking(0b101, self.three_subsets) + fits)
            .cast_unsigned()
    }

    pub(super) fn constants(&self) -> Vec<(&'static str, Constant)> {
        let sieved =
            |plan: Partitions| if plan.predicted < plan.listed { plan.predicted } else { 0 };
        let numbers = [
            ("MODES", self.modes),
            ("ROTATIONS", self.rotations),
            ("TWO_SUBSETS_LISTED", self.two_subsets.listed),
            ("TWO_SUBSETS_PREDICTED", self.two_subsets.predicted),
            ("THREE_SUBSETS_LISTED", self.three_subsets.listed),
            ("THREE_SUBSETS_PREDICTED", self.three_subsets.predicted),
            ("CANDIDATES", self.candidates),
            (
                "RANKED",
                self.candidates.max(sieved(self.two_subsets)).max(sieved(self.three_subsets)),
            ),
            ("TRUST", self.trust),
            ("SQUARINGS", self.squarings),
            ("ROUNDINGS", self.roundings),
            ("REFITS", self.refits),
            ("FINALISTS", self.finalists),
            ("ANNEAL", self.anneal),
        ];
        let switches = [
            ("EARLY_DECISION", self.early_decision),
            ("SIEVE_BY_BOXES", self.sieve == Sieve::Boxes),
            ("EXACT_INDICES", self.exact_indices),
            ("ANNEALS", self.anneal > 0),
        ];
        let numbers = numbers.map(|(name, value)| (name, Constant::Int(value)));
        [&numbers[..], &switches.map(|(name, value)| (name, Constant::Bool(value)))].concat()
    }
}
