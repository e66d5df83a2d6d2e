//! PSNR floors on the corpus, and hashes that make any change of bytes deliberate.

use blockfit::{ENCODER_VERSION, Format, Quality, Settings, Shape, Texture};

use crate::common::{
    astcenc, channel_errors, corpus, cpu, load_cropped, random_blocks, reshaped, round_trip,
};

/// The floors are for `instant`, `realtime`, `fast`, `balanced` and `best`.
macro_rules! floors {
    ($($name:ident: $format:literal, $set:literal, $floors:expr;)+) => {$(
        #[test]
        fn $name() {
            check_floors($format.parse().unwrap(), $set, $floors);
        }
    )+};
}

floors! {
    bc1_kodak: "bc1", "kodak", [36.08, 36.08, 36.35, 36.53, 36.56];
    bc1_albedo: "bc1", "albedo", [37.41, 37.41, 37.70, 37.99, 38.03];
    bc3_alpha: "bc3", "alpha", [40.93, 40.93, 41.73, 42.03, 42.15];
    bc4_mask: "bc4", "mask", [50.89, 50.89, 51.96, 52.28, 52.32];
    bc5_normal: "bc5", "normal", [46.69, 46.69, 47.94, 48.25, 48.30];
    bc7_kodak: "bc7", "kodak", [42.30, 43.84, 45.14, 45.72, 46.08];
    bc7_albedo: "bc7", "albedo", [43.68, 44.59, 46.29, 46.80, 47.21];
    bc7_alpha: "bc7", "alpha", [41.37, 44.83, 46.09, 46.50, 46.84];
    astc_4x4_alpha: "astc-4x4", "alpha", [37.02, 43.44, 47.48, 48.43, 49.33];
    astc_8x8_kodak: "astc-8x8", "kodak", [31.04, 33.08, 34.11, 34.40, 34.67];
}

/// For each drawn image, the PSNR of the best line through each block, unquantised and capped at 47 dB, and
/// that of BC7 `realtime` in the first release.
const DRAWN: [(&str, f64, f64); 7] = [
    ("distance.png", 47.00, 54.12),
    ("fade.png", 40.08, 43.55),
    ("lights.png", 40.12, 41.08),
    ("panel.png", 28.46, 43.99),
    ("pixel_art.png", 28.41, 38.46),
    ("splat.png", 27.64, 31.88),
    ("sprites.png", 28.89, 36.36),
];

#[test]
fn the_fastest_presets_hold_up_on_each_drawn_image() {
    let Some(paths) = corpus("drawn") else { return };
    for (name, line_bound, first_release) in DRAWN {
        let source =
            load_cropped(paths.iter().find(|path| path.ends_with(name)).unwrap(), u32::MAX);
        for (format, allowance) in [(Format::Bc7, 0.0), ("astc-4x4".parse().unwrap(), 3.0)] {
            if format.footprint().is_some() && !astcenc::is_installed() {
                continue;
            }
            let [instant, realtime] = [Quality::Instant, Quality::Realtime]
                .map(|quality| psnr(&source, &Settings::new(format).quality(quality)));
            assert!(instant >= line_bound - 2.0, "{format} instant gives {instant} on {name}");
            assert!(realtime >= first_release - allowance, "{format} gives {realtime} on {name}");
        }
    }
}

/// Each footprint has one block mode for photographs, and a poor choice costs it several dB.
#[test]
fn astc_instant_stays_near_realtime_at_every_footprint() {
    let Some(paths) = corpus("kodak").filter(|_| astcenc::is_installed()) else { return };
    let source = load_cropped(&paths[1], 240);
    let is_2d_ldr = |format: &&Format| matches!(format, Format::Astc(size) if !size.is_3d());
    for &format in Format::ALL.iter().filter(is_2d_ldr) {
        let [instant, realtime] = [Quality::Instant, Quality::Realtime]
            .map(|quality| psnr(&source, &Settings::new(format).quality(quality)));
        assert!(instant > realtime - 3.0, "{format} gives {instant} and {realtime}");
    }
}

