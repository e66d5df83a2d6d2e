//! What every format promises about sizes, rows and settings.

use blockfit::{
    ColorSpace, Device, Encoder, EncoderOptions, Error, Format, Mips, Quality, Settings, Shape,
    TexelFormat, Texture, Weights,
};

use crate::common::{cpu, floats, image, noise, reshaped, shaped_noise, texels};

fn quick(format: Format) -> Settings {
    Settings::new(format).quality(Quality::Fast)
}

#[test]
fn edge_blocks_repeat_the_last_column_row_and_slice() {
    for &format in Format::ALL {
        for size @ [width, height, depth] in [[1, 1, 1], [2, 7, 2], [9, 9, 1], [13, 4, 7]] {
            let shape = Shape::new(width, height).depth(depth);
            let source = shaped_noise(shape, 1);
            let [across, down, deep] =
                [0, 1, 2].map(|axis| size[axis].next_multiple_of(format.block_size()[axis]));
            let repeat = |x: u32, row: u32| {
                let (y, z) = ((row % down).min(height - 1), (row / down).min(depth - 1));
                texels(&source)[((z * height + y) * width + x.min(width - 1)) as usize]
            };
            let padded =
                reshaped(image(across, down * deep, repeat), Shape::new(across, down).depth(deep));
            let compressed = cpu().encode(&source, &quick(format)).unwrap();
            assert_eq!(
                compressed.levels(),
                cpu().encode(&padded, &quick(format)).unwrap().levels(),
                "{format}, {shape}"
            );
            assert_eq!(compressed.decode().shape(), shape);
        }
    }
}

#[test]
fn a_volume_is_encoded_a_block_of_slices_at_a_time() {
    let volume = shaped_noise(Shape::new(23, 17).depth(11), 8);
    for format in ["bc1", "bc6h", "astc-8x5", "astc-5x5x4", "astc-4x3x3-hdr"] {
        let settings = quick(format.parse().unwrap());
        let alone = |texels: &[u8]| {
            let shape = Shape::new(23, 17).depth(texels.len() as u32 / (23 * 17 * 4));
            let slices = Texture::new(shape, TexelFormat::Rgba8, vec![texels.to_vec()]).unwrap();
            cpu().encode(&slices, &settings).unwrap().into_levels().remove(0)
        };
        let bytes = 23 * 17 * 4 * settings.format.block_size()[2] as usize;
        let expected: Vec<u8> = volume.levels()[0].chunks(bytes).flat_map(alone).collect();
        assert!(cpu().encode(&volume, &settings).unwrap().levels()[0] == expected, "{format}");
    }
}

/// Flat blocks are exact, so each alpha comes back as the encoder was given it.
#[test]
fn hdr_alpha_is_a_half_float_on_every_level() {
    let settings = quick("astc-4x4-hdr".parse().unwrap()).mips(Mips::Full);
    let last_alphas = |source: &Texture| {
        let decoded = cpu().encode(source, &settings).unwrap().decode();
        (0..decoded.levels().len()).map(|level| floats(&decoded, level)[0][3]).collect::<Vec<_>>()
    };
    let columns = |alphas: [f32; 2]| {
        let texels = (0..8).flat_map(|x| [2.0, 2.0, 2.0, alphas[x / 4]]);
        let bytes = texels.flat_map(f32::to_ne_bytes).collect();
        Texture::new(Shape::new(8, 1), TexelFormat::Rgba32Float, vec![bytes]).unwrap()
    };
    for (given, kept) in
        [(0.25, 0.25), (300.0, 300.0), (1e5, 65504.0), (-1.0, 0.0), (f32::NAN, 0.0)]
    {
        assert_eq!(last_alphas(&columns([given; 2])), [kept; 4], "{given}");
    }
    assert_eq!(last_alphas(&columns([1.0, 4.0]))[3], 2.5);
    assert_eq!(
        floats(&columns([1.0, 4.0]).resized(1, 1, &settings).unwrap(), 0),
        [[2.0, 2.0, 2.0, 2.5]]
    );
    let fifth = half::f16::from_f32(0.2).to_f32();
    assert_eq!(last_alphas(&image(2, 2, |_, _| [51; 4])), [fifth; 2]);
}

