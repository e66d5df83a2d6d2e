//! BC1 with and without punch-through alpha.

use blockfit::{ColorSpace, CompressedTexture, Format, Quality, Settings, Shape, Weights};

use crate::common::{
    channel_errors, cpu, image, noise, random_blocks, round_trip, texels, their_block, their_decode,
};

fn presets(format: Format) -> impl Iterator<Item = Settings> {
    Quality::ALL.iter().map(move |&quality| Settings::new(format).quality(quality))
}

fn block(first: u16, second: u16, indices: u32) -> Vec<u8> {
    [&first.to_le_bytes()[..], &second.to_le_bytes(), &indices.to_le_bytes()].concat()
}

#[test]
fn our_decoder_equals_bcdec_on_random_bits() {
    let bits = noise(256, 256, 1).into_levels();
    let compressed =
        CompressedTexture::new(Format::Bc1a, ColorSpace::Srgb, Shape::new(1023, 510), bits)
            .unwrap();
    let ours: Vec<_> =
        texels(&compressed.decode()).iter().map(|texel| texel.map(f32::from)).collect();
    assert!(ours == their_decode(&compressed));
}

/// For each mode, channel and value: the least error of any pair of codes, and the least distance
/// between the codes of such a pair.
fn brute_force() -> [[[(u32, u32); 256]; 3]; 2] {
    let mut best = [[[(u32::MAX, 0); 256]; 3]; 2];
    for (channel, shift, codes) in [(0, 11, 32u16), (1, 5, 64), (2, 0, 32)] {
        for (a, b) in (0..codes).flat_map(|a| (0..codes).map(move |b| (a, b))) {
            let decoded = their_block(Format::Bc1, &block(a << shift, b << shift, 0b11_10_01_00));
            // Equal codes can be part of either mode.
            for mode in [usize::from(a <= b), usize::from(a < b)] {
                for color in decoded[..4].iter().filter(|color| color[3] == 255.0) {
                    for (value, best) in (0u32..).zip(&mut best[mode][channel]) {
                        *best = (*best).min((
                            value.abs_diff(color[channel] as u32).pow(2),
                            a.abs_diff(b).into(),
                        ));
                    }
                }
            }
        }
    }
    best
}

#[test]
fn flat_blocks_get_the_optimum_with_the_closest_endpoints() {
    let best = brute_force();
    let mut colors = texels(&noise(4096, 1, 2)).to_vec();
    colors.extend((0..=255).flat_map(|v| [[v, v, v, 0], [v, 0, 0, 0], [0, v, 0, 0], [0, 0, v, 0]]));
    let source =
        image(4 * 64, colors.len() as u32 / 16, |x, y| colors[(y / 4 * 64 + x / 4) as usize]);
    for settings in presets(Format::Bc1) {
        let compressed = cpu().encode(&source, &settings).unwrap();
        for (color, block) in colors.iter().zip(compressed.levels()[0].chunks(8)) {
            let wanted = |mode: usize| [0, 1, 2].map(|c| best[mode][c][usize::from(color[c])]);
            let optimum =
                [0, 1].map(|mode| wanted(mode).iter().map(|(error, _)| error).sum::<u32>());
            for texel in their_block(Format::Bc1, block) {
                let errors = [0, 1, 2].map(|c| u32::from(color[c].abs_diff(texel[c] as u8)).pow(2));
                assert_eq!(errors.iter().sum::<u32>(), optimum[0].min(optimum[1]), "{color:?}");
                assert!(errors.iter().all(|&error| error <= 1), "{color:?} became {texel:?}");
            }
            let [a, b] = [0, 2].map(|at| u32::from(u16::from_le_bytes([block[at], block[at + 1]])));
            let distances = [(11, 31), (5, 63), (0, 31)]
                .map(|(shift, mask)| (a >> shift & mask).abs_diff(b >> shift & mask));
            let mode = usize::from(optimum[1] < optimum[0]);
            assert_eq!(distances, wanted(mode).map(|(_, distance)| distance), "{color:?}");
        }
    }
}

/// The test above shows that the encoder reaches this optimum.
#[test]
fn the_optimum_over_all_flat_colours_is_1_18() {
    let best = brute_force();
    let optimum = |color: u32| {
        let error = |mode: usize| {
            (0..3).map(|c| best[mode][c][(color >> (8 * c) & 255) as usize].0).sum::<u32>()
        };
        error(0).min(error(1))
    };
    let (sum, worst) = (0..1 << 24)
        .map(optimum)
        .fold((0, 0), |(sum, worst), error| (sum + error, error.max(worst)));
    assert_eq!(format!("{:.2}", (f64::from(sum) / f64::from(1 << 24)).sqrt()), "1.18");
    assert_eq!(worst, 3);
}

#[test]
fn a_grey_ramp_has_no_cast() {
    let ramp = image(256, 4, |x, _| [x as u8, x as u8, x as u8, 255]);
    for settings in presets(Format::Bc1) {
        let cast =
            round_trip(&ramp, &settings).iter().map(|[r, g, b, _]| g - (r + b) / 2.0).sum::<f32>()
                / 1024.0;
        assert!(cast.abs() < 0.25, "{cast} at {}", settings.quality);
    }
}

