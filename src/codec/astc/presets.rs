//! What each quality searches.

use super::tables::Tables;
use crate::Quality;

/// How many layouts of one kind reach each step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Family {
    /// These go into the sieve: at most 32 patterns that match best, or the first channels from alpha
    /// down.
    pub listed: i32,
    /// These come out of it, and have their modes ranked.
    pub predicted: i32,
}

/// How a candidate is fitted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// 0, 1 or 4 turns of trying where the weights' range should start and end.
    pub inset_turns: i32,
    /// The most rounds of weights and then endpoints. They stop once one gains nothing.
    pub rounds: i32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Preset {
    /// Second planes, then two, three and four parts.
    pub families: [Family; 4],
    /// How many block modes are ranked for every 16 texels: for a whole block, for two planes, and
    /// for several parts.
    pub modes: [i32; 3],
    /// The power method runs 2 to this power iterations.
    pub squarings: i32,
    /// Sweeps of least squares before a grid's weights are first rounded.
    pub sweeps: i32,
    /// The most candidates that are fitted, and how.
    pub candidates: i32,
    pub heat: Effort,
    /// The best of those by true error are fitted again.
    pub finalists: i32,
    pub last: Effort,
}

const NONE: Family = Family { listed: 0, predicted: 0 };

const REALTIME: Preset = Preset {
    families: [Family { listed: 1, predicted: 1 }, NONE, NONE, NONE],
    modes: [5, 2, 0],
    squarings: 1,
    sweeps: 1,
    candidates: 1,
    heat: Effort { inset_turns: 0, rounds: 1 },
    finalists: 0,
    last: Effort { inset_turns: 0, rounds: 1 },
};

const FAST: Preset = Preset {
    families: [Family { listed: 4, predicted: 1 }, Family { listed: 4, predicted: 1 }, NONE, NONE],
    modes: [48, 24, 24],
    heat: Effort { inset_turns: 1, rounds: 2 },
    ..REALTIME
};

const BALANCED: Preset = Preset {
    families: [
        Family { listed: 4, predicted: 1 },
        Family { listed: 8, predicted: 1 },
        Family { listed: 4, predicted: 1 },
        NONE,
    ],
    modes: [64, 24, 24],
    candidates: 3,
    ..FAST
};

const BEST: Preset = Preset {
    families: [
        Family { listed: 4, predicted: 2 },
        Family { listed: 32, predicted: 3 },
        Family { listed: 16, predicted: 2 },
        Family { listed: 8, predicted: 1 },
    ],
    modes: [256; 3],
    squarings: 2,
    sweeps: 2,
    candidates: 16,
    heat: Effort { inset_turns: 1, rounds: 1 },
    finalists: 4,
    last: Effort { inset_turns: 4, rounds: 4 },
};

impl Preset {
    pub(super) fn of(quality: Quality, hdr: bool) -> Self {
        match quality {
            // HDR endpoints need more bits, and the modes that leave those come later in the lists.
            Quality::Realtime if hdr => Self { modes: FAST.modes, ..REALTIME },
            Quality::Realtime => REALTIME,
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

    /// Whether every mode that is ranked has a weight for each texel.
    pub(super) fn has_full_grids(&self, tables: &Tables) -> bool {
        (0..3).all(|list| {
            let first = tables.modes.starts[list];
            let mut modes = first..first + self.mode_count(tables, list);
            modes.all(|mode| tables.word(tables.modes.rows + 2 * mode + 1) >> 28 & 15 == 15)
        })
    }

    pub(super) fn most_parts(&self) -> i32 {
        1 + self.families[1..].iter().filter(|family| family.listed > 0).count() as i32
    }
}
