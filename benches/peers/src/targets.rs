//! The targets, as data. Formats go by name, so a row may precede blockfit's codec for it.

use blockfit::Quality::{self, Balanced, Best, Fast, Realtime};

use crate::contender::Path::{self, Cpu1, Cpu2, Gpu};

/// A format on a set of images.
pub struct Suite {
    pub format: &'static str,
    pub set: &'static str,
    /// The least mean PSNR, in the order of [`Quality::ALL`].
    floors: [f64; 4],
}

pub const SUITES: &[Suite] = &[
    Suite { format: "bc1", set: "kodak", floors: [35.80, 36.25, 36.52, 36.56] },
    Suite { format: "bc1", set: "albedo", floors: [36.95, 37.50, 37.89, 37.93] },
    Suite { format: "bc3", set: "alpha", floors: [40.45, 41.10, 41.50, 41.60] },
    Suite { format: "bc4", set: "mask", floors: [50.66, 51.20, 51.72, 51.90] },
    Suite { format: "bc5", set: "normal", floors: [46.36, 47.20, 47.95, 48.10] },
    Suite { format: "bc6h", set: "hdr", floors: [43.20, 45.30, 45.75, 45.90] },
    Suite { format: "bc7", set: "kodak", floors: [42.45, 45.00, 45.63, 46.03] },
    Suite { format: "bc7", set: "albedo", floors: [43.60, 45.80, 46.74, 47.18] },
    Suite { format: "bc7", set: "alpha", floors: [43.90, 45.60, 46.39, 46.82] },
];

impl Suite {
    pub fn floor(&self, quality: Quality) -> Option<f64> {
        Quality::ALL.iter().zip(self.floors).find(|(q, _)| **q == quality).map(|(_, floor)| floor)
    }
}

/// What a speed is divided by.
#[derive(Clone, Copy)]
pub enum Against {
    /// The peer of this name.
    Peer(&'static str),
    /// The fastest peer on one thread whose PSNR is at least the preset's.
    FastestAsGood,
    /// The same preset on one thread.
    OneThread,
}

impl Against {
    pub fn needs(self, peer: &str, path: Path) -> bool {
        match self {
            Self::Peer(name) => name == peer,
            Self::FastestAsGood => path == Cpu1,
            Self::OneThread => false,
        }
    }
}

/// The least ratio of speeds.
#[derive(Clone, Copy)]
pub struct Speed {
    pub ratio: f64,
    pub against: Against,
}

pub fn speed(format: &str, quality: Quality, path: Path) -> Option<Speed> {
    use Against::{FastestAsGood, OneThread, Peer};
    let (ratio, against) = match (format, path, quality) {
        ("bc1" | "bc3" | "bc4" | "bc5", Gpu, Realtime) => (1.25, Peer("block_compression")),
        ("bc1" | "bc3" | "bc4" | "bc5", Gpu, Fast) => (0.3, Peer("block_compression")),
        ("bc1" | "bc3", Gpu, Balanced) => (3.0, Peer("texpresso cluster")),
        ("bc4" | "bc5", Gpu, Balanced) => (1.0, Peer("compressonator 1.0")),
        ("bc6h", Gpu, Realtime) => (3.0, Peer("block_compression very_fast")),
        ("bc6h", Gpu, Fast) => (3.0, Peer("block_compression fast")),
        ("bc6h", Gpu, Balanced) => (3.0, Peer("block_compression basic")),
        ("bc7", Gpu, Realtime) => (15.0, Peer("block_compression ultra_fast")),
        ("bc7", Gpu, Fast) => (8.0, Peer("block_compression very_fast")),
        ("bc7", Gpu, Balanced) => (6.0, Peer("block_compression basic")),
        ("bc1", Cpu1, Realtime) => (0.5, Peer("ispc")),
        ("bc1", Cpu1, Balanced) => (10.0, Peer("texpresso cluster")),
        (_, Cpu1, Fast | Balanced | Best) => (1.0, FastestAsGood),
        (_, Cpu2, _) => (1.8, OneThread),
        _ => return None,
    };
    Some(Speed { ratio, against })
}

/// The most seconds to the first 64×64 result, on lavapipe with the shader cache off.
pub fn startup_seconds(format: &str) -> Option<f64> {
    match format {
        "bc1" | "bc3" | "bc4" | "bc5" => Some(3.0),
        "bc6h" | "bc7" => Some(10.0),
        _ => None,
    }
}