#[test]
fn hdr_formats_take_only_the_alpha_settings_that_they_can_keep() {
    let [bc6h, astc] = ["bc6h", "astc-6x6-hdr"].map(|name| quick(name.parse().unwrap()));
    let premultiplied = blockfit::AlphaMode::Premultiplied;
    astc.clone().alpha_mode(premultiplied).validate().unwrap();
    for (settings, expected) in [
        (bc6h.alpha_mode(premultiplied), "bc6h has no alpha;"),
        (astc.alpha_coverage(128), "astc-6x6-hdr has no alpha coverage"),
    ] {
        let error = settings.validate().unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn the_row_pitch_changes_nothing() {
    let source = noise(20, 8, 2);
    let expected = cpu().encode(&source, &quick(Format::Bc1)).unwrap();
    assert_eq!(expected.levels()[0].len(), 80);
    for pitch in [80, 256] {
        let mut rows = vec![0xab; pitch * 7 + 80];
        for (padded, row) in rows.chunks_mut(pitch).zip(source.levels()[0].chunks(80)) {
            padded[..80].copy_from_slice(row);
        }
        let texture = Texture::from_rgba8_rows(20, 8, &rows, pitch as u32).unwrap();
        assert_eq!(cpu().encode(&texture, &quick(Format::Bc1)).unwrap(), expected);
    }
}

#[test]
fn the_thread_count_changes_no_byte() {
    let source = noise(130, 70, 3);
    let three = Encoder::with_options(&EncoderOptions::new(Device::Cpu).threads(3)).unwrap();
    let astc = ["astc-5x4", "astc-12x12-hdr", "astc-3x3x3"].map(|name| name.parse().unwrap());
    for &format in Format::BC.iter().chain(&astc) {
        let expected = cpu().encode(&source, &quick(format)).unwrap();
        assert_eq!(three.encode(&source, &quick(format)).unwrap(), expected, "{format}");
    }
}

#[test]
fn the_colour_space_changes_no_byte() {
    let source = noise(30, 20, 3);
    for &format in Format::ALL.iter().filter(|format| format.has_srgb()) {
        let expected = cpu().encode(&source, &quick(format)).unwrap();
        let linear = cpu().encode(&source, &quick(format).color_space(ColorSpace::Linear)).unwrap();
        assert_eq!(linear.color_space(), ColorSpace::Linear);
        assert_eq!(linear.levels(), expected.levels(), "{format}");
    }
}

#[test]
fn each_level_and_layer_is_encoded_as_if_alone() {
    let images = [[noise(10, 6, 4), noise(10, 6, 5)], [noise(5, 3, 6), noise(5, 3, 7)]];
    let levels = images
        .iter()
        .map(|layers| layers.iter().flat_map(|image| image.levels()[0].clone()).collect());
    let array =
        Texture::new(Shape::new(10, 6).layers(2).levels(2), TexelFormat::Rgba8, levels.collect())
            .unwrap();
    let compressed = cpu().encode(&array, &quick(Format::Bc1)).unwrap();
    for (level, layer) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let alone =
            cpu().encode(&images[level as usize][layer as usize], &quick(Format::Bc1)).unwrap();
        assert_eq!(compressed.image(level, layer).unwrap(), alone.levels()[0]);
        assert_eq!(compressed.decode().image(level, layer).unwrap(), alone.decode().levels()[0]);
    }
}

#[test]
fn bad_input_is_named() {
    let cases: [(Error, &str); 8] = [
        (
            Texture::from_rgba8(0, 4, vec![]).unwrap_err(),
            "the width is 0, but must be from 1 to 32768",
        ),
        (Texture::from_rgba8(4, 32_769, vec![]).unwrap_err(), "the height is 32769"),
        (
            Texture::from_rgba8(4, 4, vec![0; 63]).unwrap_err(),
            "63 bytes of data, but its size needs 64",
        ),
        (
            Texture::from_rgba8_rows(4, 4, &[0; 64], 12).unwrap_err(),
            "row pitch is 12, but must be at least 16",
        ),
        (Texture::from_rgba8_rows(4, 4, &[0; 64], 32).unwrap_err(), "needs 112"),
        ("bc9".parse::<Format>().unwrap_err(), "unknown format 'bc9'; use one of: bc1, bc1a"),
        ("0,0,0".parse::<Weights>().unwrap_err(), "with a colour above 0"),
        ("1,nan,1".parse::<Weights>().unwrap_err(), "must be finite"),
    ];
    for (error, expected) in cases {
        assert!(error.to_string().contains(expected), "{error}");
    }
}
