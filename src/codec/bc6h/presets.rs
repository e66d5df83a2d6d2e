//! What each quality searches.

use super::modes::TWO_SUBSET_MODES;
use crate::{Quality, codec::Constant};

#[derive(Clone, Copy, Debug)]
pub(super) struct Preset {
    /// How many of the 32 partitions are fitted. With none, only the one-subset modes are used.
    pub partitions: i32,
    /// The power method runs 2 to this power iterations.
    pub squarings: i32,
    /// How often every fit assigns its indices, each time after least squares. With 0, those of the
    /// range fit stay.
    pub iterations: i32,
    /// Steps of the random search, for one subset and for the best partition.
    pub search_steps: i32,
}

impl Preset {
    pub(super) fn of(quality: Quality) -> Self {
        match quality {
            Quality::Instant => {
                Self { partitions: 0, squarings: 1, iterations: 0, search_steps: 0 }
            }
            Quality::Realtime => {
                Self { partitions: 0, squarings: 1, iterations: 1, search_steps: 0 }
            }
            Quality::Fast => Self { partitions: 1, squarings: 1, iterations: 2, search_steps: 0 },
            Quality::Balanced => {
                Self { partitions: 3, squarings: 2, iterations: 2, search_steps: 8 }
            }
            Quality::Best => Self { partitions: 8, squarings: 2, iterations: 3, search_steps: 64 },
        }
    }

    /// Roughly the operations per block.
    pub(super) fn cost(&self) -> u32 {
        let subsets = |count: i32, steps: i32| count * (1_500 + 1_600 * (self.iterations + steps));
        let partitioned = 30_000 + subsets(2, 0) * self.partitions + subsets(2, self.search_steps);
        (2_000 + subsets(1, self.search_steps) + self.partitions.min(1) * partitioned)
            .cast_unsigned()
    }

    pub(super) fn constants(&self) -> [(&'static str, Constant); 9] {
        [
            ("PARTITIONS", Constant::Int(self.partitions)),
            ("RANKED", Constant::Int(self.partitions.max(1))),
            ("SQUARINGS", Constant::Int(self.squarings)),
            ("ITERATIONS", Constant::Int(self.iterations)),
            ("SEARCH_STEPS", Constant::Int(self.search_steps)),
            ("PARTITIONED", Constant::Bool(self.partitions > 0)),
            ("SEARCHES", Constant::Bool(self.search_steps > 0)),
            ("ASSIGNS", Constant::Bool(self.iterations > 0)),
            (
                "FIRST_MODE",
                Constant::Int(if self.partitions > 0 { 0 } else { TWO_SUBSET_MODES as i32 }),
            ),
        ]
    }
}
