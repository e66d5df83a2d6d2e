//! Other programs read our files, and we read theirs.

use std::{path::Path, process::Command};

use blockfit::{Comparison, Error, FileError, ReadLimits, SaveOptions, Texture, TextureFile};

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
        // Pillow lacks the DXGI codes of sRGB BC1 to BC3.
        let legacy = matches!(format, Format::Bc1 | Format::Bc1a | Format::Bc2 | Format::Bc3);
        let options = SaveOptions::default().dds_legacy(legacy && color_space == ColorSpace::Srgb);
        let file = texture.to_bytes_with(FileKind::Dds, &options).unwrap();
        let script = ["tests/readers/with_pillow.py"];
        let theirs = read_with("venv/bin/python", &script, &file);
        let (ours, theirs) = (
            texture.decode_as(blockfit::TexelFormat::Rgba8),
            Texture::from_rgba8(13, 6, theirs).unwrap(),
        );
        assert_same_picture(format, &ours, &theirs, &format!("{texture:?}"));
    }
}

/// Pillow widens BC1 endpoints to 8 bits and truncates, so it can be 1 off the exact palette.
fn assert_same_picture(format: Format, ours: &Texture, theirs: &Texture, name: &str) {
    assert_eq!(ours.is_opaque(), theirs.is_opaque(), "{name}");
    let channels = Comparison::new(theirs, ours).unwrap().measure().channels;
    let error = channels.iter().take(format.channels()).map(|c| c.max_error).fold(0.0, f64::max);
    assert!(error <= 1.0, "{name} is off by {error}");
}

#[test]
fn libktx_finds_every_level_of_our_ktx2() {
    for (n, (format, color_space)) in all_labels().enumerate() {
        // The ASTC formats are many, so they share the shapes out.
        let shapes = match format.footprint() {
            None => &SHAPES[..],
            Some(footprint) if footprint.is_3d() => &SHAPES[7..],
            Some(_) => &SHAPES[n % SHAPES.len()..][..1],
        };
        for (shape, zstd) in shapes.iter().flat_map(|&shape| [(shape, false), (shape, true)]) {
            let texture = random_blocks(format, color_space, shape);
            let file = if zstd {
                options::zstd_file(&texture)
            } else {
                texture.to_bytes(FileKind::Ktx2).unwrap()
            };
            let [vulkan] = words(&file, 12);
            let transfer = if color_space == ColorSpace::Srgb { 2 } else { 1 };
            let mut expected = format!("vkFormat {vulkan} transfer {transfer}\n");
            for (level, data) in (0..).zip(texture.levels()) {
                expected += &format!("{:?} {}\n", shape.level_size(level), hex(data));
            }
            let found = read_with("libktx/debug/read-with-libktx", &[], &file);
            assert_eq!(String::from_utf8_lossy(&found), expected, "{texture:?}");
        }
    }
}

fn hex(data: &[u8]) -> String {
    data.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn ctt_finds_every_image_in_both_containers() {
    for ((format, color_space), shape) in labels().flat_map(|label| SHAPES.map(|s| (label, s))) {
        let texture = random_blocks(format, color_space, shape).with_premultiplied(shape.cube);
        let mut images = String::new();
        for (image, level) in
            (0..shape.images()).flat_map(|i| (0..shape.levels).map(move |l| (i, l)))
        {
            let data = texture.image(level, image).unwrap();
            images += &format!("{:?} {}\n", shape.level_size(level), hex(data));
        }
        let [dds, ktx2] = CONTAINERS.map(|kind| texture.to_bytes(kind).unwrap());
        for (n, file) in [dds, ktx2, options::zstd_file(&texture)].iter().enumerate() {
            // Of DDS, ctt does not read the alpha mode, and takes legacy colour formats as sRGB.
            let (cube, premultiplied) = (shape.cube, texture.is_premultiplied() && n > 0);
            let legacy = n == 0 && &file[84..88] != b"DX10";
            let space = if legacy { format.default_color_space() } else { color_space };
            let expected = format!("{space:?} cube {cube} premultiplied {premultiplied}\n{images}");
            let found = read_with("ctt/debug/read-with-ctt", &[], file);
            assert_eq!(String::from_utf8_lossy(&found), expected, "file {n} of {texture:?}");
        }
    }
}

#[test]
fn the_files_of_other_tools_match_their_pictures_or_are_refused_by_feature() {
    let Some(folder) = corpus::folder("containers") else { return };
    let mut matched = 0;
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if !FileKind::from_path(&path).is_some_and(FileKind::is_container) {
            continue;
        }
        let name = path.file_name().unwrap().to_str().unwrap();
        let file = match TextureFile::open(&path, &ReadLimits::default()) {
            Ok(file) => file,
            Err(error @ Error::File(FileError::Unsupported { .. })) => {
                assert!(name.starts_with("etc1s"), "{name}: {error}");
                continue;
            }
            Err(error) => panic!("{name}: {error}"),
        };
        let Some(picture) = reference(&path) else {
            continue;
        };
        let format = file.compressed().map_or(Format::Bc3, CompressedTexture::format);
        // The picture of an HDR file is its texels, clamped.
        let clamped = file
            .compressed()
            .filter(|_| format.is_hdr())
            .map(|blocks| blocks.decode_as(blockfit::TexelFormat::Rgba8));
        let ours = clamped.unwrap_or_else(|| file.into_texture());
        let Shape { width, height, cube, .. } = ours.shape();
        let images = if cube { faces(&picture) } else { vec![picture] };
        for (image, theirs) in (0..).zip(&images) {
            let ours = Texture::from_rgba8(width, height, ours.image(0, image).unwrap().to_vec());
            assert_same_picture(format, &ours.unwrap(), theirs, name);
        }
        matched += 1;
    }
    assert!(matched >= 20, "only {matched} files were compared");
}

fn reference(file: &Path) -> Option<Texture> {
    let stem = match file.file_stem()?.to_str()? {
        "ati2" => "bc5_dx10",
        "cube_bc1_dx10" => "cube_dxt1",
        own => own,
    };
    Texture::open(file.with_file_name(format!("{stem}.png"))).ok()
}

#[test]
fn both_versions_of_ktx_give_the_same_texels() {
    let Some(folder) = corpus::folder("containers") else { return };
    let open = |name| Texture::open(folder.join(name)).unwrap();
    assert_eq!(open("bc3_array.ktx"), open("bc3_array.ktx2"));
    // The two files have different oranges in level 1.
    let [old, new] = ["rgb8_mips.ktx", "rgb8_mips.ktx2"].map(open);
    assert_eq!((old.shape(), &old.levels()[2..]), (new.shape(), &new.levels()[2..]));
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