/// FNV-1a of the blocks of seeded random images, for each preset.
const HASHES: &[(&str, [u32; 5])] = &[
    ("bc1", [0xfa9bbcb9, 0xfa9bbcb9, 0x37ea90fd, 0xa3afd2de, 0x0e33d8fe]),
    ("bc1a", [0x83b6cc00, 0x83b6cc00, 0x5bd3cfe1, 0xb0247645, 0x20072fc7]),
    ("bc2", [0x827609a3, 0x827609a3, 0x85d45a01, 0xd81d19d5, 0x999c4308]),
    ("bc3", [0x1a580338, 0x1a580338, 0x8bebfaf6, 0x67d3bd2f, 0x43207e32]),
    ("bc4", [0x0950d6cb, 0x0950d6cb, 0x5cf9e405, 0xa5c8745d, 0x1b05cd06]),
    ("bc4s", [0xb7962b75, 0xb7962b75, 0x99e1ac5c, 0x37bdbd0d, 0x3af663a2]),
    ("bc5", [0x37e36d81, 0x37e36d81, 0x7ea81328, 0x7b9451bf, 0x409d9db4]),
    ("bc5s", [0x7dd71788, 0x7dd71788, 0x3246fda5, 0x88750e13, 0x79ac4b36]),
    ("bc6h", [0xad1b2095, 0x892047a0, 0xb95fd2ac, 0x5b91ba0f, 0x471c3c01]),
    ("bc6hs", [0x472e0e5c, 0x9e83119b, 0xca001c78, 0x25773593, 0xd2e0e52b]),
    ("bc7", [0x6d4829b1, 0xc8e7ef54, 0x4659be0e, 0x0adfaf12, 0xc3ac275c]),
    ("astc-4x4", [0x02d7018c, 0xf1779bb5, 0xe54e490c, 0x2091884e, 0x80683701]),
    ("astc-5x4", [0x74204b75, 0xca8e902e, 0x3cfeab35, 0x3a37731e, 0xa0f6de07]),
    ("astc-5x5", [0x31d1b732, 0x32f75290, 0x5c310bd0, 0xd414d116, 0x2bbd95d3]),
    ("astc-6x5", [0xb8ceeb59, 0x8f7570b8, 0x99f23c5e, 0x6165b527, 0x31ee2eba]),
    ("astc-6x6", [0x83d1837d, 0xa79431c5, 0x157aa6f8, 0x5a5cde3a, 0x15ca8077]),
    ("astc-8x5", [0x91ef020b, 0x0cb48038, 0xdf9e29aa, 0xab4969bf, 0x9ac38614]),
    ("astc-8x6", [0x1d8929d6, 0xbbd2ceb4, 0xe60d40a0, 0x3a7c57dd, 0x08723b63]),
    ("astc-8x8", [0xf0a42ad3, 0xe70e4162, 0xd4294638, 0x249def2e, 0x2ef1590c]),
    ("astc-10x5", [0xfd6969e8, 0x6f036170, 0x60bc5a59, 0xb93ed936, 0x79b01708]),
    ("astc-10x6", [0x13922e26, 0x349d54b8, 0xf3649e97, 0xb8d2c089, 0xad16458a]),
    ("astc-10x8", [0xe5b25c15, 0x736f2c3f, 0x7129d478, 0xfe410652, 0xede2b124]),
    ("astc-10x10", [0x91bc34e9, 0x6f936c20, 0x5cef2805, 0xb4dce670, 0x6b1c64b5]),
    ("astc-12x10", [0xf228c0b5, 0x296b65df, 0x43ce146c, 0x07e0c996, 0x20974c95]),
    ("astc-12x12", [0xc698343b, 0x5ae42038, 0x5216b6b3, 0xe183f434, 0x521f3cde]),
    ("astc-3x3x3", [0x231d679b, 0x0c662cf2, 0x29ce19ed, 0xa19053ec, 0x6688442d]),
    ("astc-4x3x3", [0x864cbc27, 0x138f2fc5, 0xc886cb60, 0xfaf73d37, 0x1d4079cc]),
    ("astc-4x4x3", [0x805ef569, 0x89ec4fa5, 0xb6a63415, 0x57c225b3, 0x084a4c04]),
    ("astc-4x4x4", [0x44e8bbb8, 0x52fd362e, 0xf77dd562, 0x53768fe2, 0x89e93da7]),
    ("astc-5x4x4", [0x2836ea44, 0xf754323c, 0x7693c755, 0x6ba03e42, 0x8513072b]),
    ("astc-5x5x4", [0x72fe3b36, 0x749027ce, 0xce10d56b, 0x2208d2ff, 0xe0f04963]),
    ("astc-5x5x5", [0x6e4e919f, 0xa0d32f9c, 0x37c56f17, 0xe41ed20d, 0xcab56255]),
    ("astc-6x5x5", [0xd0baca86, 0x367d64c4, 0xfa17883f, 0x65dd5385, 0xfa58c9f3]),
    ("astc-6x6x5", [0x2526df42, 0x3734db61, 0x4f72f1b4, 0xb7bb7ebf, 0x0bd405eb]),
    ("astc-6x6x6", [0xa1d28135, 0x999cd377, 0x56e74ada, 0x3ce53fb5, 0x3310f09d]),
    ("astc-4x4-hdr", [0x6f7713fb, 0x76385d2c, 0x7a576817, 0x54d7750e, 0x3c6487bf]),
    ("astc-5x4-hdr", [0xfd925463, 0x9eea57b3, 0x4b18f59a, 0x34fdb625, 0x84527358]),
    ("astc-5x5-hdr", [0xa8333d48, 0x53145096, 0xf9cfb363, 0x16367284, 0xd6207eba]),
    ("astc-6x5-hdr", [0x0f199a32, 0x7847a4d1, 0xc4c8d81c, 0xffd26ff9, 0xb83f46a7]),
    ("astc-6x6-hdr", [0x824fe766, 0x2e94308e, 0x878c70e1, 0xe0350189, 0x6f519a27]),
    ("astc-8x5-hdr", [0x34f65aab, 0x269c89ff, 0x40735b8d, 0x73343c56, 0xc6dbed03]),
    ("astc-8x6-hdr", [0x3d257ed2, 0xedcd2361, 0x630d7036, 0xb7ebdb3c, 0xfdd16207]),
    ("astc-8x8-hdr", [0x43112e24, 0xba5d0625, 0x87bfe6c6, 0xdbb11d02, 0x09d134c0]),
    ("astc-10x5-hdr", [0x33b627f7, 0xa57e5967, 0xcc5fd773, 0x0c49da05, 0x3eeafa1d]),
    ("astc-10x6-hdr", [0x911c3e49, 0xdb161730, 0x048c743a, 0xfb5deb0d, 0xd6d94807]),
    ("astc-10x8-hdr", [0xf92b519d, 0x977e8624, 0x59f0eb0b, 0x4eec116a, 0x9a769288]),
    ("astc-10x10-hdr", [0x99d8f451, 0xb5344313, 0x06f855d1, 0x5d2373f0, 0xf8b5ba41]),
    ("astc-12x10-hdr", [0x377b4b78, 0xe01f5055, 0x9ed60186, 0xb97c3796, 0x3a2b38fd]),
    ("astc-12x12-hdr", [0x6cd80ae6, 0xdc79e417, 0xa349c895, 0x08805a4d, 0x092c934c]),
    ("astc-3x3x3-hdr", [0xedbfb477, 0x03b32055, 0x06daf704, 0x1c28789b, 0xd833bf88]),
    ("astc-4x3x3-hdr", [0xf45cc8c2, 0x7499e06d, 0xdeecaf30, 0x681db494, 0xb1baffc2]),
    ("astc-4x4x3-hdr", [0xe9f33c84, 0xc413b341, 0x5a648b7d, 0xc1da5fe7, 0x27e0ed0f]),
    ("astc-4x4x4-hdr", [0xb419144a, 0x9a7d513f, 0x646a4f9e, 0xc42a9c94, 0x1edf94ed]),
    ("astc-5x4x4-hdr", [0x2e6c9acc, 0x09e2893d, 0x613fe492, 0x3d8069f1, 0xf2eab061]),
    ("astc-5x5x4-hdr", [0x3eb9ab5b, 0x0e5d0ab8, 0x20d1e5d7, 0x56c8282a, 0xe64ca3f9]),
    ("astc-5x5x5-hdr", [0x03ebcde1, 0x7fec977d, 0x5fa4f6c2, 0xe552a51c, 0x83633dba]),
    ("astc-6x5x5-hdr", [0x46ab9b35, 0xf2dba0fb, 0x78a1a0e2, 0x8fe1e0d7, 0xcfa24fc6]),
    ("astc-6x6x5-hdr", [0xeae506d7, 0xb22412c6, 0x41de5672, 0x7afa41ae, 0x35ec289f]),
    ("astc-6x6x6-hdr", [0x839f3cf7, 0x8ecbabe8, 0x8bc76b56, 0xeaa90d05, 0xed472dd1]),
];

