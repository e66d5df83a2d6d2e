//! Whole textures: mips, shapes, sizes and labels.

use blockfit::{ColorSpace, Format, RowOrder, Shape, Texture};

use crate::sandbox::Sandbox;

const COLORS: [[u8; 4]; 6] = [
    [255, 0, 0, 255],
    [0, 255, 0, 255],
    [0, 0, 255, 255],
    [255, 255, 255, 255],
    [255, 255, 0, 255],
    [0, 255, 255, 255],
];

/// Writes `0.png`, `1.png`… of these sides and `COLORS`, and returns their names.
fn squares(sandbox: &Sandbox, sides: &[u32]) -> String {
    let write = |(n, &side)| {
        sandbox.write_flat(&format!("{n}.png"), [side, side], COLORS[n % 6]);
        format!("{n}.png ")
    };
    sides.iter().enumerate().map(write).collect()
}

fn first_texel(sandbox: &Sandbox, name: &str, level: u32, image: u32) -> [u8; 4] {
    sandbox.open(name).decode_image(level, image).unwrap().levels()[0].as_chunks().0[0]
}

#[test]
fn flat_grey_has_the_same_block_on_every_level_and_run() {
    let sandbox = Sandbox::new();
    sandbox.write_flat("grey.png", [4, 4], [128, 128, 128, 255]);
    for name in ["a.ktx2", "b.ktx2"] {
        sandbox.encode(&format!("grey.png --mips -o {name}")).exits(0).says("3 levels");
    }
    let levels = sandbox.open("a.ktx2").into_levels();
    assert_eq!(levels[1..], [levels[0].clone(), levels[0].clone()]);
    assert_eq!(sandbox.read("a.ktx2"), sandbox.read("b.ktx2"));
}

#[test]
fn inputs_join_as_faces_layers_or_slices() {
    let sandbox = Sandbox::new();
    let square = Shape::new(4, 4).levels(3);
    for (flags, count, shape) in [
        ("--cube", 6, square.cube(true)),
        ("--cube --array", 12, square.cube(true).layers(2)),
        ("--array", 3, square.layers(3)),
        ("--volume", 4, square.depth(4)),
    ] {
        let inputs = squares(&sandbox, &vec![4; count]);
        for name in ["a.ktx2", "a.dds"] {
            sandbox.encode(&format!("{inputs} {flags} --mips -o {name}")).exits(0);
            let texture = sandbox.open(name);
            assert_eq!(texture.shape(), shape);
            let expected = COLORS.iter().cycle().take(count).flat_map(|color| color.repeat(16));
            assert!(texture.decode().levels()[0].iter().copied().eq(expected), "{flags}");
        }
    }
}

#[test]
fn a_strip_is_a_cube_to_encode_and_to_compare() {
    let sandbox = Sandbox::new();
    let strip = Texture::from_rgba8(4, 24, COLORS.iter().flat_map(|c| c.repeat(16)).collect());
    strip.unwrap().save(sandbox.path("sky.png")).unwrap();
    sandbox.encode("sky.png --cube").exits(0).says("4×4 cube");
    assert_eq!(first_texel(&sandbox, "sky.ktx2", 0, 4), COLORS[4]);
    let report = sandbox.run("compare sky.png sky.ktx2 --json --heatmap map.png").exits(0).json();
    assert_eq!(report["max_error"], 0.0);
    assert_eq!(Texture::open(sandbox.path("map.png")).unwrap().shape(), Shape::new(12, 8));
}

#[test]
fn an_artists_levels_are_taken_as_they_are() {
    let sandbox = Sandbox::new();
    sandbox
        .encode(&format!("{} --from-levels -o a.dds", squares(&sandbox, &[8, 4, 2, 1])))
        .exits(0);
    sandbox.encode("a.dds --mips -o again.ktx2").exits(0);
    for level in 0..4 {
        assert_eq!(first_texel(&sandbox, "again.ktx2", level, 0), COLORS[level as usize]);
    }
    sandbox.encode("a.dds --max-size 4 -o small.ktx2").exits(0);
    assert_eq!(first_texel(&sandbox, "small.ktx2", 0, 0), COLORS[1]);
    sandbox.encode("a.dds --resize 12x12").fails(1, "add --mips");
    sandbox.encode("a.dds --resize 12x12 --mips").exits(0).says("new ones replace them");
}

#[test]
fn a_part_that_does_not_fit_is_refused_by_name() {
    let sandbox = Sandbox::new();
    for (flags, sides, code, message) in [
        ("--from-levels", &[8, 3, 2][..], 1, "1.png: level 1 is 3×3, but must be 4×4"),
        ("--cube", &[4, 4, 4, 8, 4, 4], 1, "3.png: face 3 is 8×8"),
        ("--array", &[4, 4, 8], 1, "2.png: layer 2 is 8×8"),
        ("--volume", &[4, 8], 1, "1.png: slice 1 is 8×8"),
        ("--cube", &[4], 1, "0.png: 4×4 is no cross"),
        ("--cube --array", &[4; 7], 1, "6.png: 7 faces"),
        ("--cube", &[4; 5], 2, "there are 5 inputs"),
    ] {
        sandbox
            .encode(&format!("{} {flags} -o a.ktx2", squares(&sandbox, sides)))
            .fails(code, message);
    }
    sandbox.encode("0.png 1.png --array").fails(2, "name its file");
    assert!(!sandbox.path("a.ktx2").exists());
}

