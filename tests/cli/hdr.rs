//! HDR from file to file.

use blockfit::{FileKind, Shape, TexelFormat, Texture};

use crate::sandbox::Sandbox;

fn write_exr(sandbox: &Sandbox, light: impl Fn(u32) -> f32) {
    let floats =
        (0..64).flat_map(|at| [light(at), light(at), light(at), 1.0]).flat_map(f32::to_ne_bytes);
    let texture =
        Texture::new(Shape::new(8, 8), TexelFormat::Rgba32Float, vec![floats.collect()]).unwrap();
    sandbox.write("sky.exr", &texture.to_bytes(FileKind::Exr).unwrap());
}

fn first_float(sandbox: &Sandbox, name: &str) -> f32 {
    bytemuck::pod_read_unaligned(&Texture::open(sandbox.path(name)).unwrap().levels()[0][..4])
}

#[test]
fn light_survives_encode_resize_decode_and_compare() {
    let sandbox = Sandbox::new();
    write_exr(&sandbox, |_| 16.0);
    for (output, flags) in [("small.dds", "--max-size 4"), ("sky.ktx2", "--mips")] {
        let run = sandbox
            .run(&format!("encode sky.exr -f bc6h --device cpu {flags} -o {output}"))
            .exits(0);
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        sandbox.run(&format!("decode {output} -o out.exr")).exits(0);
        assert_eq!(first_float(&sandbox, "out.exr"), 16.0);
    }
    sandbox.run("decode sky.ktx2 --level 3 --exposure -5 -o out.png").exits(0);
    assert_eq!(Texture::open(sandbox.path("out.png")).unwrap().levels()[0], [188, 188, 188, 255]);
    sandbox.run("decode sky.ktx2 -o out.png").exits(0).says("--exposure");
    let report: serde_json::Value =
        serde_json::from_str(&sandbox.run("compare sky.exr sky.ktx2 --json").exits(0).stdout)
            .unwrap();
    assert_eq!((report["mpsnr"].as_f64(), report["log_rmse"].as_f64()), (Some(70.0), Some(0.0)));
}

#[test]
fn values_out_of_range_get_one_warning() {
    let sandbox = Sandbox::new();
    write_exr(&sandbox, |at| *[1e5, f32::INFINITY, f32::NAN].get(at as usize).unwrap_or(&1.0));
    let run = sandbox.run("encode sky.exr -f bc6h --device cpu --mips").exits(0).says("3 texels");
    assert_eq!(run.stderr.matches("warning").count(), 1);
}

#[test]
fn bytes_are_srgb_unless_they_are_said_to_be_linear() {
    let sandbox = Sandbox::new();
    sandbox.write_flat("grey.png", [4, 4], [51, 51, 51, 255]);
    for (flags, expected) in [("", 0.0331), ("--color-space linear", 0.2)] {
        sandbox.run(&format!("encode grey.png -f bc6h --device cpu {flags}")).exits(0);
        sandbox.run("decode grey.ktx2 -o out.exr").exits(0);
        assert!((first_float(&sandbox, "out.exr") - expected).abs() < 1e-4);
    }
}