#[test]
fn two_colours_that_the_endpoints_hold_are_exact() {
    let mut random = fastrand::Rng::with_seed(3);
    let blocks = (0..1024).flat_map(|_| {
        let first = random.u16(..);
        // Neighbouring codes, and colours of equal brightness, are the hard cases.
        let second = [random.u16(..), first ^ 1 << random.u16(0..16), first.swap_bytes()]
            [random.usize(0..3)];
        block(first, second, random.u32(..) & random.u32(..) & 0x5555_5555)
    });
    let source = CompressedTexture::new(
        Format::Bc1,
        ColorSpace::Srgb,
        Shape::new(128, 128),
        vec![blocks.collect()],
    )
    .unwrap()
    .decode();
    for settings in presets(Format::Bc1) {
        assert_eq!(
            channel_errors(&source, &round_trip(&source, &settings)),
            [0.0; 4],
            "{}",
            settings.quality
        );
    }
}

/// Two colours are as far apart as the bounds on the floats allow, and the narrowest width checks those.
#[test]
fn blocks_of_the_highest_contrast_are_the_same_at_every_width() {
    let mut random = fastrand::Rng::with_seed(8);
    let blocks: Vec<[[u8; 4]; 16]> = (0..64)
        .map(|block| {
            let mut corner = || [(); 4].map(|()| [0, 255, 255, 0, 1, 254][random.usize(..6)]);
            let colors = if block < 16 { [[0; 4], [255; 4]] } else { [corner(), corner()] };
            std::array::from_fn(|t| colors[usize::from(t <= block % 16)])
        })
        .collect();
    let source = image(256, 4, |x, y| blocks[x as usize / 4][(y * 4 + x % 4) as usize]);
    let weights = [[1.0; 3], [1.0, 0.97, 1.0], [0.0, 0.04, 1.0]];
    for settings in presets(Format::Bc1).chain(presets(Format::Bc1a)) {
        for [red, green, blue] in weights {
            let settings = settings.clone().weights(Weights::new(red, green, blue, 1.0).unwrap());
            let expected = cpu().encode(&source, &settings).unwrap();
            for encoder in blockfit::internals::cpu_encoders() {
                assert!(encoder.encode(&source, &settings).unwrap() == expected, "{settings:?}");
            }
        }
    }
}

#[test]
fn bc1_is_opaque_in_an_rgba_decoder() {
    let checker = image(4, 4, |x, y| [100 + (x + y) as u8 % 2; 4]);
    let one_black = image(4, 4, |x, y| {
        if (x, y) == (1, 2) { [0, 0, 0, 255] } else { [250, 200 + 10 * x as u8, 180, 255] }
    });
    for source in [checker, one_black, random_blocks(32, 32, 4)] {
        for settings in presets(Format::Bc1) {
            assert!(round_trip(&source, &settings).iter().all(|texel| texel[3] == 255.0));
        }
    }
}

#[test]
fn bc1a_cuts_at_the_threshold() {
    let source = random_blocks(32, 32, 5);
    for (settings, threshold) in
        presets(Format::Bc1a).flat_map(|s| [0, 1, 128, 255].map(|t| (s.clone(), t)))
    {
        let decoded = round_trip(&source, &settings.alpha_threshold(threshold));
        for (texel, decoded) in texels(&source).iter().zip(decoded) {
            assert_eq!(decoded[3], if texel[3] < threshold { 0.0 } else { 255.0 });
        }
    }
}

#[test]
fn hidden_colours_do_not_disturb_the_visible() {
    let hidden = noise(64, 4, 6);
    let source = image(64, 4, |x, y| match (y * 4 + x % 4).checked_sub(x / 4) {
        Some(rank) => [[255, 0, 0, 255], [0, 255, 255, 255]][rank as usize % 2],
        None => texels(&hidden)[(y * 64 + x) as usize].map(|value| value / 2),
    });
    for settings in presets(Format::Bc1a) {
        for (texel, decoded) in texels(&source).iter().zip(round_trip(&source, &settings)) {
            assert_eq!(
                decoded,
                if texel[3] == 255 { texel.map(f32::from) } else { [0.0; 4] },
                "{}",
                settings.quality
            );
        }
    }
}

#[test]
fn the_axis_is_found_when_the_widest_channel_is_orthogonal_to_it() {
    // Red varies most, but green and blue together vary more.
    let source = image(4, 4, |x, y| {
        let (red, both) = ([66, 189][x as usize % 2], [82, 173][y as usize % 2]);
        [red, both, both, 255]
    });
    let [red, green, ..] =
        channel_errors(&source, &round_trip(&source, &Settings::new(Format::Bc1)));
    assert!(green < red, "the line follows red: {red} against {green}");
}

#[test]
fn weights_move_the_error_to_other_channels() {
    let source = noise(64, 64, 7);
    for settings in presets(Format::Bc1) {
        let uniform = channel_errors(&source, &round_trip(&source, &settings));
        let blue = channel_errors(
            &source,
            &round_trip(&source, &settings.weights(Weights::new(1.0, 1.0, 8.0, 1.0).unwrap())),
        );
        assert!(blue[2] < uniform[2] / 3.0 && blue[0] > uniform[0], "{uniform:?} {blue:?}");
    }
}