#[test]
fn a_bc7_chain_keeps_an_odd_size_and_needs_the_dx10_header() {
    let sandbox = Sandbox::new();
    sandbox.write_flat("odd.png", [9, 9], COLORS[0]);
    let encode = "encode odd.png -f bc7 -q realtime --device cpu --mips";
    assert_eq!(sandbox.run(encode).exits(0).says("--pad").lines("warning").len(), 1);
    let texture = sandbox.open("odd.ktx2");
    assert_eq!(texture.shape(), Shape::new(9, 9).levels(4));
    assert_eq!(texture.levels().concat().len(), 12 * 16);
    sandbox.run(&format!("{encode} --dds-legacy")).fails(1, "bc7 with only the legacy header");
}

#[test]
fn the_size_changes_before_mips_are_made() {
    let sandbox = Sandbox::new();
    sandbox.write_flat("odd.png", [25, 9], COLORS[0]);
    sandbox.encode("odd.png --mips").exits(0).says("add --pad or --resize");
    for (flags, [width, height]) in [
        ("--pad", [28, 12]),
        ("--pad pow2", [32, 16]),
        ("--resize", [28, 12]),
        ("--resize pow2", [32, 8]),
        ("--resize 4x64", [4, 64]),
        ("--max-size 12", [12, 4]),
        ("--max-size 18 --resize", [16, 8]),
    ] {
        assert!(
            sandbox.encode(&format!("odd.png --mips {flags}")).exits(0).lines("warning").is_empty()
        );
        let shape = Shape::new(width, height);
        assert_eq!(sandbox.open("odd.ktx2").shape(), shape.levels(shape.full_levels()), "{flags}");
    }
    sandbox.encode("odd.png --pad 8x8").fails(1, "padded width is 8");
}

#[test]
fn a_flipped_file_has_the_top_row_last_and_says_so() {
    let sandbox = Sandbox::new();
    let source =
        Texture::from_rgba8(4, 8, [COLORS[0].repeat(4), COLORS[2].repeat(28)].concat()).unwrap();
    source.save(sandbox.path("top.png")).unwrap();
    sandbox.encode("top.png --flip").exits(0);
    let texture = sandbox.open("top.ktx2");
    assert_eq!(texture.row_order(), RowOrder::BottomFirst);
    assert!(texture.decode().levels()[0].ends_with(&COLORS[0].repeat(4)));
    assert_eq!(sandbox.run("compare top.png top.ktx2 --json").exits(0).json()["max_error"], 0.0);
    sandbox.run("decode top.ktx2 -o back.png").exits(0);
    assert_eq!(Texture::open(sandbox.path("back.png")).unwrap(), source);
}

#[test]
fn premultiplying_happens_once_and_is_recorded() {
    let sandbox = Sandbox::new();
    sandbox.write_flat("glass.png", [4, 4], [255, 0, 255, 128]);
    let flags = "-f bc3 --device cpu --premultiply";
    sandbox.run(&format!("encode glass.png {flags} --color-space linear --zstd")).exits(0);
    sandbox.run(&format!("encode glass.ktx2 {flags} -o again.dds")).exits(0);
    let again = sandbox.open("again.dds");
    assert!(again.is_premultiplied() && again.color_space() == ColorSpace::Linear);
    assert!(first_texel(&sandbox, "again.dds", 0, 0)[0].abs_diff(128) <= 1);
    assert!(
        sandbox.run("compare glass.png again.dds --json").json()["max_error"].as_f64() <= Some(1.0)
    );
}

#[test]
fn a_normal_map_is_linear_with_z_rebuilt_and_green_flipped() {
    let sandbox = Sandbox::new();
    sandbox.write_flat("n.png", [4, 4], [128, 218, 0, 255]);
    sandbox.encode("n.png --normal-map --flip-green --mips").exits(0);
    assert_eq!(sandbox.open("n.ktx2").color_space(), ColorSpace::Linear);
    for level in 0..3 {
        let texel = first_texel(&sandbox, "n.ktx2", level, 0);
        assert!(
            texel.iter().zip([128, 37, 217, 255]).all(|(a, b)| a.abs_diff(b) <= 1),
            "{texel:?}"
        );
    }
    sandbox.encode("n.png --normal-map --color-space srgb").fails(2, "a normal map cannot");
}

#[test]
fn a_swizzle_decides_the_texels_the_warning_and_the_comparison() {
    let sandbox = Sandbox::new();
    sandbox.write_flat("a.png", [4, 4], [255, 0, 0, 0]);
    assert!(sandbox.encode("a.png --swizzle bgr1").exits(0).lines("warning").is_empty());
    assert_eq!(first_texel(&sandbox, "a.ktx2", 0, 0), COLORS[2]);
    assert_eq!(sandbox.run("compare a.png a.ktx2 --swizzle bgr1 --json").json()["max_error"], 0.0);
}

#[test]
fn floats_are_clamped_with_one_warning() {
    let sandbox = Sandbox::new();
    let sky = image::Rgb32FImage::from_pixel(4, 4, [16.0, 0.0, 1.0].into());
    sky.save(sandbox.path("sky.hdr")).unwrap();
    assert_eq!(sandbox.encode("sky.hdr --mips").exits(0).says("clamped").lines("warning").len(), 1);
    assert_eq!(first_texel(&sandbox, "sky.ktx2", 2, 0), [255, 0, 255, 255]);
    assert_eq!(sandbox.open("sky.ktx2").color_space(), ColorSpace::Linear);
}

#[test]
fn container_options_are_checked_before_any_work() {
    let sandbox = Sandbox::new();
    sandbox.encode("in.png --dds-legacy").exits(0);
    assert_eq!(&sandbox.read("in.dds")[84..88], b"DXT1");
    assert_eq!(sandbox.open("in.dds").format(), Format::Bc1);
    sandbox.encode("in.png --zstd -o a.dds").fails(2, "use KTX2");
    sandbox.encode("in.png --zstd 40").fails(2, "zstd level is 40");
    sandbox.encode("in.png -o a.ktx").fails(2, "must end in .ktx2, .dds or .astc");
}
