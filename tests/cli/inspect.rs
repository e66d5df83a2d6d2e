//! `decode`, `compare` and `info`.

use blockfit::{ColorSpace, CompressedTexture, Format, Shape, Texture};
use serde_json::json;

use crate::sandbox::Sandbox;

/// Saves a BC1 texture of one block per slice. The blocks' red counts 0, 1, 2… through the levels.
fn save_numbered(sandbox: &Sandbox, name: &str, shape: Shape) {
    let mut blocks = (0_u8..).map(|n| [0, n << 3, 0, 0, 0, 0, 0, 0]);
    let levels = (0..shape.levels).map(|level| {
        let slices = shape.images() * shape.level_size(level)[2];
        blocks.by_ref().take(slices as usize).flatten().collect()
    });
    let texture = CompressedTexture::new(Format::Bc1, ColorSpace::Srgb, shape, levels.collect());
    texture.unwrap().save(sandbox.path(name)).unwrap();
}

#[test]
fn decode_picks_a_level_and_a_face_or_slice() {
    let sandbox = Sandbox::new();
    save_numbered(&sandbox, "cube.dds", Shape::new(4, 4).cube(true).levels(2));
    save_numbered(&sandbox, "volume.ktx2", Shape::new(4, 4).depth(4).levels(2));
    for (args, side, red) in [
        ("cube.dds", 4, 0),
        ("cube.dds --level 1 --layer 2", 2, 66),
        ("volume.ktx2 --layer 3", 4, 25),
        ("volume.ktx2 --level 1 --layer 1", 2, 41),
    ] {
        sandbox.run(&format!("decode {args} -o out.png")).exits(0);
        let picture = Texture::open(sandbox.path("out.png")).unwrap();
        assert_eq!(picture.levels()[0], [red, 0, 0, 255].repeat(side * side), "{args}");
    }
    sandbox.run("decode cube.dds -o a.png --level 2").fails(1, "no level 2; the last is 1");
    sandbox.run("decode cube.dds -o a.png --layer 6").fails(1, "no layer 6; the last is 5");
    sandbox.run("decode cube.dds -o a.bmp").fails(2, "must end in .png");
    sandbox.run("decode in.png -o a.png").fails(1, "in.png: the PNG file is not block-compressed");
}

#[test]
fn compare_prints_the_error_and_draws_it() {
    let sandbox = Sandbox::new();
    save_numbered(&sandbox, "black.dds", Shape::new(4, 4));
    sandbox.write_flat("source.png", [4, 4], [0, 16, 0, 255]);
    let table = sandbox.run("compare source.png black.dds --heatmap map.png").exits(0).stdout;
    let overall: Vec<&str> = table.lines().nth(1).unwrap().split_whitespace().collect();
    assert_eq!(overall, ["RGB", "28.820", "dB", "9.238", "16", "0.67492"]);
    let map = Texture::open(sandbox.path("map.png")).unwrap();
    assert_eq!(map.levels()[0], [255, 0, 0, 255].repeat(16));

    let report = sandbox.run("compare source.png black.dds --json").exits(0).json();
    assert_eq!((&report["channels"], &report["max_error"]), (&json!("rgb"), &json!(16.0)));
    let exact =
        json!({ "channels": "r", "psnr": 70.0, "rmse": 0.0, "max_error": 0.0, "ssim": 1.0 });
    assert_eq!(report["per_channel"][0], exact);
    sandbox.run("compare in.png black.dds").fails(1, "32×16 and 4×4");
}

#[test]
fn info_describes_a_texture_or_an_image() {
    let sandbox = Sandbox::new();
    save_numbered(&sandbox, "a.ktx2", Shape::new(4, 4).cube(true).layers(2).levels(3));
    let expected = json!({
        "container": "ktx2", "format": "bc1", "color_space": "srgb", "width": 4, "height": 4,
        "depth": 1, "layers": 2, "cube": true, "levels": 3, "data_bytes": 288,
        "premultiplied": false, "flipped": false, "swizzle": "rgba",
    });
    assert_eq!(sandbox.run("info a.ktx2 --json").exits(0).json(), expected);
    assert!(sandbox.run("info a.ktx2").exits(0).stdout.contains("4×4 cube array of 2"));
    let image = sandbox.run("info in.png --json").exits(0).json();
    assert_eq!([&image["container"], &image["format"]], ["png", "rgba8"]);
}

#[test]
fn compare_gives_the_mean_angle_of_normals() {
    let sandbox = Sandbox::new();
    // Without Z, 45° to either side of straight up.
    sandbox.write_flat("left.png", [4, 4], [37, 128, 0, 255]);
    sandbox.write_flat("right.png", [4, 4], [218, 128, 0, 255]);
    sandbox.run("encode left.png -f bc5 --normal-map --device cpu").exits(0);
    for (source, degrees) in [("left.png", 0.0), ("right.png", 90.0)] {
        let run = sandbox.run(&format!("compare {source} left.ktx2 --normal-map --json")).exits(0);
        assert!(
            (run.json()["mean_angle"].as_f64().unwrap() - degrees).abs() < 1.0,
            "{}",
            run.stdout
        );
    }
    assert!(sandbox.run("compare left.png left.ktx2 --json").json()["mean_angle"].is_null());
}
