//! BC2 to BC5: the decoders, and what the encoders promise about ramps, alpha and signs.

use blockfit::{
    ColorSpace, Comparison, CompressedTexture, Format, Quality, Settings, Shape, TexelFormat,
    Texture,
};

use crate::{
    common::{channel_errors, cpu, image, noise, random_blocks, round_trip, texels, their_decode},
    quality::psnr,
};

const RAMPS: [Format; 4] = [Format::Bc4, Format::Bc4s, Format::Bc5, Format::Bc5s];

fn presets(format: Format) -> impl Iterator<Item = Settings> {
    Quality::ALL.iter().map(move |&quality| Settings::new(format).quality(quality))
}

/// A row of blocks, each with the same value in all four channels.
fn blocks(count: u32, mut value: impl FnMut(u32, u32) -> u8) -> Texture {
    image(count * 4, 4, |x, y| [value(x / 4, y * 4 + x % 4); 4])
}

fn assert_exact(source: &Texture, settings: &Settings, channel: usize) {
    let error = channel_errors(source, &round_trip(source, settings))[channel];
    assert!(error < 1e-8, "{} {} is off by {error}", settings.format, settings.quality);
}

#[test]
fn the_decoders_agree_with_bcdec_on_random_bits() {
    let mut random = fastrand::Rng::with_seed(1);
    for format in [Format::Bc2, Format::Bc3].into_iter().chain(RAMPS) {
        // Often the codes that the rules single out.
        let mut byte = || [random.u8(..), random.u8(127..=130)][usize::from(random.u8(..4) == 0)];
        let bits = (0..format.bytes_for([254, 126, 1])).map(|_| byte()).collect();
        let compressed =
            CompressedTexture::new(format, ColorSpace::Linear, Shape::new(254, 126), vec![bits])
                .unwrap();
        let bytes = compressed.decode();
        let floats: Vec<[f32; 4]> = bytemuck::pod_collect_to_vec(
            &compressed.decode_as(TexelFormat::Rgba32Float).levels()[0],
        );
        for (at, theirs) in their_decode(&compressed).iter().enumerate() {
            for c in 0..4 {
                let signed = format.is_signed() && c < format.channels();
                let ours =
                    if signed { (floats[at][c] + 1.0) * 127.5 } else { floats[at][c] * 255.0 };
                assert!(
                    (ours - theirs[c]).abs() < 1e-3,
                    "{format}, texel {at}: {ours}, {theirs:?}"
                );
                let byte = f32::from(texels(&bytes)[at][c]);
                assert!(
                    (byte - theirs[c]).abs() < 0.501,
                    "{format}, texel {at}: {byte}, {theirs:?}"
                );
            }
        }
    }
}

#[test]
fn values_within_seven_codes_are_exact() {
    let mut random = fastrand::Rng::with_seed(2);
    let flat = blocks(256, |block, _| block as u8);
    let checker = image(4, 4, |x, y| [126 + (x + y) as u8 % 2; 4]);
    let narrow =
        blocks(2048, |block, _| ((block / 8) as u8).saturating_add(random.u8(..=block as u8 % 8)));
    for (format, channel) in [(Format::Bc3, 3), (Format::Bc4, 0), (Format::Bc5, 1)] {
        for settings in presets(format) {
            for source in [&flat, &checker, &narrow] {
                assert_exact(source, &settings, channel);
            }
        }
    }
}

#[test]
fn the_ends_of_the_scale_are_exact_beside_other_values() {
    let cutout = blocks(17, |block, t| if t < block { 0 } else { 255 });
    let with_a_ramp =
        blocks(240, |block, t| [0, 255, block as u8 + 1 + t as u8 % 6][t as usize / 3 % 3]);
    for (format, channel) in [(Format::Bc3, 3), (Format::Bc4, 0), (Format::Bc5, 1)] {
        for settings in presets(format) {
            assert_exact(&cutout, &settings, channel);
            assert_exact(&with_a_ramp, &settings, channel);
        }
    }
    presets(Format::Bc4s).for_each(|settings| assert_exact(&cutout, &settings, 0));
    presets(Format::Bc2).for_each(|settings| assert_exact(&cutout, &settings, 3));
}

/// The first ramp depends on the extent alone, so this tries every one, with seven steps and with five.
#[test]
fn no_texel_is_over_half_a_step_from_the_first_ramp() {
    for ends in [false, true] {
        let source = image(1024, 1024, |x, y| {
            let values = [(x / 4) as u8, (y / 4) as u8, 0, 255];
            [values[x as usize % if ends { 4 } else { 2 }]; 4]
        });
        for format in [Format::Bc4, Format::Bc4s] {
            let decoded = round_trip(&source, &Settings::new(format).quality(Quality::Instant));
            for (at, (texel, decoded)) in texels(&source).iter().zip(decoded).enumerate() {
                let width = (at % 1024 / 4).abs_diff(at / 4096) as f32;
                let error = (decoded[0] - f32::from(texel[0])).abs();
                assert!(error <= width / 9.0 + 0.2, "{format}: {texel:?} became {decoded:?}");
            }
        }
    }
}

