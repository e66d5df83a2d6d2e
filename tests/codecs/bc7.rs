//! BC7.

use std::collections::BTreeSet;

use blockfit::{ColorSpace, CompressedTexture, Format, Quality, Settings, Shape, Texture, Weights};

use crate::{
    common::{
        channel_errors, corpus, cpu, image, load_cropped, noise, random_blocks, round_trip, texels,
        their_decode,
    },
    quality::psnr,
};

fn presets() -> impl Iterator<Item = Settings> {
    Quality::ALL.iter().map(|&quality| Settings::new(Format::Bc7).quality(quality))
}

/// Random bits, with each mode and the reserved one as likely as any other.
fn random_bits(width: u32, height: u32, modes: usize) -> CompressedTexture {
    let mut bits = noise(width / 4, height, 1).into_levels();
    for (number, block) in bits[0].chunks_mut(16).enumerate() {
        block[0] = ((u32::from(block[0]) << 1 | 1) << (number % modes)) as u8;
    }
    CompressedTexture::new(Format::Bc7, ColorSpace::Srgb, Shape::new(width, height), bits).unwrap()
}

#[test]
fn our_decoder_equals_bcdec_on_random_bits() {
    let compressed = random_bits(1024, 512, 9);
    let ours: Vec<_> =
        texels(&compressed.decode()).iter().map(|texel| texel.map(f32::from)).collect();
    assert!(ours == their_decode(&compressed));
}

#[test]
fn best_finds_every_mode_rotation_and_index_selection() {
    let source = random_bits(128, 128, 8).decode();
    let best = Settings::new(Format::Bc7).quality(Quality::Best);
    let header = |block: &[u8]| match block[0].trailing_zeros() {
        4 | 5 => block[0],
        mode => 1 << mode,
    };
    let encoded =
        [&source, &random_blocks(16, 16, 8)].map(|image| cpu().encode(image, &best).unwrap());
    let headers: BTreeSet<u8> =
        encoded.iter().flat_map(|blocks| blocks.levels()[0].chunks(16).map(header)).collect();
    assert_eq!(headers.len(), 6 + 8 + 4, "{headers:?}");
    // Each of these blocks has an exact encoding, and a wrong bit in any mode would be far from it.
    assert!(psnr(&source, &best) > 40.0, "{}", psnr(&source, &best));
}

#[test]
fn every_flat_colour_is_exact() {
    let mut colors = texels(&noise(768, 1, 2)).to_vec();
    colors.extend((0..=255).flat_map(|v| [[v, v, v, 255], [255, 255, 255, v], [v, 255 - v, v, 0]]));
    let source = image(256, colors.len() as u32 / 16, |x, y| colors[(y / 4 * 64 + x / 4) as usize]);
    for settings in presets() {
        assert_eq!(channel_errors(&source, &round_trip(&source, &settings)), [0.0; 4]);
    }
}

#[test]
fn opaque_and_transparent_blocks_stay_so_in_one_image() {
    let colors = random_blocks(24, 24, 3);
    let source = image(96, 96, |x, y| {
        let [r, g, b, a] = texels(&colors)[(y * 96 + x) as usize];
        [r, g, b, [255, 0, a][(x / 4 + y / 4) as usize % 3]]
    });
    let no_alpha = Weights::new(1.0, 1.0, 1.0, 0.0).unwrap();
    for settings in
        presets().flat_map(|s| [s.clone(), s.clone().weights(no_alpha), s.alpha_weighted(true)])
    {
        let mut hidden_error = 0.0;
        for (at, (texel, decoded)) in
            texels(&source).iter().zip(round_trip(&source, &settings)).enumerate()
        {
            let kind = (at % 96 / 4 + at / 96 / 4) % 3;
            assert!(kind == 2 || decoded[3] == f32::from(texel[3]), "texel {at}, {settings:?}");
            if kind == 1 {
                hidden_error += (decoded[1] - f32::from(texel[1])).abs() / (32.0 * 96.0);
            }
        }
        assert!(hidden_error < 10.0, "transparent blocks lost their colour: {hidden_error}");
    }
}

#[test]
fn black_and_white_are_not_shifted_to_keep_alpha() {
    let mut random = fastrand::Rng::with_seed(4);
    for alpha in [0, 255] {
        let source =
            image(
                64,
                64,
                |_, _| if random.bool() { [0, 0, 0, alpha] } else { [255, 255, 255, alpha] },
            );
        for settings in presets() {
            assert_eq!(
                channel_errors(&source, &round_trip(&source, &settings)),
                [0.0; 4],
                "{}",
                settings.quality
            );
        }
    }
}

