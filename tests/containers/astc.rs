//! ASTC in KTX2, KTX 1 and `.astc`, and the files of other tools.

use blockfit::{
    Comparison, Error, FileError, Footprint, ReadLimits, Swizzle, Texture, TextureFile,
};

use super::*;

const VOLUME: Shape = Shape::new(13, 7).depth(7);

/// Void-extent blocks of one colour, which are HDR if the format is.
pub fn flat(format: Format, color_space: ColorSpace, shape: Shape) -> CompressedTexture {
    let kind = if format.is_hdr() { 0xfffc } else { 0xfdfc };
    let block: [u16; 8] = [kind, !0, !0, !0, 0x4000, 0x40ff, 0x4200, 0x3c00];
    let mut bytes = block.into_iter().flat_map(u16::to_le_bytes).cycle();
    blocks(format, color_space, shape, || bytes.next().unwrap())
}

#[test]
fn ktx2_holds_every_footprint_in_every_shape() {
    for (format, color_space) in astc_labels() {
        for shape in SHAPES.into_iter().chain([VOLUME.layers(2).levels(4)]) {
            let texture = random_blocks(format, color_space, shape);
            match texture.to_bytes(FileKind::Ktx2) {
                Ok(file) => assert_eq!(CompressedTexture::from_bytes(&file).unwrap(), texture),
                Err(error) => {
                    assert!(shape.cube && format.block_size()[2] > 1, "{texture:?}");
                    assert!(error.to_string().ends_with("use a 2D footprint"), "{error}");
                }
            }
        }
    }
}

#[test]
fn the_name_and_descriptor_are_those_that_khronos_gives() {
    for (format, color_space) in astc_labels() {
        let file = flat(format, color_space, VOLUME).to_bytes(FileKind::Ktx2).unwrap();
        let (srgb, footprint) = (color_space == ColorSpace::Srgb, format.footprint().unwrap());
        let (values, flags, lower, upper) = match (format.is_hdr(), srgb) {
            (true, _) => ("SFLOAT", 0xc0, (-1.0_f32).to_bits(), 1.0_f32.to_bits()),
            (_, true) => ("SRGB", 0, 0, u32::MAX),
            _ => ("UNORM", 0, 0, u32::MAX),
        };
        let name = format!("{:?}", ::ktx2::Format::new(words::<1>(&file, 12)[0]).unwrap());
        assert_eq!(name, format!("ASTC_{footprint}_{values}_BLOCK"));
        let [x, y, z] = footprint.size().map(|side| side as u8 - 1);
        let [model, sides, sample] =
            [[162, 1, 1 + u8::from(srgb), 0], [x, y, z, 0], [0, 0, 127, flags]]
                .map(u32::from_le_bytes);
        let expected = [44, 0, 40 << 16 | 2, model, sides, 16, 0, sample, 0, lower, upper];
        assert_eq!(words(&file, 104), expected, "{name}");
    }
}

#[test]
fn ktx2_records_a_swizzle_and_decoding_applies_it() {
    let stored = flat(Format::Astc(Footprint::F5x5), ColorSpace::Linear, Shape::new(1, 1));
    let normals = stored.clone().with_swizzle(Swizzle::ASTC_NORMALS);
    let file = normals.to_bytes(FileKind::Ktx2).unwrap();
    assert_eq!(&file[148..168], b"\x10\0\0\0KTXswizzle\0ra01\0");
    assert_eq!(CompressedTexture::from_bytes(&file).unwrap(), normals);
    assert_eq!(stored.decode().levels()[0], [64, 65, 66, 60]);
    assert_eq!(Texture::from_bytes(&file).unwrap().levels()[0], [64, 60, 0, 255]);

    let source = Texture::from_rgba8(1, 1, vec![64, 60, 215, 255]).unwrap();
    let comparison = Comparison::with_blocks(&source, &normals).unwrap();
    assert_eq!((comparison.measure().channels.len(), comparison.measure().overall.rmse), (2, 0.0));
    assert!(comparison.mean_angle() < 0.5);
}

#[test]
fn an_astc_file_is_a_header_and_blocks_and_these_tell_hdr() {
    for (format, _) in astc_labels() {
        let texture = flat(format, ColorSpace::Linear, VOLUME);
        let file = texture.to_bytes(FileKind::Astc).unwrap();
        let [x, y, z] = format.block_size().map(|side| side as u8);
        assert_eq!(file[..16], [0x13, 0xab, 0xa1, 0x5c, x, y, z, 13, 0, 0, 7, 0, 0, 7, 0, 0]);
        assert_eq!(CompressedTexture::from_bytes(&file).unwrap(), texture);
    }
}

#[test]
fn the_reader_of_an_astc_file_chooses_its_colour_space() {
    let texture = flat(Format::Astc(Footprint::F4x4), ColorSpace::Srgb, Shape::new(4, 4));
    let read =
        |kind| TextureFile::from_bytes(&texture.to_bytes(kind).unwrap(), &Default::default());
    let unlabelled = read(FileKind::Astc).unwrap();
    assert_eq!(unlabelled.color_space(), None);
    assert_eq!(unlabelled.or_color_space(ColorSpace::Srgb).compressed(), Some(&texture));
    let labelled = read(FileKind::Ktx2).unwrap();
    assert_eq!(labelled.or_color_space(ColorSpace::Linear).compressed(), Some(&texture));
}

