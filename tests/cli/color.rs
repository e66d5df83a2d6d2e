//! Stored values are compressed as they are, whatever the file says about them.

use blockfit::{ColorSpace, Texture};
use png::{BitDepth, ColorType, Info};

use crate::{corpus, sandbox::Sandbox};

/// A flat 4×4 PNG.
fn flat(color_type: ColorType, texel: &[u8], adjust: impl FnOnce(&mut Info)) -> Vec<u8> {
    let mut info = Info::with_size(4, 4);
    info.color_type = color_type;
    adjust(&mut info);
    let mut file = Vec::new();
    let mut writer = png::Encoder::with_info(&mut file, info).unwrap().write_header().unwrap();
    writer.write_image_data(&texel.repeat(16)).unwrap();
    writer.finish().unwrap();
    file
}

fn has_chunk(file: &[u8], name: &[u8; 4]) -> bool {
    file.windows(4).any(|window| window == name)
}

#[test]
fn srgb_is_a_label_and_never_a_conversion() {
    let sandbox = Sandbox::new();
    let intent = Some(png::SrgbRenderingIntent::Perceptual);
    let marked = flat(ColorType::Rgb, &[128; 3], |info| info.srgb = intent);
    assert!(has_chunk(&marked, b"sRGB"));
    for file in [flat(ColorType::Rgb, &[128; 3], |_| {}), marked] {
        sandbox.write("grey.png", &file);
        for &color_space in ColorSpace::ALL {
            sandbox.encode(&format!("grey.png --color-space {color_space}")).exits(0);
            let texture = sandbox.open("grey.ktx2");
            assert_eq!(texture.color_space(), color_space);
            let decoded = texture.decode();
            // BC1 holds a flat colour to within 1.
            assert!(decoded.levels()[0][..3].iter().all(|value| value.abs_diff(128) <= 1));
        }
    }
}

#[test]
fn a_profile_or_a_gamma_changes_nothing() {
    let sandbox = Sandbox::new();
    let orange = |adjust: fn(&mut Info)| flat(ColorType::Rgb, &[200, 100, 50], adjust);
    let profile = orange(|info| info.icc_profile = Some(vec![7; 200].into()));
    let gamma = orange(|info| info.source_gamma = Some(png::ScaledFloat::new(1.0)));
    assert!(has_chunk(&profile, b"iCCP") && has_chunk(&gamma, b"gAMA"));
    sandbox.write_flat("plain.png", [4, 4], [200, 100, 50, 255]);
    sandbox.write("profile.png", &profile);
    sandbox.write("gamma.png", &gamma);
    sandbox.encode("plain.png profile.png gamma.png").exits(0);
    assert_eq!(sandbox.read("profile.ktx2"), sandbox.read("plain.ktx2"));
    assert_eq!(sandbox.read("gamma.ktx2"), sandbox.read("plain.ktx2"));
}

#[test]
fn grey_fills_all_colours_and_16_bits_are_rounded() {
    let deep = |info: &mut Info| info.bit_depth = BitDepth::Sixteen;
    for (file, texel) in [
        (flat(ColorType::Grayscale, &[100], |_| {}), [100, 100, 100, 255]),
        (flat(ColorType::GrayscaleAlpha, &[100, 200], |_| {}), [100, 100, 100, 200]),
        (flat(ColorType::Rgb, &[0x00, 0x80, 0x00, 0x81, 0xff, 0x00], deep), [0, 1, 254, 255]),
    ] {
        assert_eq!(Texture::from_bytes(&file).unwrap().levels()[0], texel.repeat(16));
    }
}

#[test]
fn every_kind_of_png_encodes_like_its_rgba_equal() {
    let Some(folder) = corpus::folder("pngsuite") else { return };
    let sandbox = Sandbox::new();
    let mut inputs = String::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        sandbox.write(&format!("{name}.png"), &std::fs::read(&path).unwrap());
        let rgba = image::open(&path).unwrap().into_rgba8();
        rgba.save(sandbox.path(&format!("{name}-rgba.png"))).unwrap();
        assert_eq!(Texture::open(&path).unwrap().levels()[0], *rgba.as_raw(), "{name}");
        inputs += &format!(" {name}.png {name}-rgba.png");
    }
    sandbox.run(&format!("encode -f bc1a -q realtime --device cpu {inputs}")).exits(0);
    for name in inputs.split_whitespace().filter_map(|name| name.strip_suffix("-rgba.png")) {
        let [kind, rgba] = ["", "-rgba"].map(|end| sandbox.read(&format!("{name}{end}.ktx2")));
        assert_eq!(kind, rgba, "{name}");
    }
}
