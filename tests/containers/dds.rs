//! The fields of `DDS_HEADER` and `DDS_HEADER_DXT10`, at their offsets in the file.

use super::*;

const PIXEL_FLAGS: usize = 80;
const CAPS: usize = 108;
const DX10: usize = 128;

fn file(color_space: ColorSpace, shape: Shape) -> Vec<u8> {
    blocks(Format::Bc1, color_space, shape, || 0).to_bytes(FileKind::Dds).unwrap()
}

#[test]
fn a_linear_image_has_the_legacy_header_with_its_size_and_no_pitch() {
    let file = file(ColorSpace::Linear, Shape::new(16, 8));
    assert_eq!(&file[..4], b"DDS ");
    assert_eq!(words(&file, 4), [124, 0x8_1007, 8, 16, 64, 0, 1]);
    assert_eq!(words(&file, 76), [32, 0x4, u32::from_le_bytes(*b"DXT1"), 0, 0, 0, 0, 0]);
    assert_eq!(words(&file, CAPS), [0x1000, 0, 0, 0, 0]);
    assert_eq!(file.len(), 128 + 64);
}

#[test]
fn a_cube_counts_as_one_array_element() {
    let file = file(ColorSpace::Srgb, Shape::new(4, 4).cube(true));
    assert_eq!(&file[84..88], b"DX10");
    assert_eq!(words(&file, CAPS), [0x1008, 0xfe00]);
    assert_eq!(words(&file, DX10), [72, 3, 0x4, 1, 0]);
    assert_eq!(file.len(), 148 + 6 * 8);
}

#[test]
fn bc7_always_has_the_dx10_header() {
    let file = |shape| blocks(Format::Bc7, ColorSpace::Linear, shape, || 0).to_bytes(FileKind::Dds);
    assert_eq!(words(&file(Shape::new(16, 8)).unwrap(), 8), [0x8_1007, 8, 16, 128]);
    let cube = file(Shape::new(4, 4).cube(true)).unwrap();
    assert_eq!((words(&cube, CAPS + 4), words(&cube, DX10)), ([0xfe00], [98, 3, 0x4, 1]));
    assert_eq!(cube.len(), 244);
}

#[test]
fn a_volume_with_mips_sets_its_flags() {
    let file = file(ColorSpace::Srgb, Shape::new(8, 4).depth(3).levels(2));
    assert_eq!(words(&file, 8), [0x8a_1007, 4, 8, 16, 3, 2]);
    assert_eq!(words(&file, CAPS), [0x40_1008, 0x20_0000]);
    assert_eq!(words(&file, DX10), [72, 4, 0, 1, 0]);
}

#[test]
fn each_layer_is_stored_with_all_of_its_levels() {
    let shape = Shape::new(4, 4).layers(2).levels(2);
    let texture = random_blocks(Format::Bc1a, ColorSpace::Linear, shape);
    let file = texture.to_bytes(FileKind::Dds).unwrap();
    assert_eq!(words(&file, DX10), [71, 3, 0, 2, 1]);
    let order = [(0, 0), (1, 0), (0, 1), (1, 1)];
    assert_eq!(
        file[148..],
        order.map(|(level, layer)| texture.image(level, layer).unwrap()).concat()
    );
}

#[test]
fn unmarked_dxt1_with_a_transparent_texel_is_bc1a() {
    let mut file = file(ColorSpace::Linear, Shape::new(4, 4));
    assert_eq!(words(&file, PIXEL_FLAGS), [0x4]);
    file[132] = 0b11;
    assert_eq!(CompressedTexture::from_bytes(&file).unwrap().format(), Format::Bc1a);
    // With the first endpoint the greater, index 3 is a colour.
    file[129] = 1;
    assert_eq!(CompressedTexture::from_bytes(&file).unwrap().format(), Format::Bc1);
}

#[test]
fn an_array_of_volumes_is_sent_to_ktx2() {
    let shape = Shape::new(4, 4).depth(2).layers(2);
    let texture = random_blocks(Format::Bc1, ColorSpace::Linear, shape);
    let error = texture.to_bytes(FileKind::Dds).unwrap_err();
    assert_eq!(error.to_string(), "an array of volumes cannot be written as DDS; use KTX2");
    let ktx2 = texture.to_bytes(FileKind::Ktx2).unwrap();
    assert_eq!(CompressedTexture::from_bytes(&ktx2).unwrap(), texture);
}

#[test]
fn a_bad_field_is_named() {
    for (offset, value, message) in [
        (4, 100, "header size is 100"),
        (16, 0, "width is 0"),
        (12, 40_000, "height is 40000"),
        (28, 9, "level count is 9"),
        (DX10, 999, "DXGI format 999"),
        (DX10 + 4, 7, "dimension code is 7"),
        (DX10 + 12, 2, "truncated"),
        (DX10 + 12, u32::MAX, "layer count is 4294967295"),
    ] {
        let mut file = file(ColorSpace::Srgb, Shape::new(8, 8));
        set_word(&mut file, offset, value);
        assert!(refusal(&file).contains(message), "{}", refusal(&file));
    }
}
