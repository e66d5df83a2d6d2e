//! Hashes of the bytes under settings other than the defaults. `quality.rs` pins those.

use blockfit::{
    AlphaMode, ColorSpace, ENCODER_VERSION, Edges, Format, MipFilter, Mips, Quality, Settings,
    Shape, Texture, Weights,
};

use crate::{
    common::{cpu, random_blocks, random_light_and_alpha, reshaped},
    quality::fnv,
};

/// The `ENCODER_VERSION` that `HASHES` belong to.
const VERSION: u32 = 2;

const FORMATS: [&str; 14] = [
    "bc1",
    "bc1a",
    "bc2",
    "bc3",
    "bc4",
    "bc5s",
    "bc6h",
    "bc6hs",
    "bc7",
    "astc-4x4",
    "astc-8x6",
    "astc-4x4x3",
    "astc-6x6-hdr",
    "astc-3x3x3-hdr",
];

/// For each option, FNV-1a of every level in every preset of each format that has the option.
const HASHES: &[(&str, u32)] = &[
    ("defaults", 0x72112788),
    ("perceptual weights", 0x1bd81db1),
    ("uneven weights", 0x09bd54db),
    ("swizzle", 0xf487a6a3),
    ("alpha threshold", 0x49bd17dd),
    ("alpha-weighted colour", 0x145aa027),
    ("annealing", 0x73f35bc6),
    ("mips", 0xdb7a47a0),
    ("box mips", 0xdcaacddf),
    ("wrapping mips", 0x10de247e),
    ("linear mips", 0x6c64b3e5),
    ("premultiplied alpha", 0x26124c22),
    ("alpha as data", 0xb54c50d1),
    ("alpha coverage", 0x945ff7db),
    ("normal map", 0x7fc35c15),
];

type Change = fn(Settings) -> Settings;

const OPTIONS: [(&str, Change); 15] = [
    ("defaults", |s| s),
    ("perceptual weights", |s| s.weights(Weights::PERCEPTUAL)),
    ("uneven weights", |s| s.weights(Weights::new(0.2, 1.0, 0.0, 0.6).unwrap())),
    ("swizzle", |s| s.swizzle("ag1r".parse().unwrap()).mips(Mips::AtMost(2))),
    ("alpha threshold", |s| s.alpha_threshold(30)),
    ("alpha-weighted colour", |s| s.alpha_weighted(true)),
    ("annealing", |s| s.anneal(5)),
    ("mips", |s| s.mips(Mips::Full)),
    ("box mips", |s| s.mips(Mips::Full).mip_filter(MipFilter::Box)),
    ("wrapping mips", |s| s.mips(Mips::Full).edges(Edges::Wrap)),
    ("linear mips", |s| s.mips(Mips::Full).color_space(ColorSpace::Linear)),
    ("premultiplied alpha", |s| s.mips(Mips::Full).alpha_mode(AlphaMode::Premultiplied)),
    ("alpha as data", |s| s.mips(Mips::Full).alpha_mode(AlphaMode::Data)),
    ("alpha coverage", |s| s.mips(Mips::Full).alpha_coverage(100)),
    ("normal map", |s| s.mips(Mips::Full).normal_map(true)),
];

fn source(format: Format) -> Texture {
    let image =
        if format.is_hdr() { random_light_and_alpha(9, 9, 21) } else { random_blocks(9, 9, 21) };
    match format.block_size()[2] {
        1 => image,
        _ => reshaped(image, Shape::new(36, 6).depth(6)),
    }
}

fn hash(change: Change) -> u32 {
    let mut bytes = Vec::new();
    for format in FORMATS.map(|name| name.parse().unwrap()) {
        for &quality in Quality::ALL {
            let settings = change(Settings::new(format).quality(quality));
            if settings.validate().is_ok() {
                bytes.extend(cpu().encode(&source(format), &settings).unwrap().levels().concat());
            }
        }
    }
    assert!(!bytes.is_empty());
    fnv(bytes.into_iter())
}

#[test]
fn bytes_match_their_pinned_hashes_under_every_option() {
    let found = OPTIONS.map(|(name, change)| (name, hash(change)));
    let rows = found.map(|(name, hash)| format!("    ({name:?}, {hash:#010x}),\n")).concat();
    assert!(
        found == HASHES,
        "the bytes changed; if that is meant, raise the version and pin:\n{rows}"
    );
    assert_eq!(VERSION, ENCODER_VERSION);
    let distinct: std::collections::HashSet<_> = found.iter().map(|row| row.1).collect();
    assert_eq!(distinct.len(), found.len(), "an option changes nothing, so nothing pins it");
}
