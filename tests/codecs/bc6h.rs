//! BC6H, signed and unsigned.

use std::collections::BTreeSet;

use blockfit::{
    ColorSpace, Comparison, CompressedTexture, Format, Mips, Quality, Settings, Shape, Texture,
};
use half::f16;

use crate::common::{corpus, cpu, floats, image, light, noise, random_light};

const BOTH: [Format; 2] = [Format::Bc6h, Format::Bc6hs];

fn presets(format: Format) -> impl Iterator<Item = Settings> {
    Quality::ALL.iter().map(move |&quality| Settings::new(format).quality(quality))
}

/// One level, as `bcdec_rs` decodes it.
fn their_level(compressed: &CompressedTexture, level: u32) -> Texture {
    let decode = |block| {
        let mut halves = [[0; 3]; 16];
        bcdec_rs::bc6h_half(block, halves.as_flattened_mut(), 12, compressed.format().is_signed());
        halves
    };
    let blocks: Vec<_> = compressed.image(level, 0).unwrap().chunks(16).map(decode).collect();
    let [width, height, _] = compressed.shape().level_size(level);
    light(width, height, |x, y| {
        blocks[(y / 4 * width.div_ceil(4) + x / 4) as usize][(y % 4 * 4 + x % 4) as usize]
            .map(|bits| f16::from_bits(bits).to_f32())
    })
}

fn round_trip(source: &Texture, settings: &Settings) -> Vec<[f32; 4]> {
    floats(&their_level(&cpu().encode(source, settings).unwrap(), 0), 0)
}

#[test]
fn our_decoder_equals_bcdec_on_random_bits() {
    for format in BOTH {
        let bits = noise(256, 512, 1).into_levels();
        let compressed =
            CompressedTexture::new(format, ColorSpace::Linear, Shape::new(1024, 512), bits)
                .unwrap();
        assert!(
            floats(&compressed.decode(), 0) == floats(&their_level(&compressed, 0), 0),
            "{format}"
        );
    }
}

#[test]
fn realtime_has_one_subset_and_best_reaches_every_mode() {
    let source = random_light(48, 48, 2);
    for format in BOTH {
        let modes = |quality| -> BTreeSet<u8> {
            let compressed =
                cpu().encode(&source, &Settings::new(format).quality(quality)).unwrap();
            compressed.levels()[0]
                .chunks(16)
                .map(|block| block[0] & if block[0] & 2 == 0 { 3 } else { 31 })
                .collect()
        };
        assert_eq!(modes(Quality::Instant), [3, 7, 11, 15].into());
        assert_eq!(modes(Quality::Realtime), [3, 7, 11, 15].into());
        assert_eq!(modes(Quality::Best), [0, 1, 2, 3, 6, 7, 10, 11, 14, 15, 18, 22, 26, 30].into());
    }
}

#[test]
fn every_flat_half_is_exact() {
    for (format, sign) in [(Format::Bc6h, 1.0), (Format::Bc6hs, -1.0)] {
        let half = |bits: u32| f16::from_bits((bits % 0x7c00) as u16).to_f32();
        let source = light(512, 336, |x, y| {
            let first = (y / 4 * 128 + x / 4) * 3;
            [half(first) * sign, half(first + 1), half(first + 2) * sign]
        });
        for settings in presets(format).take(4) {
            assert!(round_trip(&source, &settings) == floats(&source, 0), "{settings:?}");
        }
    }
}

#[test]
fn black_stays_black_beside_any_colour() {
    let (colors, mut random) = (floats(&random_light(24, 24, 3), 0), fastrand::Rng::with_seed(4));
    let source = light(96, 96, |x, y| {
        let [r, g, b, _] = colors[(y * 96 + x) as usize].map(f32::abs);
        if random.u32(0..24) < x / 4 { [0.0; 3] } else { [r, g, b] }
    });
    for settings in BOTH.into_iter().flat_map(presets) {
        for (at, (texel, decoded)) in
            floats(&source, 0).iter().zip(round_trip(&source, &settings)).enumerate()
        {
            assert!(
                texel[..3] != [0.0; 3] || decoded[..3] == [0.0; 3],
                "texel {at} is {decoded:?}, {settings:?}"
            );
        }
    }
}

#[test]
fn a_sun_does_not_wreck_the_dark_texels() {
    for corner in [(0, 0), (3, 0), (0, 3), (3, 3)] {
        let source = light(4, 4, |x, y| {
            if (x, y) == corner {
                [60000.0, 50000.0, 30000.0]
            } else {
                [0.02 + 0.001 * x as f32, 0.03, 0.05]
            }
        });
        for settings in presets(Format::Bc6h) {
            for (texel, decoded) in floats(&source, 0).iter().zip(round_trip(&source, &settings)) {
                assert!(
                    (0..3).all(|c| (decoded[c] / texel[c] - 1.0).abs() < 0.2),
                    "{texel:?} became {decoded:?}"
                );
            }
        }
    }
}

