//! Arm's `astcenc`, as the judge of ASTC blocks. `scripts/install-readers` installs it.

// Each test binary uses a part of this.
#![allow(dead_code)]

use std::{
    env, fs,
    io::{self, Write},
    path::Path,
    process::Command,
    sync::LazyLock,
};

use blockfit::{ColorSpace, CompressedTexture, Footprint, Format, Shape, TexelFormat, Texture};

/// Where the program is absent this says so, or fails under CI.
pub fn is_installed() -> bool {
    static FOUND: LazyLock<bool> =
        LazyLock::new(|| Command::new("astcenc").arg("-version").output().is_ok());
    if !*FOUND {
        let message = "there is no astcenc; run scripts/install-readers";
        assert!(env::var("CI").as_deref() != Ok("true"), "{message}");
        writeln!(io::stderr(), "note: a test did not run, since {message}").ok();
    }
    *FOUND
}

/// The letter that picks the operation mode.
fn mode(format: Format, color_space: ColorSpace) -> char {
    match color_space {
        _ if format.is_hdr() => 'h',
        ColorSpace::Srgb => 's',
        _ => 'l',
    }
}

fn run(operation: &str, input: &Path, output: &Path, more: &[&str]) {
    let mut command = Command::new("astcenc");
    command.arg(operation).args([input, output]).args(more).args(["-j", "1", "-silent"]);
    let result = command.output().unwrap();
    assert!(result.status.success(), "{command:?}: {}", String::from_utf8_lossy(&result.stdout));
}

/// Decodes a `.astc` or KTX file: to bytes in the modes `l` and `s`, and to floats in `h`. The HDR
/// error colour is NaN.
pub fn decode_file(mode: char, file: &Path) -> Texture {
    let folder = tempfile::tempdir().unwrap();
    let texels = folder.path().join("texels.ktx");
    run(&format!("-d{mode}"), file, &texels, &[]);
    let mut file = fs::read(texels).unwrap();
    // astcenc names a grey image GL_RED, or with alpha GL_RG, but means luminance.
    match file[24..26] {
        [0x03, 0x19] => file[24] = 0x09,
        [0x27, 0x82] => file[24..26].copy_from_slice(&[0x0a, 0x19]),
        _ => {}
    }
    Texture::from_bytes(&file).unwrap()
}

/// Decodes the first image of level 0, as [`decode_file`] does.
pub fn decode(blocks: &CompressedTexture) -> Texture {
    let format = blocks.format();
    let mut file = vec![0x13, 0xab, 0xa1, 0x5c];
    file.extend(format.block_size().map(|side| side as u8));
    for side in blocks.shape().level_size(0) {
        file.extend(&side.to_le_bytes()[..3]);
    }
    file.extend(blocks.image(0, 0).unwrap());
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("blocks.astc");
    fs::write(&path, file).unwrap();
    decode_file(mode(format, blocks.color_space()), &path)
}

/// The blocks of [`encode_to`].
pub fn encode(operation: &str, source: &Texture, format: Format) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("blocks.astc");
    encode_to(operation, source, format.footprint().unwrap(), &output);
    fs::read(output).unwrap().split_off(16)
}

/// Encodes one image or volume with the `-medium` preset. `operation` is such as `-cl`.
pub fn encode_to(operation: &str, source: &Texture, footprint: Footprint, output: &Path) {
    let Shape { width, height, depth, .. } = source.shape();
    let (gl_type, type_size, gl_format) = match source.texel_format() {
        TexelFormat::Rgba8 => (0x1401, 1, 0x8058),
        _ => (0x1406, 4, 0x8814),
    };
    let texels = &source.levels()[0];
    let words = [
        [0x0403_0201, gl_type, type_size, 0x1908, gl_format, 0x1908, width],
        [height, if depth > 1 { depth } else { 0 }, 0, 1, 1, 0, texels.len() as u32],
    ];
    let file = [b"\xabKTX 11\xbb\r\n\x1a\n", bytemuck::cast_slice(&words), &texels[..]].concat();
    let input = output.with_extension("source.ktx");
    fs::write(&input, file).unwrap();
    run(operation, &input, output, &[&footprint.to_string(), "-medium"]);
}
