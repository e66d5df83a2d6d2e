//! Settings, names, warnings and reports of `encode`.

use blockfit::{ColorSpace, Device, Encoder, Format, Quality, Settings, Texture, Weights};

use crate::sandbox::{ENCODE, Run, Sandbox, jpeg};

#[test]
fn the_flags_give_the_blocks_that_the_library_does() {
    let sandbox = Sandbox::new();
    let mut texels = Texture::open(sandbox.path("in.png")).unwrap().into_levels().remove(0);
    texels.iter_mut().skip(3).step_by(4).zip(0_u32..).for_each(|(alpha, n)| *alpha = n as u8);
    let source = Texture::from_rgba8(32, 16, texels).unwrap();
    source.save(sandbox.path("in.png")).unwrap();

    let flags = "-f BC1A -q fast --color-space linear --weights perceptual --alpha-threshold 40";
    sandbox.run(&format!("encode in.png --device cpu --threads 1 {flags}")).exits(0);
    let settings = Settings::new(Format::Bc1a)
        .quality(Quality::Fast)
        .color_space(ColorSpace::Linear)
        .weights(Weights::PERCEPTUAL)
        .alpha_threshold(40);
    let expected = Encoder::new(Device::Cpu).unwrap().encode(&source, &settings).unwrap();
    assert_eq!(sandbox.open("in.ktx2"), expected);
}

#[test]
fn json_reports_each_file_and_is_all_that_stdout_holds() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.encode("in.png").exits(0).stdout, "");
    let mut report = sandbox.encode("in.png -o a.dds --json").exits(0).json();
    assert!(report["files"][0]["seconds"].take().is_f64());
    let expected = serde_json::json!({ "files": [{
        "input": "in.png", "output": "a.dds", "status": "encoded", "format": "bc1",
        "quality": "balanced", "color_space": "srgb", "width": 32, "height": 16,
        "file_bytes": 148 + 256,
        "more_inputs": [], "depth": 1, "layers": null, "cube": false, "levels": 1,
        "psnr": null,
        "seconds": null, "device": "cpu", "adapter": null, "verified": false, "warnings": [],
    }]});
    assert_eq!(report, expected);
}

#[test]
fn any_name_works_and_is_shown_intact() {
    let sandbox = Sandbox::new();
    sandbox.write("纹理 é/ж.PNG", &sandbox.read("in.png"));
    Run::of(sandbox.command(ENCODE).arg("纹理 é/ж.PNG")).exits(0).says("纹理 é/ж.PNG");
    assert_eq!(sandbox.list("纹理 é"), ["ж.PNG", "ж.ktx2"]);
}

#[test]
fn a_jpeg_named_png_is_read_as_a_jpeg() {
    let sandbox = Sandbox::new();
    sandbox.write("photo.png", &[jpeg().as_slice(), b"data after the end"].concat());
    sandbox.encode("photo.png").exits(0);
    let decoded = sandbox.open("photo.ktx2").decode();
    assert!(decoded.levels()[0].iter().zip([200, 100, 50, 255]).all(|(a, b)| a.abs_diff(b) <= 3));
}

#[test]
fn the_top_row_comes_first_in_both_containers() {
    let sandbox = Sandbox::new();
    let texels = [[255, 0, 0, 255].repeat(4), [0, 0, 255, 255].repeat(28)].concat();
    Texture::from_rgba8(4, 8, texels.clone()).unwrap().save(sandbox.path("top.png")).unwrap();
    for name in ["top.dds", "top.ktx2"] {
        sandbox.encode(&format!("top.png -o {name}")).exits(0);
        let (file, mut first_block) = (sandbox.read(name), [0; 64]);
        bcdec_rs::bc1(&file[file.len() - 16..], &mut first_block, 16);
        assert_eq!(first_block, texels[..64]);
    }
}

#[test]
fn alpha_that_bc1_drops_gets_one_warning() {
    let sandbox = Sandbox::new();
    sandbox.write_flat("glass.png", [8, 8], [10, 20, 30, 200]);
    let run = sandbox.encode("glass.png").exits(0).says("bc1a, bc3 and bc7");
    assert_eq!(run.lines("warning: glass.png").len(), 1);
    assert!(sandbox.run("encode glass.png -f bc1a --device cpu").lines("warning").is_empty());
}

#[test]
fn a_size_that_is_no_block_multiple_is_kept_with_one_warning() {
    let sandbox = Sandbox::new();
    sandbox.write_flat("odd.png", [9, 9], [10, 20, 30, 255]);
    let run = sandbox.encode("odd.png").exits(0).says("wgpu and Direct3D want a multiple");
    assert_eq!(run.lines("warning: odd.png").len(), 1);
    let texture = sandbox.open("odd.ktx2");
    assert_eq!((texture.shape().level_size(0), texture.levels()[0].len()), ([9, 9, 1], 9 * 8));
}

#[test]
fn rare_flags_are_only_in_the_long_help() {
    let sandbox = Sandbox::new();
    let [short, long] =
        ["-h", "--help"].map(|h| sandbox.run(&format!("encode {h}")).exits(0).stdout);
    assert!(short.contains("bc1, bc1a") && !short.contains("--lanes"), "{short}");
    assert!(long.contains("--lanes"), "{long}");
}