#[test]
fn odd_values_are_clamped_before_anything_else() {
    let with = |background: f32, odd: [f32; 3]| {
        light(8, 8, |x, y| [*odd.get((y * 8 + x) as usize / 2).unwrap_or(&background); 3])
    };
    for settings in presets(Format::Bc6h).map(|settings| settings.mips(Mips::Full)) {
        let encode = |source: Texture| cpu().encode(&source, &settings).unwrap();
        assert_eq!(encode(with(0.5, [-1e-3, -0.0, 0.5])), encode(with(0.5, [0.0, 0.0, 0.5])));
        let wild = encode(with(1.0, [1e5, f32::INFINITY, f32::NAN]));
        assert_eq!(wild, encode(with(1.0, [65504.0, 65504.0, 0.0])));
        assert!(
            (0..4)
                .flat_map(|level| floats(&their_level(&wild, level), 0))
                .flatten()
                .all(f32::is_finite)
        );
    }
}

#[test]
fn a_signed_ramp_keeps_its_order_and_signs() {
    let ramp = light(64, 4, |x, _| [x as f32 / 63.0 * 8.0 - 4.0; 3]);
    for settings in presets(Format::Bc6hs) {
        assert_eq!(
            round_trip(&light(4, 4, |_, _| [-2.0; 3]), &settings),
            [[-2.0, -2.0, -2.0, 1.0]; 16]
        );
        for row in round_trip(&ramp, &settings).chunks(64) {
            assert!(row.iter().map(|texel| texel[1]).is_sorted(), "{}: {row:?}", settings.quality);
            assert!(row[31][1] < 0.0 && row[32][1] > 0.0);
        }
    }
}

#[test]
fn mips_keep_their_range_and_do_not_ring() {
    let settings = Settings::new(Format::Bc6h).quality(Quality::Fast).mips(Mips::Full);
    let flat = cpu().encode(&light(37, 21, |_, _| [16.0, 1e-6, 60000.0]), &settings).unwrap();
    let expected = floats(&their_level(&flat, 0), 0)[0];
    assert_eq!(expected[0], 16.0);
    assert!(
        (0..6)
            .flat_map(|level| floats(&their_level(&flat, level), 0))
            .all(|texel| texel == expected)
    );

    let sun = cpu()
        .encode(
            &light(32, 32, |x, y| [if (x, y) == (13, 18) { 40960.0 } else { 0.5 }; 3]),
            &settings,
        )
        .unwrap();
    let level = floats(&their_level(&sun, 1), 0);
    assert_eq!(level.iter().filter(|texel| (texel[0] - 0.5).abs() > 0.05).count(), 1);
    assert!((floats(&their_level(&sun, 5), 0)[0][0] - 40.5).abs() < 0.2);
}

#[test]
fn bytes_are_taken_from_srgb_to_linear_light() {
    let [red, green, blue, _] =
        round_trip(&image(4, 4, |_, _| [255, 188, 0, 9]), &Settings::new(Format::Bc6h))[0];
    assert_eq!((red, blue), (1.0, 0.0));
    assert!((green - 0.5029).abs() < 0.0005, "{green}");
}

#[test]
fn the_metrics_of_one_stop_too_bright() {
    let metrics = Comparison::new(&light(1, 1, |_, _| [1.0; 3]), &light(1, 1, |_, _| [2.0; 3]))
        .unwrap()
        .measure_hdr();
    // Ten exposures are not clipped, and each is 2^(1/2.2) times too bright.
    let squares = (1..=10)
        .map(|stop| (0.5f64.powf(f64::from(stop) / 2.2) * (2f64.powf(1.0 / 2.2) - 1.0)).powi(2));
    assert!((metrics.mpsnr + 10.0 * (squares.sum::<f64>() / 21.0).log10()).abs() < 1e-9);
    assert_eq!(metrics.log_rmse, 1.0);
}

#[cfg(feature = "files")]
#[test]
fn the_floors_on_the_hdr_set() {
    let Some(mut paths) = corpus("hdr") else { return };
    paths.retain(|path| !path.ends_with("starfield.exr"));
    let mut means = [0.0; 5];
    for path in &paths {
        let whole = Texture::open(path).unwrap();
        let (texels, Shape { width, height, .. }) = (floats(&whole, 0), whole.shape());
        let source = light(width / 4 * 4, height / 4 * 4, |x, y| {
            [0, 1, 2].map(|c| texels[(y * width + x) as usize][c])
        });
        let mpsnr = |settings| {
            Comparison::new(&source, &their_level(&cpu().encode(&source, &settings).unwrap(), 0))
                .unwrap()
                .measure_hdr()
                .mpsnr
        };
        let scores: Vec<f64> = presets(Format::Bc6h).map(mpsnr).collect();
        assert!(scores.is_sorted(), "a higher preset is worse on {}: {scores:?}", path.display());
        means = std::array::from_fn(|n| means[n] + scores[n] / paths.len() as f64);
    }
    assert!(
        means.iter().zip([43.15, 43.20, 45.30, 45.75, 45.90]).all(|(&mean, floor)| mean >= floor),
        "{means:?}"
    );
}