/// A row for each encoder version: how many rows of `HASHES` it had, and a hash of those. Rows are only
/// ever added. A new format goes at the end of `HASHES`, and joins the last version.
const VERSIONS: &[(usize, u32)] = &[(59, 0x48232fcb), (59, 0xfc8100f6)];

/// Over the channels that the format stores, without alpha if the source has none.
pub fn psnr(source: &Texture, settings: &Settings) -> f64 {
    let channels = settings.format.channels().min(if source.is_opaque() { 3 } else { 4 });
    let errors = channel_errors(source, &round_trip(source, settings));
    let mean = errors[..channels].iter().sum::<f64>() / channels as f64;
    (10.0 * (255.0 * 255.0 / mean).log10()).min(70.0)
}

fn check_floors(format: Format, set: &str, floors: [f64; 5]) {
    let Some(paths) = corpus(set) else { return };
    if format.footprint().is_some() && !astcenc::is_installed() {
        return;
    }
    let mut means = [0.0; 5];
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

pub fn fnv(bytes: impl Iterator<Item = u8>) -> u32 {
    bytes.fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

#[test]
fn other_bytes_need_a_new_encoder_version() {
    let seal = |rows: &[(&str, [u32; 5])]| {
        fnv(rows.iter().flat_map(|row| row.1).flat_map(u32::to_le_bytes))
    };
    let (formats, sealed) = VERSIONS[VERSIONS.len() - 1];
    assert!(
        seal(&HASHES[..formats]) == sealed,
        "pinned hashes changed; raise ENCODER_VERSION, and add to VERSIONS: ({}, {:#010x})",
        HASHES.len(),
        seal(HASHES)
    );
    assert!(
        formats == HASHES.len(),
        "the last version is now ({}, {:#010x})",
        HASHES.len(),
        seal(HASHES)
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
        let found: [u32; 5] = std::array::from_fn(|index| hash(format, Quality::ALL[index]));
        if !HASHES.contains(&(&format.to_string(), found)) {
            changed += &format!(
                "    (\"{format}\", [{}]),\n",
                found.map(|hash| format!("{hash:#010x}")).join(", ")
            );
        }
    }
    assert!(changed.is_empty(), "the bytes changed; if that is meant, pin:\n{changed}");
}
