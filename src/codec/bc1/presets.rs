//! What each quality searches.

use crate::{Quality, codec::Constant};

/// How the endpoints are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Search {
    /// One clustering, from the range along the axis.
    Range,
    /// That clustering and its neighbours.
    Shortlist,
    /// Every clustering that keeps the order along the axis.
    Clusters,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Preset {
    pub search: Search,
    /// The power method runs 2 to this power iterations. The range fit has an axis of its own.
    pub squarings: i32,
    /// How often the cluster fit runs. Later iterations sort along the best line so far.
    pub cluster_iterations: i32,
    /// How often the endpoints move to their best neighbours.
    pub polish_iterations: i32,
    /// Roughly the operations per block.
    pub cost: u32,
}

impl Preset {
    pub(super) const fn of(quality: Quality) -> Self {
        use Search::{Clusters, Range, Shortlist};
        match quality {
            Quality::Instant | Quality::Realtime => Self {
                search: Range,
                squarings: 0,
                cluster_iterations: 0,
                polish_iterations: 0,
                cost: 1_000,
            },
            Quality::Fast => Self {
                search: Shortlist,
                squarings: 2,
                cluster_iterations: 0,
                polish_iterations: 1,
                cost: 7_000,
            },
            Quality::Balanced => Self {
                search: Clusters,
                squarings: 3,
                cluster_iterations: 1,
                polish_iterations: 0,
                cost: 120_000,
            },
            Quality::Best => Self {
                search: Clusters,
                squarings: 3,
                cluster_iterations: 3,
                polish_iterations: 2,
                cost: 370_000,
            },
        }
    }

    pub(super) fn constants(&self) -> [(&'static str, Constant); 6] {
        [
            ("SHORTLIST", Constant::Bool(self.search == Search::Shortlist)),
            ("CLUSTERS", Constant::Bool(self.search == Search::Clusters)),
            ("SQUARINGS", Constant::Int(self.squarings)),
            ("CLUSTER_ITERATIONS", Constant::Int(self.cluster_iterations)),
            ("POLISH_ITERATIONS", Constant::Int(self.polish_iterations)),
            ("POLISHES", Constant::Bool(self.polish_iterations > 0)),
        ]
    }
}
