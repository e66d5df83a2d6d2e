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

/// FNV-1a of the blocks of seeded random images, for each preset.
const HASHES: &[(&str, [u32; 5])] = &[
    ("bc1", [0xa6da6a06, 0xa6da6a06, 0x9f25d746, 0x75056a84, 0x4afa1ee0]),
    ("bc1a", [0x631895c9, 0x631895c9, 0xb24d815b, 0xc888f905, 0x9430404f]),
    ("bc2", [0x10c7dd0f, 0x10c7dd0f, 0xcce6ea62, 0xe43c2fa2, 0xa49075e2]),
    ("bc3", [0x6f985dc6, 0x6f985dc6, 0xddabcd8f, 0xf3683e86, 0x8ed7f215]),
    ("bc4", [0xd7a7fb7d, 0xd7a7fb7d, 0x38bce65c, 0x0f660851, 0x2786b03d]),
    ("bc4s", [0xd76f7ab2, 0xd76f7ab2, 0x79a3add8, 0xc35d04ac, 0x897a4dd0]),
    ("bc5", [0x48e4c1a0, 0x48e4c1a0, 0x098abb62, 0x2d279554, 0x35c9a542]),
    ("bc5s", [0xaa4ab128, 0xaa4ab128, 0x482f502e, 0x583b1728, 0xcfbf4232]),
    ("bc6h", [0xdfb712d9, 0xdfb712d9, 0xd92128c3, 0x2ad96ff9, 0xd65ca66e]),
    ("bc6hs", [0xece89185, 0xece89185, 0x944a1c96, 0x93a7d55f, 0x72fe68ac]),
    ("bc7", [0xd335962d, 0xd335962d, 0xa76d97d4, 0x27395a0a, 0x6611e8d5]),
    ("astc-4x4", [0x1d703554, 0x1d703554, 0xbed7ad36, 0xe378936c, 0x2ebd716c]),
    ("astc-5x4", [0x7a768783, 0x7a768783, 0xee03af97, 0x25ce6021, 0x78dd3977]),
    ("astc-5x5", [0x0e8262ea, 0x0e8262ea, 0x2bbabc72, 0xb5b2267f, 0x8ae8348f]),
    ("astc-6x5", [0xd9e61932, 0xd9e61932, 0xc57ea055, 0xece53f25, 0x3412f675]),
    ("astc-6x6", [0x40ab9f6e, 0x40ab9f6e, 0xe75a4891, 0x050e9d83, 0x173cce21]),
    ("astc-8x5", [0x3e506d54, 0x3e506d54, 0x447858b5, 0x23bafea5, 0x07e48929]),
    ("astc-8x6", [0x6ce36800, 0x6ce36800, 0xc91e8a01, 0x40659581, 0xb2bce580]),
    ("astc-8x8", [0xa896955b, 0xa896955b, 0x39b77bc5, 0x72f59b80, 0xcfda164a]),
    ("astc-10x5", [0x3bf5369d, 0x3bf5369d, 0xcd36a893, 0xe20d1927, 0x81172751]),
    ("astc-10x6", [0xec1865e3, 0xec1865e3, 0x3f21416e, 0x69ec65b4, 0xb4bdca39]),
    ("astc-10x8", [0x00289deb, 0x00289deb, 0x2ff5a472, 0x94304b6e, 0x35b338e2]),
    ("astc-10x10", [0x27643887, 0x27643887, 0xaa6db28a, 0x6c312404, 0xc26fd6a7]),
    ("astc-12x10", [0x3575bc92, 0x3575bc92, 0x62bef3d2, 0x7eca0a10, 0x81a5a4bb]),
    ("astc-12x12", [0x11fbd35d, 0x11fbd35d, 0x69c3e35d, 0x04651522, 0x2b13ad97]),
    ("astc-3x3x3", [0x478be399, 0x478be399, 0xd8ee2540, 0x58d7e7cc, 0x0aa7b3e6]),
    ("astc-4x3x3", [0x5bbd178b, 0x5bbd178b, 0x1c1cc254, 0x7998f48c, 0xb92cb2b1]),
    ("astc-4x4x3", [0xa17643ad, 0xa17643ad, 0xb156da5f, 0xa619effe, 0x761f3a6f]),
    ("astc-4x4x4", [0xbd6c7a9e, 0xbd6c7a9e, 0x01481033, 0x5046087b, 0xe9a4a547]),
    ("astc-5x4x4", [0xd4953b56, 0xd4953b56, 0x96ab0a09, 0xd7fd1619, 0xd30da937]),
    ("astc-5x5x4", [0x2835c5da, 0x2835c5da, 0x9096010e, 0x83925c73, 0x51be2eb8]),
    ("astc-5x5x5", [0xd9c3ff17, 0xd9c3ff17, 0x080f4c3e, 0xc30826f6, 0x2ff871ef]),
    ("astc-6x5x5", [0x2a66d8f8, 0x2a66d8f8, 0x02469295, 0x079d8e6d, 0xc186c57a]),
    ("astc-6x6x5", [0x82939057, 0x82939057, 0xecfc7481, 0xedd783fb, 0x349d483b]),
    ("astc-6x6x6", [0xd7393174, 0xd7393174, 0xb2ff8fc1, 0xeb6c0b18, 0x23657901]),
    ("astc-4x4-hdr", [0xc81320b6, 0xc81320b6, 0x663487c0, 0xc954da8f, 0x95a37da8]),
    ("astc-5x4-hdr", [0xab2828f9, 0xab2828f9, 0x982e0175, 0xd628fceb, 0x380c8e9f]),
    ("astc-5x5-hdr", [0x642a6ed9, 0x642a6ed9, 0x0f6250cc, 0x89e5cb48, 0xf7a4de4f]),
    ("astc-6x5-hdr", [0x5f4cf748, 0x5f4cf748, 0x79064ec3, 0xcb545a7e, 0xa2062c16]),
    ("astc-6x6-hdr", [0xf7aa87c7, 0xf7aa87c7, 0xd50e20fb, 0x5cb5df29, 0xc23b87c9]),
    ("astc-8x5-hdr", [0x641436a0, 0x641436a0, 0x9fb225a3, 0x19e9f5ab, 0x13812ead]),
    ("astc-8x6-hdr", [0x70803cdc, 0x70803cdc, 0x8666fdb9, 0x30f398a6, 0xe1ca524f]),
    ("astc-8x8-hdr", [0xe5f92f86, 0xe5f92f86, 0xedd9b2c3, 0xe271fd6e, 0x85ea57c1]),
    ("astc-10x5-hdr", [0xc8210c90, 0xc8210c90, 0xde68ef1b, 0x8331a291, 0xfe8efd87]),
    ("astc-10x6-hdr", [0x6d565b74, 0x6d565b74, 0x4a449ce1, 0xe81f9ccb, 0x62de8a35]),
    ("astc-10x8-hdr", [0x190e2803, 0x190e2803, 0x71616f57, 0x5ce09df6, 0x674e17b5]),
    ("astc-10x10-hdr", [0x9210039f, 0x9210039f, 0x0cc51334, 0x31cdacd0, 0x0503580f]),
    ("astc-12x10-hdr", [0xe2961f80, 0xe2961f80, 0xd17a1358, 0xb366a228, 0xadeebec5]),
    ("astc-12x12-hdr", [0x14cddf6a, 0x14cddf6a, 0x9544511b, 0x567e2e3a, 0x31e03e57]),
    ("astc-3x3x3-hdr", [0xe3252814, 0xe3252814, 0x44a4d2fb, 0x2e21dbc7, 0x10151552]),
    ("astc-4x3x3-hdr", [0xd1546eb2, 0xd1546eb2, 0xd7b08b26, 0x7d160702, 0x1a602f5a]),
    ("astc-4x4x3-hdr", [0x7fc2a7c4, 0x7fc2a7c4, 0xa233e1a4, 0x5ef299c9, 0xa0b99161]),
    ("astc-4x4x4-hdr", [0xf4b42e3a, 0xf4b42e3a, 0x855b3e45, 0xf764e45f, 0x2e8cc7fb]),
    ("astc-5x4x4-hdr", [0x87fb862f, 0x87fb862f, 0xf8c46df8, 0xf8ae1c00, 0x6df81c33]),
    ("astc-5x5x4-hdr", [0xc9411947, 0xc9411947, 0x71d071e6, 0x2d12bd09, 0x9a164a81]),
    ("astc-5x5x5-hdr", [0x219807e1, 0x219807e1, 0x0d2cef80, 0x1d71638c, 0x3cb5fd99]),
    ("astc-6x5x5-hdr", [0xe315aba0, 0xe315aba0, 0x07a091e3, 0x7ddf7276, 0x188366bd]),
    ("astc-6x6x5-hdr", [0x3ef56c48, 0x3ef56c48, 0xceb5141a, 0x3e63a74f, 0xda23d32f]),
    ("astc-6x6x6-hdr", [0x22c0f97d, 0x22c0f97d, 0x6358e13d, 0x13c96e2e, 0x2cf033f5]),
];

/// A row for each encoder version: how many rows of `HASHES` it had, and a hash of those. Rows are only
/// ever added. A new format goes at the end of `HASHES`, and joins the last version.
const VERSIONS: &[(usize, u32)] = &[(59, 0x48232fcb)];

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