#[test]
fn what_a_container_cannot_hold_is_named() {
    let (astc, square) = (Format::Astc(Footprint::F6x6), Shape::new(8, 8));
    for (kind, format, shape, message) in [
        (FileKind::Dds, astc, square, "astc-6x6 cannot be written as DDS; use KTX2 or .astc"),
        (FileKind::Astc, Format::Bc7, square, "bc7 cannot be written as .astc; use KTX2 or DDS"),
        (FileKind::Astc, astc, square.levels(2), "mip levels cannot be written as .astc; use KTX2"),
        (FileKind::Astc, astc, square.cube(true), "a cube cannot be written as .astc; use KTX2"),
        (FileKind::Astc, astc, square.layers(2), "an array cannot be written as .astc; use KTX2"),
    ] {
        let error = random_blocks(format, ColorSpace::Srgb, shape).to_bytes(kind).unwrap_err();
        assert_eq!(error.to_string(), message);
    }
}

#[test]
fn a_bad_astc_header_is_named() {
    let texture = flat(Format::AstcHdr(Footprint::F4x4), ColorSpace::Linear, Shape::new(4, 4));
    let file = texture.to_bytes(FileKind::Astc).unwrap();
    for (offset, value, message) in [
        (4, 7, "the footprint 7x4x1"),
        (6, 0, "the footprint 4x4x0"),
        (7, 0, "width is 0"),
        (12, 255, "height is 16711684"),
        (13, 2, "truncated"),
    ] {
        let mut file = file.clone();
        file[offset] = value;
        assert!(refusal(&file).contains(message), "{}", refusal(&file));
    }
    // As bytes the texels would fit, but HDR decodes to floats.
    let read = TextureFile::from_bytes(&file, &ReadLimits::default().max_decoded_bytes(255));
    assert!(matches!(read, Err(Error::File(FileError::TooLarge { bytes: 256, .. }))));
}

#[test]
fn both_files_that_astcenc_writes_decode_as_it_decodes_them() {
    if !astcenc::is_installed() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let mut random = fastrand::Rng::with_seed(4);
    let texels = (0..13 * 7 * 7 * 4).map(|_| random.u8(..)).collect();
    let source = Texture::new(VOLUME, blockfit::TexelFormat::Rgba8, vec![texels]).unwrap();
    for footprint in [Footprint::F10x6, Footprint::F3x3x3, Footprint::F6x6x6] {
        for (mode, name) in ['l', 's', 'h'].into_iter().flat_map(|m| [(m, "a.astc"), (m, "a.ktx")])
        {
            let path = folder.path().join(name);
            astcenc::encode_to(&format!("-c{mode}"), &source, footprint, &path);
            let file = TextureFile::open(&path, &ReadLimits::default()).unwrap();
            let space = if mode == 's' { ColorSpace::Srgb } else { ColorSpace::Linear };
            assert_eq!(file.color_space().is_some(), (mode, name) == ('s', "a.ktx"));
            let ours = file.or_color_space(space).into_texture();
            assert_eq!(ours, astcenc::decode_file(mode, &path), "{footprint} {mode} {name}");
        }
    }
}

#[test]
fn the_astc_files_of_other_tools_open_and_decode() {
    let Some(folder) = corpus::folder("containers").filter(|_| astcenc::is_installed()) else {
        return;
    };
    let open = |name: &str| CompressedTexture::open(folder.join(name)).unwrap();
    for (name, facts) in [
        ("astc6x6_3d.ktx2", "astc-6x6 srgb 16×16×7 1"),
        ("astc6x6_array_mips.ktx2", "astc-6x6 srgb 16×16 array of 7 5"),
        ("astc6x6_kodim17.ktx2", "astc-6x6 srgb 512×768 10"),
        ("astc8x8_array.ktx", "astc-8x8 linear 256×256 array of 7 1"),
        ("astc8x8_array.ktx2", "astc-8x8 linear 256×256 array of 7 1"),
        ("hdr_1x1.astc", "astc-6x6-hdr linear 1×1 1"),
        ("ldr_1x1.astc", "astc-6x6 linear 1×1 1"),
        ("tile_hdr.astc", "astc-4x4-hdr linear 8×8 1"),
        ("tile_ldr.astc", "astc-4x4 linear 8×8 1"),
    ] {
        let blocks = open(name);
        let (format, shape) = (blocks.format(), blocks.shape());
        assert_eq!(format!("{format} {} {shape} {}", blocks.color_space(), shape.levels), facts);
        assert_eq!(blocks.decode_image(0, 0).unwrap(), astcenc::decode(&blocks), "{name}");
    }
    assert_eq!(open("astc8x8_array.ktx"), open("astc8x8_array.ktx2"));

    let picture = |name: &str| Texture::open(folder.join(name)).unwrap();
    let (source, blocks) = (picture("../kodak/kodim17.png"), open("astc6x6_kodim17.ktx2"));
    assert!(Comparison::with_blocks(&source, &blocks).unwrap().measure().overall.psnr > 38.0);
    let light =
        Comparison::new(&picture("hdr_1x1.exr"), &picture("hdr_1x1.astc")).unwrap().measure_hdr();
    assert!(light.log_rmse < 0.01, "{light:?}");
}
