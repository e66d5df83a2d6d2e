//! The most that a pipeline may occupy and execute.

use blockfit::{Format, Quality};

use crate::vulkan::Architecture;

/// The share of the slots in any pipeline's code that quarter-rate multiplies may take.
pub const MAX_MULTIPLY_PERCENT: u64 = 15;

/// The slots of a block at `instant` and at `realtime`.
const BLOCK_SLOTS: [(&str, [u64; 2]); 6] = [
    ("bc1", [1_000, 1_500]),
    ("bc4", [450, 550]),
    ("bc5", [800, 950]),
    ("bc6h", [2_000, 4_000]),
    ("bc7", [1_800, 5_500]),
    ("astc-4x4", [2_200, 6_000]),
];

#[derive(Clone, Copy)]
pub struct Limits {
    /// Fewer registers let more waves share a SIMD, which hides the latency of memory.
    pub vgprs: u64,
    pub workgroup_bytes: u64,
    pub block_slots: u64,
}

impl Limits {
    /// For any shader of a preset.
    pub fn of(quality: Quality) -> Self {
        let vgprs = if quality <= Quality::Realtime { 64 } else { 128 };
        Self { vgprs, workgroup_bytes: u64::MAX, block_slots: u64::MAX }
    }

    /// RDNA3 has half as many registers again, so as many waves fit with that many more each.
    pub fn on(self, architecture: Architecture) -> Self {
        match architecture {
            Architecture::Rdna3 => Self { vgprs: self.vgprs * 3 / 2, ..self },
            _ => self,
        }
    }

    /// For the shader of this `name` that encodes blocks. Slots are limited for the usual render target, on
    /// the card that the limits were set for.
    pub fn of_encoder(format: Format, quality: Quality, name: &str, is_rdna2: bool) -> Self {
        let usual = if format.is_hdr() { "from Float" } else { "from Unorm" };
        let row = BLOCK_SLOTS.iter().find(|row| row.0 == format.to_string());
        let row = row.filter(|_| is_rdna2 && name.ends_with(usual));
        match (format.block_size(), quality) {
            ([4, 4, 1], Quality::Instant | Quality::Realtime) => Self {
                workgroup_bytes: 0,
                block_slots: row
                    .map_or(u64::MAX, |row| row.1[usize::from(quality == Quality::Realtime)]),
                ..Self::of(quality)
            },
            // Its one thread holds a larger block's whole grid of weights.
            (_, Quality::Instant) => Self { vgprs: 128, ..Self::of(quality) },
            _ => Self::of(quality),
        }
    }
}
