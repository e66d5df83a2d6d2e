//! The header, index, descriptor and metadata of KTX2, at their offsets in the file.

use super::*;

fn file(format: Format, color_space: ColorSpace, shape: Shape) -> Vec<u8> {
    random_blocks(format, color_space, shape).to_bytes(FileKind::Ktx2).unwrap()
}

#[test]
fn data_runs_smallest_first_and_the_index_largest_first() {
    let shape = Shape::new(8, 8).levels(4);
    for (format, color_space) in all_labels() {
        let texture = random_blocks(format, color_space, shape);
        let file = texture.to_bytes(FileKind::Ktx2).unwrap();
        let mut end = file.len();
        for (level, data) in texture.levels().iter().enumerate() {
            let (start, length) = (end - data.len(), data.len() as u32);
            assert_eq!(words(&file, 80 + 24 * level), [start as u32, 0, length, 0, length, 0]);
            assert_eq!(&file[start..end], data);
            assert_eq!(start % format.block_bytes(), 0);
            end = start;
        }
    }
}

#[test]
fn counts_that_do_not_apply_are_zero() {
    let header = |shape| words(&file(Format::Bc1, ColorSpace::Srgb, shape), 12);
    assert_eq!(header(Shape::new(9, 5)), [132, 1, 9, 5, 0, 0, 1, 1, 0]);
    assert_eq!(header(Shape::new(4, 4).cube(true).layers(1)), [132, 1, 4, 4, 0, 1, 6, 1, 0]);
    assert_eq!(header(Shape::new(4, 4).depth(3).levels(2)), [132, 1, 4, 4, 3, 0, 1, 2, 0]);
}

#[test]
fn the_descriptor_is_the_one_that_khronos_gives_for_bc1() {
    for (format, color_space, vulkan, transfer, channel) in [
        (Format::Bc1, ColorSpace::Linear, 131, 1, 0),
        (Format::Bc1, ColorSpace::Srgb, 132, 2, 0),
        (Format::Bc1a, ColorSpace::Linear, 133, 1, 1),
        (Format::Bc1a, ColorSpace::Srgb, 134, 2, 1),
    ] {
        let file = file(format, color_space, Shape::new(4, 4));
        assert_eq!(words(&file, 12), [vulkan]);
        assert_eq!(words(&file, 48), [104, 44, 148, 24, 0, 0, 0, 0]);
        let model = u32::from_le_bytes([128, 1, transfer, 0]);
        assert_eq!(words(&file, 104), [44, 0, 40 << 16 | 2, model, 0x0303, 8, 0]);
        assert_eq!(words(&file, 132), [u32::from_le_bytes([0, 0, 63, channel]), 0, 0, u32::MAX]);
        assert_eq!(&file[148..172], b"\x13\0\0\0KTXwriter\0blockfit\0\0");
    }
}

#[test]
fn the_descriptors_of_bc2_to_bc5_name_each_half() {
    const LINEAR: u8 = 0x10;
    const SIGNED: u8 = 0x40;
    for (format, color_space, vulkan, model, channels) in [
        (Format::Bc2, ColorSpace::Linear, 135, 129, &[15, 0][..]),
        (Format::Bc2, ColorSpace::Srgb, 136, 129, &[15 | LINEAR, 0]),
        (Format::Bc3, ColorSpace::Linear, 137, 130, &[15, 0]),
        (Format::Bc3, ColorSpace::Srgb, 138, 130, &[15 | LINEAR, 0]),
        (Format::Bc4, ColorSpace::Linear, 139, 131, &[0]),
        (Format::Bc4s, ColorSpace::Linear, 140, 131, &[SIGNED]),
        (Format::Bc5, ColorSpace::Linear, 141, 132, &[0, 1]),
        (Format::Bc5s, ColorSpace::Linear, 142, 132, &[SIGNED, 1 | SIGNED]),
    ] {
        let file = file(format, color_space, Shape::new(4, 4));
        assert_eq!(words(&file, 12), [vulkan]);
        assert_eq!(words(&file, 104), [28 + 16 * channels.len() as u32]);
        assert_eq!([file[116], file[124]], [model, format.block_bytes() as u8]);
        let [lower, upper] =
            if format.is_signed() { [1 << 31, u32::MAX >> 1] } else { [0, u32::MAX] };
        for (half, &channel) in (0..).zip(channels) {
            let sample = [u32::from_le_bytes([64 * half, 0, 63, channel]), 0, lower, upper];
            assert_eq!(words(&file, 132 + 16 * usize::from(half)), sample, "{format}");
        }
    }
}

#[test]
fn a_bad_field_is_named() {
    for (offset, value, message) in [
        (12, 147, "ETC2_R8G8B8_UNORM_BLOCK"),
        (20, u32::MAX, "width is 4294967295"),
        (36, 5, "5 faces"),
        (40, u32::MAX, "level count is 4294967295"),
        (44, 1, "BasisLZ"),
        (80, 0, "level 0 is in the header"),
        (84, u32::MAX, "truncated"),
        (88, 8, "level 0 has 8 bytes"),
    ] {
        let mut file = file(Format::Bc1, ColorSpace::Srgb, Shape::new(8, 8));
        set_word(&mut file, offset, value);
        assert!(refusal(&file).contains(message), "{}", refusal(&file));
    }
}
