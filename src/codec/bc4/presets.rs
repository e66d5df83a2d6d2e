//! What each quality searches.

use crate::{Quality, codec::Constant};

/// How far inside the ramp's end a start puts the outermost value, in 16ths of a step. A preset
/// takes the first few, so later entries fill the gaps between earlier ones. From 8 on, the
/// endpoint itself goes unused, which suits values that bunch. None may be under −7.
pub(super) const START_INSETS: [i32; 12] = [-2, 4, -6, 14, 1, 9, 19, -4, 26, 6, 34, 48];

/// A texel that is this near an end of the scale, in 64ths of the block's extent, may go there.
pub(super) const MARGIN_SHARES: [i32; 6] = [0, 2, 4, 7, 11, 16];

#[derive(Clone, Copy, Debug)]
pub(super) struct Preset {
    /// How many of the insets the starts of seven steps try at each end. 0 is no search at all.
    pub seven_step_insets: i32,
    /// The same for five steps. At most 7: see `NO_MEMBER`.
    pub five_step_insets: i32,
    /// How many margins five steps try.
    pub margins: i32,
    /// How often the endpoints move to their best neighbours.
    pub refinements: i32,
    /// Roughly the operations per channel of a block.
    pub cost: u32,
}

impl Preset {
    pub(super) const fn of(quality: Quality) -> Self {
        match quality {
            Quality::Instant | Quality::Realtime => Self {
                seven_step_insets: 0,
                five_step_insets: 0,
                margins: 0,
                refinements: 0,
                cost: 500,
            },
            Quality::Fast => Self {
                seven_step_insets: 2,
                five_step_insets: 1,
                margins: 1,
                refinements: 0,
                cost: 2_000,
            },
            Quality::Balanced => Self {
                seven_step_insets: 4,
                five_step_insets: 2,
                margins: 3,
                refinements: 0,
                cost: 7_000,
            },
            Quality::Best => Self {
                seven_step_insets: 12,
                five_step_insets: 7,
                margins: 6,
                refinements: 2,
                cost: 90_000,
            },
        }
    }

    pub(super) fn constants(&self) -> [(&'static str, Constant); 7] {
        [
            ("REGRESSES", Constant::Bool(self.seven_step_insets > 0)),
            ("START_INSETS", Constant::Ints(&START_INSETS)),
            ("MARGIN_SHARES", Constant::Ints(&MARGIN_SHARES)),
            ("SEVEN_STEP_INSETS", Constant::Int(self.seven_step_insets)),
            ("FIVE_STEP_INSETS", Constant::Int(self.five_step_insets)),
            ("MARGINS", Constant::Int(self.margins)),
            ("REFINEMENTS", Constant::Int(self.refinements)),
        ]
    }
}