fn block_errors(source: &Texture, settings: &Settings) -> Vec<f32> {
    let width = source.shape().width as usize;
    let mut errors = vec![0.0; texels(source).len() / 16];
    for (at, (texel, decoded)) in
        texels(source).iter().zip(round_trip(source, settings)).enumerate()
    {
        let squares = (0..4).map(|c| (decoded[c] - f32::from(texel[c])).powi(2));
        errors[at / width / 4 * (width / 4) + at % width / 4] += squares.sum::<f32>();
    }
    errors
}

#[test]
fn annealing_keeps_the_best_that_it_has_seen() {
    let source = random_blocks(16, 16, 5);
    let fast = Settings::new(Format::Bc7).quality(Quality::Fast);
    let [none, few, many] =
        [0, 4, 64].map(|steps| block_errors(&source, &fast.clone().anneal(steps)));
    for annealed in [&few, &many] {
        assert!(annealed.iter().zip(&none).all(|(after, before)| after <= before));
    }
    let [none, few, many] = [none, few, many].map(|errors| errors.iter().sum::<f32>());
    assert!(many < few && few < none, "{none} {few} {many}");
}

#[test]
fn weights_move_the_error_to_other_channels() {
    let source = noise(64, 64, 6);
    for settings in presets() {
        let uniform = channel_errors(&source, &round_trip(&source, &settings));
        let blue = channel_errors(
            &source,
            &round_trip(&source, &settings.weights(Weights::new(1.0, 1.0, 16.0, 1.0).unwrap())),
        );
        assert!(blue[2] < uniform[2] / 3.0 && blue[0] > uniform[0], "{uniform:?} {blue:?}");
    }
}

#[test]
fn alpha_weighted_colour_lowers_the_error_of_the_blend() {
    // A soft-edged cut-out, with rubbish wherever it is transparent.
    let rubbish = noise(64, 64, 7);
    let source = image(64, 64, |x, y| {
        let at = texels(&rubbish)[(y * 64 + x) as usize];
        match (x + 2 * y) % 11 {
            0..=2 => [at[0], at[1], at[2], 0],
            3 => [at[0], at[1], at[2], 30],
            _ => [100 + at[0] / 8, 160 + at[0] / 8, x as u8, 255],
        }
    });
    let blended_error = |settings: &Settings| -> f32 {
        let pairs = texels(&source).iter().zip(round_trip(&source, settings));
        let error = |(texel, decoded): (&[u8; 4], [f32; 4])| -> f32 {
            let share = |c| if c < 3 { f32::from(texel[3]) / 255.0 } else { 1.0 };
            (0..4).map(|c| ((decoded[c] - f32::from(texel[c])) * share(c)).powi(2)).sum()
        };
        pairs.map(error).sum()
    };
    for settings in presets() {
        let (plain, weighted) =
            (blended_error(&settings), blended_error(&settings.clone().alpha_weighted(true)));
        assert!(weighted < plain / 2.0, "{plain} {weighted} at {}", settings.quality);
    }
}

#[test]
fn options_of_bc7_alone_are_refused_elsewhere() {
    let refusal = |settings: Settings| settings.validate().unwrap_err().to_string();
    assert!(refusal(Settings::new(Format::Bc1).anneal(4)).contains("bc1 has no annealing"));
    assert!(refusal(Settings::new(Format::Bc3).alpha_weighted(true)).contains("use bc7"));
    assert!(refusal(Settings::new(Format::Bc7).anneal(1025)).contains("from 0 to 1024"));
}

/// The figures that the FasTC paper gives for itself with 256 steps, and for NVIDIA's tool.
#[test]
fn kodim13_beats_the_published_figures() {
    let Some(paths) = corpus("kodak") else { return };
    let source =
        load_cropped(paths.iter().find(|path| path.ends_with("kodim13.png")).unwrap(), u32::MAX);
    for (quality, published) in [(Quality::Balanced, 41.68), (Quality::Best, 42.27)] {
        let ours = psnr(&source, &Settings::new(Format::Bc7).quality(quality));
        assert!(ours > published, "{ours} at {quality}");
    }
}
