//! Bad input gives one clear message, the right exit code and no output.

use crate::sandbox::{Sandbox, jpeg};

/// The start of a PNG of this size, whose texels are missing.
fn png_header(width: u32, height: u32) -> Vec<u8> {
    let mut file = Vec::new();
    let mut writer = png::Encoder::new(&mut file, width, height).write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, &[0x78, 0x9c]).unwrap();
    drop(writer);
    file
}

#[test]
fn a_bad_file_is_named_with_its_cause() {
    let sandbox = Sandbox::new();
    let (good, jpeg) = (sandbox.read("in.png"), jpeg());
    let mut flipped = good.clone();
    flipped[good.len() / 2] ^= 0xff;
    for (bytes, message) in [
        (&[][..], "the file is empty"),
        (b"version 1 of some text", "the content is not recognised"),
        (&good[..20], "the PNG file is truncated"),
        (&good[..good.len() / 2], "the PNG file is truncated"),
        (&flipped, "the PNG file is damaged"),
        (&jpeg[..jpeg.len() - 10], "the JPEG file is truncated"),
        (&png_header(32_769, 1), "the width is 32769, but must be from 1 to 32768"),
        (&png_header(1, 2_000_000_000), "the height is 2000000000"),
    ] {
        sandbox.write("bad.png", bytes);
        sandbox.encode("bad.png -o out/a.dds").fails(1, &format!("bad.png: {message}"));
        assert_eq!(sandbox.list(""), ["bad.png", "in.png"]);
    }
}

#[test]
fn every_command_names_a_missing_file() {
    let sandbox = Sandbox::new();
    for args in ["encode -f bc1 --device cpu", "decode -o a.png", "compare in.png", "info"] {
        sandbox.run(&format!("{args} gone.dds")).fails(1, "gone.dds: could not read the file");
    }
    assert_eq!(sandbox.list(""), ["in.png"]);
}

#[test]
fn the_size_limit_is_checked_from_the_header_and_names_its_flag() {
    let sandbox = Sandbox::new();
    sandbox.write("huge.png", &png_header(1024, 1024));
    let run = sandbox.encode("huge.png --max-decoded 3");
    run.fails(1, "take 4 MiB, over the limit of 3 MiB; raise it with --max-decoded");
    sandbox.encode("huge.png --max-decoded 4").fails(1, "huge.png: the PNG file is");
}

#[test]
fn the_files_after_a_bad_one_are_written() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.png", &[]);
    let run = sandbox.encode("bad.png in.png -o out --json").fails(1, "bad.png");
    assert_eq!(sandbox.list("out"), [".blockfit", "in.ktx2"]);
    let files = &run.json()["files"];
    assert_eq!([&files[0]["status"], &files[1]["status"]], ["failed", "encoded"]);
    assert_eq!(files[0]["error"], "bad.png: the file is empty");
}

#[test]
fn a_wrong_call_exits_with_2() {
    let sandbox = Sandbox::new();
    for (args, message) in [
        ("in.png", "--format"),
        (". -f bc1", ". is a folder; name a folder for the outputs"),
        ("in.png -f bc9", "unknown format 'bc9'; use one of: bc1, bc1a"),
        ("in.png -f bc1 -q good", "instant, realtime, fast, balanced, best"),
        ("in.png -f bc1 --lanes 8", "1, 4, 16, 64"),
        ("in.png -f bc1 --threads 0", "--threads"),
        ("in.png -f bc1 --weights 0,0,0", "with a colour above 0"),
        ("in.png -f bc1a --alpha-threshold 256", "256"),
        ("in.png -f bc1 -o a.tga", "a.tga: the name must end in .ktx2, .dds or .astc"),
        ("in.png -f bc1 -o a.dds --container ktx2", "--container says KTX2"),
        ("in.png other.png -f bc1 -o a.dds", "several inputs need a folder"),
        ("in.png sub/in.jpg -f bc1 -o out", "in.png and sub/in.jpg would both be written"),
        ("in.png -f bc1 --device cpu --adapter any", "--device is cpu"),
    ] {
        sandbox.run(&format!("encode {args}")).fails(2, message);
        assert_eq!(sandbox.list(""), ["in.png"]);
    }
}
