//! What each quality searches.

use super::tables::Tables;
use crate::Quality;

/// How many partitionings of one kind reach each step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shortlist {
    /// At most 32 patterns that match best, or the first channels from alpha down.
    pub length: i32,
    /// The best of those by their lines, which have their block modes ranked.
    pub analyzed: i32,
}

/// How a candidate is fitted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// 0, 1 or 4 iterations of trying where the ends of the weights' quant level should lie.
    pub inset_iterations: i32,
    /// The most iterations of weights and then endpoints. They stop once one gains nothing.
    pub iterations: i32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Preset {
    /// For a dual plane, then for two, three and four partitions.
    pub shortlists: [Shortlist; 4],
    /// How many block modes are ranked for every 16 texels: for one partition, for a dual plane, and
    /// for several partitions.
    pub modes: [i32; 3],
    /// The power method runs 2 to this power iterations.
    pub squarings: i32,
    /// Sweeps of least squares before a grid's weights are first quantised.
    pub sweeps: i32,
    /// The most candidates that are fitted, and how.
    pub candidates: i32,
    pub first_fit: Effort,
    /// The best of those by true error are fitted again.
    pub finalists: i32,
    pub final_fit: Effort,
    /// Whether the shader trades scalar registers for vector ones; see `shaders/drivers/indices.wesl`.
    pub reloads: bool,
}

const NONE: Shortlist = Shortlist { length: 0, analyzed: 0 };

const REALTIME: Preset = Preset {
    shortlists: [Shortlist { length: 1, analyzed: 1 }, NONE, NONE, NONE],
    modes: [5, 2, 0],
    squarings: 1,
    sweeps: 1,
    candidates: 1,
    first_fit: Effort { inset_iterations: 0, iterations: 1 },
    finalists: 0,
    final_fit: Effort { inset_iterations: 0, iterations: 1 },
    reloads: true,
};

const FAST: Preset = Preset {
    shortlists: [
        Shortlist { length: 4, analyzed: 1 },
        Shortlist { length: 4, analyzed: 1 },
        NONE,
        NONE,
    ],
    modes: [48, 24, 24],
    first_fit: Effort { inset_iterations: 1, iterations: 2 },
    reloads: false,
    ..REALTIME
};

const BALANCED: Preset = Preset {
    shortlists: [
        Shortlist { length: 4, analyzed: 1 },
        Shortlist { length: 8, analyzed: 1 },
        Shortlist { length: 4, analyzed: 1 },
        NONE,
    ],
    modes: [64, 24, 24],
    candidates: 3,
    ..FAST
};

const BEST: Preset = Preset {
    shortlists: [
        Shortlist { length: 4, analyzed: 2 },
        Shortlist { length: 32, analyzed: 3 },
        Shortlist { length: 16, analyzed: 2 },
        Shortlist { length: 8, analyzed: 1 },
    ],
    modes: [256; 3],
    squarings: 2,
    sweeps: 2,
    candidates: 16,
    first_fit: Effort { inset_iterations: 1, iterations: 1 },
    finalists: 4,
    final_fit: Effort { inset_iterations: 4, iterations: 4 },
    reloads: false,
};

impl Preset {
    pub(super) fn of(quality: Quality, hdr: bool) -> Self {
        match quality {
            // HDR endpoints need more bits, and the modes that leave those come later in the lists.
            Quality::Instant | Quality::Realtime if hdr => Self { modes: FAST.modes, ..REALTIME },
            Quality::Instant | Quality::Realtime => REALTIME,
            Quality::Fast => FAST,
            Quality::Balanced => BALANCED,
            Quality::Best => BEST,
        }
    }

    /// How many of one of the three lists of block modes are ranked.
    pub(super) fn mode_count(&self, tables: &Tables, list: usize) -> i32 {
        let starts = &tables.modes.starts[list..];
        (self.modes[list] * tables.texels / 16).min(starts[1] - starts[0])
    }

    /// Whether any block mode that is ranked has fewer weights than texels.
    pub(super) fn is_decimated(&self, tables: &Tables) -> bool {
        (0..3).any(|list| {
            let first = tables.modes.starts[list];
            let mut modes = first..first + self.mode_count(tables, list);
            modes.any(|mode| tables.mode_summary(mode).measured_share() < 256)
        })
    }

    pub(super) fn max_partitions(&self) -> i32 {
        1 + self.shortlists[1..].iter().filter(|list| list.length > 0).count() as i32
    }

    pub(super) fn longest_shortlist(&self) -> i32 {
        self.shortlists.iter().fold(1, |most, list| most.max(list.length))
    }

    /// One partition has one to four pairs of endpoint values. Several have at most seven totals: two
    /// have two to eight pairs, and three have three to nine.
    pub(super) fn format_choices(&self) -> i32 {
        if self.max_partitions() == 1 { 4 } else { 7 }
    }
}
