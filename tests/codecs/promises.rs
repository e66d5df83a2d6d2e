//! What every format promises about sizes, rows and settings.

use blockfit::{
    ColorSpace, Device, Encoder, EncoderOptions, Error, Format, Quality, Settings, Shape,
    TexelFormat, Texture, Weights,
};

use crate::common::{cpu, image, noise, texels};

fn quick(format: Format) -> Settings {
    Settings::new(format).quality(Quality::Fast)
}

#[test]
fn edge_blocks_repeat_the_last_row_and_column() {
    for &format in Format::ALL {
        for (width, height) in [(1, 1), (2, 7), (9, 9), (13, 4)] {
            let source = noise(width, height, 1);
            let [across, down, _] = format.blocks([width, height, 1]);
            let [block_width, block_height, _] = format.block_size();
            let repeat = |x: u32, y: u32| {
                texels(&source)[(y.min(height - 1) * width + x.min(width - 1)) as usize]
            };
            let padded = image(across * block_width, down * block_height, repeat);
            let compressed = cpu().encode(&source, &quick(format)).unwrap();
            assert_eq!(
                compressed.levels(),
                cpu().encode(&padded, &quick(format)).unwrap().levels(),
                "{format}"
            );
            assert_eq!(compressed.decode().shape(), Shape::new(width, height));
        }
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
fn the_colour_space_and_the_thread_count_change_no_byte() {
    let source = noise(130, 70, 3);
    for &format in Format::ALL {
        let expected = cpu().encode(&source, &quick(format)).unwrap();
        let three = Encoder::with_options(&EncoderOptions::new(Device::Cpu).threads(3)).unwrap();
        let linear = three.encode(&source, &quick(format).color_space(ColorSpace::Linear)).unwrap();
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
