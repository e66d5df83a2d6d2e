//! What each quality searches.

use crate::{
    Quality,
    codec::{Constant, Variant},
};

#[derive(Clone, Copy, Debug)]
pub(super) struct Preset {
    /// 1 keeps only alpha apart in modes 4 and 5, and 4 tries every channel.
    pub rotations: i32,
    /// The two-subset partitions that get an estimate: all 64, or up to 8 from the shortlist.
    pub two_subset_partitions: i32,
    /// The same for three subsets: all 64, up to 8 from the prefilter, or none.
    pub three_subset_partitions: i32,
    /// The most candidates that are fitted.
    pub candidates: i32,
    /// A candidate is fitted if this many 16ths of its estimate beat the best true error.
    pub trust: i32,
    /// The power method runs 2 to this power iterations.
    pub squarings: i32,
    /// How many low endpoints each setting of the p-bits tries.
    pub roundings: i32,
    /// Whether a texel also tries the index beside the nearest.
    pub exact_indices: bool,
    /// The iterations of least squares in every fit.
    pub iterations: i32,
    /// The best few by true error, at most 4, each get `anneal` steps of annealing.
    pub finalists: i32,
    pub anneal: i32,
}

const REALTIME: Preset = Preset {
    rotations: 1,
    two_subset_partitions: 1,
    three_subset_partitions: 0,
    candidates: 1,
    trust: 12,
    squarings: 1,
    roundings: 1,
    exact_indices: false,
    iterations: 1,
    finalists: 1,
    anneal: 0,
};

const FAST: Preset =
    Preset { rotations: 4, two_subset_partitions: 8, candidates: 3, anneal: 6, ..REALTIME };

const BALANCED: Preset = Preset {
    two_subset_partitions: 64,
    three_subset_partitions: 8,
    candidates: 4,
    exact_indices: true,
    anneal: 12,
    ..FAST
};

const BEST: Preset = Preset {
    three_subset_partitions: 64,
    candidates: 16,
    trust: 8,
    squarings: 2,
    roundings: 2,
    iterations: 2,
    finalists: 4,
    anneal: 48,
    ..BALANCED
};

impl Preset {
    pub(super) fn of(variant: &Variant) -> Self {
        let preset = match variant.quality {
            Quality::Instant | Quality::Realtime => REALTIME,
            Quality::Fast => FAST,
            Quality::Balanced => BALANCED,
            Quality::Best => BEST,
        };
        Self { anneal: variant.anneal.map_or(preset.anneal, u32::cast_signed), ..preset }
    }

    pub(super) fn shortlists(&self) -> bool {
        self.two_subset_partitions < 64
    }

    pub(super) fn prefilters(&self) -> bool {
        (1..64).contains(&self.three_subset_partitions)
    }

    /// Roughly the operations per block.
    pub(super) fn cost(&self) -> u32 {
        let step = 1_500 + 500 * self.roundings + 700 * i32::from(self.exact_indices);
        let fit = |steps: i32| 2 * (1_500 + steps * step);
        let ranking = self.two_subset_partitions * 1_400
            + self.three_subset_partitions * 1_200
            + self.three_subset_partitions.min(1) * 64 * 200;
        let winner = i32::from(self.candidates > 1 || self.anneal > 0)
            * self.finalists
            * fit(self.iterations + self.anneal);
        (3_000 + ranking + self.candidates * fit(self.iterations) + winner).cast_unsigned()
    }

    pub(super) fn constants(&self) -> Vec<(&'static str, Constant)> {
        let prefiltered = if self.prefilters() { self.three_subset_partitions } else { 0 };
        let numbers = [
            ("ROTATIONS", self.rotations),
            ("TWO_SUBSET_PARTITIONS", self.two_subset_partitions),
            ("THREE_SUBSET_PARTITIONS", self.three_subset_partitions),
            ("CANDIDATES", self.candidates),
            ("RANKED", self.candidates.max(prefiltered)),
            ("TRUST", self.trust),
            ("SQUARINGS", self.squarings),
            ("ROUNDINGS", self.roundings),
            ("ITERATIONS", self.iterations),
            ("FINALISTS", self.finalists),
            ("ANNEAL_STEPS", self.anneal),
        ];
        let switches = [
            ("SHORTLISTS", self.shortlists()),
            ("THREE_SUBSETS", self.three_subset_partitions > 0),
            ("PREFILTERS", self.prefilters()),
            ("ONE_CANDIDATE", self.candidates == 1),
            ("EXACT_INDICES", self.exact_indices),
            ("ANNEALS", self.anneal > 0),
            ("ITERATES", self.iterations > 1 || self.anneal > 0),
        ];
        let numbers = numbers.map(|(name, value)| (name, Constant::Int(value)));
        [&numbers[..], &switches.map(|(name, value)| (name, Constant::Bool(value)))].concat()
    }
}
