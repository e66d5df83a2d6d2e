//! The targets, as data. Formats go by name, so a row may precede blockfit's codec for it.

use std::borrow::Cow;

use blockfit::{
    Format,
    Quality::{self, Balanced, Fast, Realtime},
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

pub const SUITES: &[Suite] = &[
    cropped("bc1", "kodak", &[35.80, 36.25, 36.52, 36.56]),
    cropped("bc1", "albedo", &[36.95, 37.50, 37.89, 37.93]),
    cropped("bc3", "alpha", &[40.45, 41.10, 41.50, 41.60]),
    cropped("bc4", "mask", &[50.66, 51.20, 51.72, 51.90]),
    cropped("bc5", "normal", &[46.36, 47.20, 47.95, 48.10]),
    cropped("bc6h", "hdr", &[43.20, 45.30, 45.75, 45.90]),
    cropped("bc7", "kodak", &[42.45, 45.00, 45.63, 46.03]),
    cropped("bc7", "albedo", &[43.60, 45.80, 46.74, 47.18]),
    cropped("bc7", "alpha", &[43.90, 45.60, 46.39, 46.82]),
    cropped("astc-4x4", "kodak", &[41.50, 44.18, 44.58, 45.22]),
    cropped("astc-4x4", "alpha", &[43.00, 46.52, 47.63, 48.44]),
    cropped("astc-6x6", "kodak", &[35.00, 37.53, 37.66, 38.22]),
    cropped("astc-8x8", "kodak", &[31.50, 33.53, 33.68, 34.41]),
    cropped("astc-12x12", "kodak", &[28.00, 29.49, 29.58, 30.45]),
    whole("astc-4x4-hdr", "hdr", &[45.47, 45.86]),
    whole("astc-6x6-hdr", "hdr", &[40.22, 40.50]),
    whole("astc-3x3x3", "volume", &[52.46, 53.27]),
    whole("astc-4x4x4", "volume", &[44.12, 44.44]),
    whole("astc-6x6x6", "volume", &[36.72, 36.99]),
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
        (_, Cpu1, _) => (1.0, FastestAsGood),
        (_, Cpu2, _) => (1.8, OneThread),
        _ => return None,
    };
    Some(Speed { ratio, against })
}

/// The most seconds to the first 64×64 result, on lavapipe with the shader cache off.
pub fn startup_seconds(format: &str) -> Option<f64> {
    match family(format) {
        "bc1" | "bc3" | "bc4" | "bc5" => Some(3.0),
        "bc6h" | "bc7" => Some(10.0),
        "astc" => Some(20.0),
        _ => None,
    }
}
