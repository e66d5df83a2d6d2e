//! PSNR floors on the corpus, and hashes that make any change of bytes deliberate.

use blockfit::{ENCODER_VERSION, Format, Quality, Settings, Shape, Texture};

use crate::common::{
    astcenc, channel_errors, corpus, cpu, load_cropped, random_blocks, reshaped, round_trip,
};

/// The floors are for `realtime`, `fast`, `balanced` and `best`.
macro_rules! floors {
    ($($name:ident: $format:literal, $set:literal, $floors:expr;)+) => {$(
        #[test]
        fn $name() {
            check_floors($format.parse().unwrap(), $set, $floors);
        }
    )+};
}

floors! {
    bc1_kodak: "bc1", "kodak", [35.80, 36.25, 36.52, 36.56];
    bc1_albedo: "bc1", "albedo", [36.95, 37.50, 37.89, 37.93];
    bc3_alpha: "bc3", "alpha", [40.45, 41.10, 41.50, 41.60];
    bc4_mask: "bc4", "mask", [50.66, 51.20, 51.72, 51.90];
    bc5_normal: "bc5", "normal", [46.36, 47.20, 47.95, 48.10];
    bc7_kodak: "bc7", "kodak", [42.45, 45.00, 45.63, 46.03];
    bc7_albedo: "bc7", "albedo", [43.60, 45.80, 46.74, 47.18];
    bc7_alpha: "bc7", "alpha", [43.90, 45.60, 46.39, 46.82];
    astc_4x4_alpha: "astc-4x4", "alpha", [43.00, 46.52, 47.63, 48.44];
    astc_8x8_kodak: "astc-8x8", "kodak", [31.50, 33.53, 33.68, 34.41];
}

/// FNV-1a of the blocks of seeded random images, for each preset.
const HASHES: &[(&str, [u32; 4])] = &[
    ("bc1", [0xa6da6a06, 0x9f25d746, 0x75056a84, 0x4afa1ee0]),
    ("bc1a", [0x631895c9, 0xb24d815b, 0xc888f905, 0x9430404f]),
    ("bc2", [0x10c7dd0f, 0xcce6ea62, 0xe43c2fa2, 0xa49075e2]),
    ("bc3", [0x6f985dc6, 0xddabcd8f, 0xf3683e86, 0x8ed7f215]),
    ("bc4", [0xd7a7fb7d, 0x38bce65c, 0x0f660851, 0x2786b03d]),
    ("bc4s", [0xd76f7ab2, 0x79a3add8, 0xc35d04ac, 0x897a4dd0]),
    ("bc5", [0x48e4c1a0, 0x098abb62, 0x2d279554, 0x35c9a542]),
    ("bc5s", [0xaa4ab128, 0x482f502e, 0x583b1728, 0xcfbf4232]),
    ("bc6h", [0xdfb712d9, 0xd92128c3, 0x2ad96ff9, 0xd65ca66e]),
    ("bc6hs", [0xece89185, 0x944a1c96, 0x93a7d55f, 0x72fe68ac]),
    ("bc7", [0xd335962d, 0xa76d97d4, 0x27395a0a, 0x6611e8d5]),
];

/// A row for each encoder version: the formats that it had, and a hash of their `HASHES`. Rows are
/// only ever added. A new format joins the last row.
const VERSIONS: &[(&str, u32)] =
    &[("bc1 bc1a bc2 bc3 bc4 bc4s bc5 bc5s bc6h bc6hs bc7", 0x92d9c820)];

/// Over the channels that the format stores, without alpha if the source has none.
pub fn psnr(source: &Texture, settings: &Settings) -> f64 {
    let channels = settings.format.channels().min(if source.is_opaque() { 3 } else { 4 });
    let errors = channel_errors(source, &round_trip(source, settings));
    let mean = errors[..channels].iter().sum::<f64>() / channels as f64;
    (10.0 * (255.0 * 255.0 / mean).log10()).min(70.0)
}

fn check_floors(format: Format, set: &str, floors: [f64; 4]) {
    let Some(paths) = corpus(set) else { return };
    if format.footprint().is_some() && !astcenc::is_installed() {
        return;
    }
    let mut means = [0.0; 4];
    for path in &paths {
        let source = load_cropped(path, u32::MAX);
        let scores: Vec<_> = Quality::ALL
            .iter()
            .map(|&quality| psnr(&source, &Settings::new(format).quality(quality)))
            .collect();
        assert!(scores.is_sorted(), "a higher preset is worse on {}: {scores:?}", path.display());
        for (mean, score) in means.iter_mut().zip(scores) {
            *mean += score / paths.len() as f64;
        }
    }
    assert!(
        means.iter().zip(floors).all(|(&mean, floor)| mean >= floor),
        "{means:?} is under {floors:?}"
    );
}

fn fnv(bytes: impl Iterator<Item = u8>) -> u32 {
    bytes.fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

#[test]
fn other_bytes_need_a_new_encoder_version() {
    let seal = |formats: &str| {
        let row = |name| HASHES.iter().find(|row| row.0 == name).expect("a format is gone").1;
        fnv(formats.split(' ').flat_map(row).flat_map(u32::to_le_bytes))
    };
    let (formats, sealed) = VERSIONS[VERSIONS.len() - 1];
    let all = HASHES.iter().map(|row| row.0).collect::<Vec<_>>().join(" ");
    assert!(
        seal(formats) == sealed,
        "pinned hashes changed; raise ENCODER_VERSION, and add to VERSIONS: ({all:?}, {:#010x})",
        seal(&all)
    );
    assert_eq!(VERSIONS.len(), ENCODER_VERSION as usize, "each version has one row");
}

#[test]
fn bytes_match_their_pinned_hashes() {
    let image = random_blocks(24, 24, 11);
    let volume = reshaped(image.clone(), Shape::new(96, 8).depth(12));
    let hash = |format: Format, quality| {
        let source = if format.block_size()[2] == 1 { &image } else { &volume };
        let compressed = cpu().encode(source, &Settings::new(format).quality(quality)).unwrap();
        fnv(compressed.levels()[0].iter().copied())
    };
    let mut changed = String::new();
    for &format in Format::ALL {
        let found: [u32; 4] = std::array::from_fn(|index| hash(format, Quality::ALL[index]));
        if !HASHES.contains(&(&format.to_string(), found)) {
            changed += &format!(
                "    (\"{format}\", [{}]),\n",
                found.map(|hash| format!("{hash:#010x}")).join(", ")
            );
        }
    }
    assert!(changed.is_empty(), "the bytes changed; if that is meant, pin:\n{changed}");
}