#[test]
fn a_flat_signed_block_gets_the_nearest_value_that_any_block_has() {
    let reachable: Vec<f32> = [5.0, 7.0]
        .into_iter()
        .flat_map(|steps| (0..=254 * steps as u32).map(move |n| n as f32 / steps * 255.0 / 254.0))
        .collect();
    let source = blocks(256, |block, _| block as u8);
    for settings in presets(Format::Bc4s).chain(presets(Format::Bc5s)) {
        for (texel, decoded) in texels(&source).iter().zip(round_trip(&source, &settings)) {
            let residual = |value: &f32| (value - f32::from(texel[0])).abs();
            let least = reachable.iter().map(residual).fold(f32::MAX, f32::min);
            assert!(residual(&decoded[0]) < least + 1e-4, "{texel:?} became {decoded:?}");
        }
    }
}

#[test]
fn a_flat_normal_is_within_a_hundredth_of_zero() {
    let source = image(4, 4, |_, _| [127, 127, 255, 255]);
    for settings in presets(Format::Bc5s) {
        let mut normals = [0.0; 32];
        let compressed = cpu().encode(&source, &settings).unwrap();
        bcdec_rs::bc5_float(&compressed.levels()[0], &mut normals, 8, true);
        assert!(normals.iter().all(|value| value.abs() < 0.01), "{normals:?}");
    }
}

#[test]
fn bc2_alpha_is_the_nearest_of_its_levels() {
    let source = image(16, 16, |x, y| [9, 9, 9, (y * 16 + x) as u8]);
    for (texel, decoded) in
        texels(&source).iter().zip(round_trip(&source, &Settings::new(Format::Bc2)))
    {
        assert_eq!(decoded[3], (f32::from(texel[3]) / 17.0).round() * 17.0);
    }
}

#[test]
fn flat_colours_survive_under_any_alpha() {
    let colors = noise(512, 1, 3);
    let source = image(2048, 4, |x, _| {
        let [red, green, blue, _] = texels(&colors)[x as usize / 4];
        [red, green, blue, [0, 255][x as usize / 4 % 2]]
    });
    for settings in presets(Format::Bc2).chain(presets(Format::Bc3)) {
        for (texel, decoded) in texels(&source).iter().zip(round_trip(&source, &settings)) {
            assert_eq!(decoded[3], f32::from(texel[3]));
            assert!((0..3).all(|c| (decoded[c] - f32::from(texel[c])).abs() <= 1.0), "{texel:?}");
        }
    }
}

/// Some old GPUs apply BC1's rule for the order of the endpoints to BC2 and BC3 too.
#[test]
fn the_colour_half_decodes_the_same_as_bc1() {
    let source = random_blocks(20, 20, 4);
    for settings in presets(Format::Bc2).chain(presets(Format::Bc3)) {
        for block in cpu().encode(&source, &settings).unwrap().levels()[0].chunks(16) {
            let [whole, half] = [(settings.format, block), (Format::Bc1, &block[8..])]
                .map(|(format, bits)| crate::common::their_block(format, bits));
            assert!(whole.iter().zip(half).all(|(whole, half)| whole[..3] == half[..3]));
        }
    }
}

#[test]
fn each_preset_beats_the_one_below() {
    let source = random_blocks(32, 32, 5);
    for format in [Format::Bc3].into_iter().chain(RAMPS) {
        let scores: Vec<_> = presets(format).map(|settings| psnr(&source, &settings)).collect();
        // `instant` and `realtime` are one search.
        assert_eq!(scores[0], scores[1], "{format}");
        assert!(scores[1..].is_sorted_by(|lower, higher| lower < higher), "{format}: {scores:?}");
    }
}

#[test]
fn the_metrics_score_ramps_at_full_precision() {
    let source = random_blocks(9, 7, 6);
    for format in [Format::Bc3].into_iter().chain(RAMPS) {
        let settings = Settings::new(format);
        let compressed = cpu().encode(&source, &settings).unwrap();
        let ours = Comparison::with_blocks(&source, &compressed).unwrap().measure().overall.psnr;
        let theirs = psnr(&source, &settings);
        assert!((ours - theirs).abs() < 1e-4, "{format}: {ours} against {theirs}");
    }
}

#[test]
fn floats_are_clamped_and_rounded_before_they_are_encoded() {
    let floats = [-1.0, f32::NAN, 0.5, 7.0, 0.1, f32::INFINITY, 0.998, 1.0];
    let levels = vec![bytemuck::cast_slice(&floats).to_vec()];
    let floats = Texture::new(Shape::new(2, 1), TexelFormat::Rgba32Float, levels).unwrap();
    let bytes = Texture::from_rgba8(2, 1, vec![0, 0, 128, 255, 26, 255, 254, 255]).unwrap();
    assert!(floats.is_opaque());
    for settings in [Format::Bc3, Format::Bc5].map(Settings::new) {
        assert_eq!(
            cpu().encode(&floats, &settings).unwrap(),
            cpu().encode(&bytes, &settings).unwrap()
        );
    }
}
