//! Other programs read our files, and we read theirs.

use std::{path::Path, process::Command};

use blockfit::{Comparison, Error, FileError, Texture};

use super::*;

/// What a program from `scripts/install-readers` prints about a file.
fn read_with(program: &str, args: &[&str], file: &[u8]) -> Vec<u8> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("texture");
    std::fs::write(&path, file).unwrap();
    let mut command = Command::new(root.join("target/readers").join(program));
    let output = command.current_dir(root).args(args).arg(&path).output();
    let output = output.unwrap_or_else(|e| panic!("{program}: {e}; run scripts/install-readers"));
    assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

#[test]
fn pillow_decodes_our_dds() {
    // Pillow has no signed BC4.
    for (format, color_space) in labels().filter(|&(format, _)| format != Format::Bc4s) {
        let mut rng = fastrand::Rng::with_seed(3);
        let source = Texture::from_rgba8(13, 6, (0..13 * 6 * 4).map(|_| rng.u8(..)).collect());
        let settings = blockfit::Settings::new(format).color_space(color_space);
        let encoder = blockfit::Encoder::new(blockfit::Device::Cpu).unwrap();
        let texture = encoder.encode(&source.unwrap(), &settings).unwrap();
        let mut file = texture.to_bytes(FileKind::Dds).unwrap();
        // Pillow lacks the codes of sRGB BC1 to BC3. It reads the rest under the linear code.
        if let (b"DX10", [code @ (72 | 75 | 78)]) = (&file[84..88], words(&file, 128)) {
            set_word(&mut file, 128, code - 1);
        }
        let script = ["tests/readers/with_pillow.py"];
        let theirs = read_with("venv/bin/python", &script, &file);
        let (ours, theirs) = (texture.decode(), Texture::from_rgba8(13, 6, theirs).unwrap());
        assert_same_picture(format, &ours, &theirs, &format!("{texture:?}"));
    }
}

/// Pillow widens BC1 endpoints to 8 bits and truncates, so it can be 1 off the exact palette.
fn assert_same_picture(format: Format, ours: &Texture, theirs: &Texture, name: &str) {
    assert_eq!(ours.is_opaque(), theirs.is_opaque(), "{name}");
    let error =
        Comparison::new(theirs, ours).unwrap().stored_as(format).measure().overall.max_error;
    assert!(error <= 1.0, "{name} is off by {error}");
}

#[test]
fn libktx_finds_every_level_of_our_ktx2() {
    for (format, color_space) in labels() {
        for shape in SHAPES {
            let texture = random_blocks(format, color_space, shape);
            let file = texture.to_bytes(FileKind::Ktx2).unwrap();
            let [vulkan] = words(&file, 12);
            let transfer = if color_space == ColorSpace::Srgb { 2 } else { 1 };
            let mut expected = format!("vkFormat {vulkan} transfer {transfer}\n");
            for (level, data) in (0..).zip(texture.levels()) {
                let hex: String = data.iter().map(|byte| format!("{byte:02x}")).collect();
                expected += &format!("{:?} {hex}\n", shape.level_size(level));
            }
            let found = read_with("libktx/debug/read-with-libktx", &[], &file);
            assert_eq!(String::from_utf8_lossy(&found), expected, "{texture:?}");
        }
    }
}

#[test]
fn the_files_of_other_tools_match_their_pictures_or_are_refused_by_feature() {
    let Some(folder) = corpus::folder("containers") else { return };
    let mut matched = 0;
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if !FileKind::from_extension(&path).is_some_and(FileKind::is_container) {
            continue;
        }
        match (CompressedTexture::open(&path), Texture::open(path.with_extension("png"))) {
            (Ok(texture), Ok(picture)) => {
                let images = if texture.shape().cube { faces(&picture) } else { vec![picture] };
                for (image, theirs) in (0..).zip(&images) {
                    let ours = texture.decode_image(0, image).unwrap();
                    assert_same_picture(texture.format(), &ours, theirs, &path.to_string_lossy());
                }
                matched += 1;
            }
            (Ok(_) | Err(Error::File(FileError::Unsupported { .. })), _) => {}
            (Err(error), _) => panic!("{}: {error}", path.display()),
        }
    }
    assert!(matched >= 9, "only {matched} files were compared");
}

/// The faces of a cube that is drawn as a cross, four faces wide.
fn faces(cross: &Texture) -> Vec<Texture> {
    let (side, pitch) = (cross.shape().width / 4, cross.shape().width * 4);
    let face = |(column, row): (u32, u32)| {
        let rows = &cross.levels()[0][((row * pitch + column * 4) * side) as usize..];
        Texture::from_rgba8_rows(side, side, rows, pitch).unwrap()
    };
    [(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)].map(face).to_vec()
}
