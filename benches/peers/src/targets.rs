//! The targets, as data. Formats go by name, so a row may precede blockfit's codec for it.

use std::borrow::Cow;

use blockfit::{
    Format,
    Quality::{self, Balanced, Best, Fast, Instant, Realtime},
};

use crate::contender::Path::{self, Cpu1, Cpu2, Gpu};

/// A format on a set of images.
#[derive(Clone)]
pub struct Suite {
    pub format: Cow<'static, str>,
    pub set: &'static str,
    /// Whether images are cut to a multiple of 4. Volumes never are.
    pub cropped: bool,
    /// The least mean PSNR of the last presets of [`Quality::ALL`].
    floors: &'static [f64],
}

/// No preset from `realtime` up may fall more than 0.03 dB below what the first release reached.
pub const SUITES: &[Suite] = &[
    cropped("bc1", "kodak", &[35.85, 36.08, 36.35, 36.53, 36.55]),
    cropped("bc1", "albedo", &[37.41, 37.70, 37.99, 38.03]),
    cropped("bc3", "alpha", &[40.93, 41.73, 42.03, 42.15]),
    cropped("bc4", "mask", &[50.89, 51.96, 52.28, 52.32]),
    cropped("bc5", "normal", &[46.69, 47.94, 48.25, 48.30]),
    cropped("bc6h", "hdr", &[42.50, 43.20, 45.89, 46.03, 46.14]),
    cropped("bc7", "kodak", &[42.30, 43.84, 45.14, 45.72, 46.08]),
    cropped("bc7", "albedo", &[44.59, 46.29, 46.80, 47.21]),
    cropped("bc7", "alpha", &[44.83, 46.09, 46.50, 46.84]),
    cropped("astc-4x4", "kodak", &[40.50, 42.59, 44.91, 45.27, 45.56]),
    cropped("astc-4x4", "alpha", &[43.44, 47.48, 48.43, 49.33]),
    cropped("astc-6x6", "kodak", &[36.93, 37.98, 38.26, 38.52]),
    cropped("astc-8x8", "kodak", &[33.08, 34.11, 34.40, 34.67]),
    cropped("astc-12x12", "kodak", &[29.66, 30.37, 30.60, 30.81]),
    whole("astc-4x4-hdr", "hdr", &[43.29, 45.80, 46.06, 46.31]),
    whole("astc-6x6-hdr", "hdr", &[39.67, 40.32, 40.54, 40.75]),
    whole("astc-3x3x3", "volume", &[49.90, 52.93, 53.55, 54.16]),
    whole("astc-4x4x4", "volume", &[40.58, 43.84, 44.55, 45.19]),
    whole("astc-6x6x6", "volume", &[35.42, 37.08, 37.37, 37.66]),
];

const fn cropped(format: &'static str, set: &'static str, floors: &'static [f64]) -> Suite {
    Suite { format: Cow::Borrowed(format), set, cropped: true, floors }
}

const fn whole(format: &'static str, set: &'static str, floors: &'static [f64]) -> Suite {
    Suite { format: Cow::Borrowed(format), set, cropped: false, floors }
}

impl Suite {
    pub fn without_floors(format: Format, set: &'static str) -> Self {
        Self { format: format.to_string().into(), set, cropped: true, floors: &[] }
    }

    /// For an ASTC format that has no row: the set that suits it.
    pub fn of_footprint(format: Format) -> Option<Self> {
        let set = match (format.footprint()?.is_3d(), format.is_hdr()) {
            (false, false) => "kodak",
            (false, true) => "hdr",
            (true, false) => "volume",
            (true, true) => return None,
        };
        Some(Self::without_floors(format, set))
    }

    pub fn floor(&self, quality: Quality) -> Option<f64> {
        let mut floors = Quality::ALL.iter().rev().zip(self.floors.iter().rev());
        floors.find(|(q, _)| **q == quality).map(|(_, &floor)| floor)
    }
}

/// A format's name without its footprint.
pub fn family(format: &str) -> &str {
    format.split('-').next().unwrap_or(format)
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
    let (ratio, against) = match (family(format), path, quality) {
        ("bc1" | "bc3", Gpu, Instant) => (2.5, Peer("block_compression")),
        ("bc4" | "bc5", Gpu, Instant) => (1.1, Peer("block_compression")),
        ("bc7", Gpu, Instant) => (60.0, Peer("block_compression ultra_fast")),
        ("astc", Gpu, Instant) if format == "astc-4x4" => (10.0, Peer("astcenc fastest")),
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
        ("astc", Gpu, Realtime) => (3.0, Peer("astcenc fastest")),
        ("astc", Gpu, Fast) => (0.4, Peer("astcenc fastest")),
        ("astc", Gpu, Balanced) => (0.3, Peer("astcenc fast")),
        ("bc1", Cpu1, Realtime) => (0.5, Peer("ispc")),
        ("bc1", Cpu1, Balanced) => (10.0, Peer("texpresso cluster")),
        ("bc1", Cpu1, Instant) => (1.2, Peer("ispc")),
        ("bc4", Cpu1, Instant) => (0.7, Peer("ispc")),
        (_, Cpu1, Fast | Balanced | Best) => (1.5, FastestAsGood),
        (_, Cpu1, _) => (1.0, FastestAsGood),
        (_, Cpu2, _) => (1.8, OneThread),
        _ => return None,
    };
    Some(Speed { ratio, against })
}

/// The most seconds to the first 64×64 result, on lavapipe with the shader cache off.
pub fn startup_seconds(format: &str, quality: Quality) -> f64 {
    match (family(format), quality) {
        (_, Instant | Realtime) => 2.0,
        ("astc", _) => 12.0,
        _ => 4.0,
    }
}
