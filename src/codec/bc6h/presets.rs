//! What each quality searches.

use crate::{Quality, codec::Constant};

#[derive(Clone, Copy, Debug)]
pub(super) struct Preset {
    /// How many of the 32 partitions are fitted. With none, only the one-region modes are used.
    pub partitions: i32,
    /// The power method runs 2 to this power iterations.
    pub squarings: i32,
    /// Rounds of least squares for every fit.
    pub refits: i32,
    /// Steps of the random search, for one region and for the best partition.
    pub search_steps: i32,
}

impl Preset {
    pub(super) fn of(quality: Quality) -> Self {
        match quality {
            Quality::Realtime => Self { partitions: 0, squarings: 1, refits: 1, search_steps: 0 },
            Quality::Fast => Self { partitions: 1, squarings: 1, refits: 2, search_steps: 0 },
            Quality::Balanced => Self { partitions: 3, squarings: 2, refits: 2, search_steps: 8 },
            Quality::Best => Self { partitions: 8, squarings: 2, refits: 3, search_steps: 64 },
        }
    }

    /// Roughly the operations per block.
    pub(super) fn cost(&self) -> u32 {
        let regions = |count: i32, steps: i32| count * (1_500 + 1_600 * (self.refits + steps));
        let partitioned = 30_000 + regions(2, 0) * self.partitions + regions(2, self.search_steps);
        (2_000 + regions(1, self.search_steps) + self.partitions.min(1) * partitioned)
            .cast_unsigned()
    }

    pub(super) fn constants(&self) -> [(&'static str, Constant); 5] {
        [
            ("PARTITIONS", Constant::Int(self.partitions)),
            ("RANKED", Constant::Int(self.partitions.max(1))),
            ("SQUARINGS", Constant::Int(self.squarings)),
            ("REFITS", Constant::Int(self.refits)),
            ("SEARCH_STEPS", Constant::Int(self.search_steps)),
        ]
    }
}
