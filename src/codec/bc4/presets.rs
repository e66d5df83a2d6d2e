//! What each quality searches.

use crate::{Quality, codec::Constant};

/// How far inside the ramp's end a start puts the outermost value, in 16ths of a step. A preset
/// takes the first few, so later entries fill the gaps between earlier ones. From 8 on, the
/// endpoint itself goes unused, which suits values that bunch.
pub(super) const LADDER: [i32; 12] = [-2, 4, -6, 14, 1, 9, 19, -4, 26, 6, 34, 48];

/// A texel that is this near an end of the scale, in 64ths of the block's extent, may go there.
pub(super) const MARGIN_SHARES: [i32; 6] = [0, 2, 4, 7, 11, 16];

#[derive(Clone, Copy, Debug)]
pub(super) struct Preset {
    /// How much of the ladder the starts of seven steps use, for each end. 0 is no search at all.
    pub seven_side: i32,
    /// The same for five steps. At most 7: see `NO_MEMBER`.
    pub five_side: i32,
    /// How many margins five steps try.
    pub margins: i32,
    /// How often the endpoints move to their best neighbours.
    pub nudges: i32,
    /// Roughly the operations per channel of a block.
    pub cost: u32,
}

impl Preset {
    pub(super) const fn of(quality: Quality) -> Self {
        match quality {
            Quality::Realtime => {
                Self { seven_side: 0, five_side: 0, margins: 0, nudges: 0, cost: 500 }
            }
            Quality::Fast => {
                Self { seven_side: 2, five_side: 1, margins: 1, nudges: 0, cost: 2_000 }
            }
            Quality::Balanced => {
                Self { seven_side: 4, five_side: 2, margins: 3, nudges: 0, cost: 7_000 }
            }
            Quality::Best => {
                Self { seven_side: 12, five_side: 7, margins: 6, nudges: 2, cost: 90_000 }
            }
        }
    }

    pub(super) fn constants(&self) -> [(&'static str, Constant); 6] {
        [
            ("LADDER", Constant::Ints(&LADDER)),
            ("MARGIN_SHARES", Constant::Ints(&MARGIN_SHARES)),
            ("SEVEN_SIDE", Constant::Int(self.seven_side)),
            ("FIVE_SIDE", Constant::Int(self.five_side)),
            ("MARGINS", Constant::Int(self.margins)),
            ("NUDGES", Constant::Int(self.nudges)),
        ]
    }
}
