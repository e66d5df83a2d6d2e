//! zstd, the legacy DDS header, and the labels for premultiplied alpha and flipped rows.

use blockfit::{RowOrder, SaveOptions};

use super::*;

fn bc3(shape: Shape) -> CompressedTexture {
    let mut count = 0_u32;
    blocks(Format::Bc3, ColorSpace::Srgb, shape, || {
        count += 1;
        (count % 5) as u8
    })
}

pub fn zstd_file(texture: &CompressedTexture) -> Vec<u8> {
    texture.to_bytes_with(FileKind::Ktx2, &SaveOptions::default().zstd(3)).unwrap()
}

#[test]
fn zstd_packs_each_level_with_no_padding() {
    for shape in SHAPES {
        assert_eq!(CompressedTexture::from_bytes(&zstd_file(&bc3(shape))).unwrap(), bc3(shape));
    }
    let file = zstd_file(&bc3(Shape::new(64, 64).levels(2)));
    let [scheme, _, _, metadata, metadata_length] = words(&file, 44);
    let [first, _, first_length, _, 4096, _, second, _, second_length, _, 1024] = words(&file, 80)
    else {
        panic!("the index has the wrong plain sizes");
    };
    assert_eq!((scheme, second, first), (2, metadata + metadata_length, second + second_length));
    assert!(first + first_length == file.len() as u32 && first_length < 100);
}

#[test]
fn zstd_lengths_are_not_believed() {
    let file = zstd_file(&bc3(Shape::new(8, 8)));
    let changed = |changes: &[(usize, u32)]| {
        let mut file = file.clone();
        changes.iter().for_each(|&(offset, value)| set_word(&mut file, offset, value));
        refusal(&file)
    };
    assert!(changed(&[(96, u32::MAX)]).contains("level 0 has 4294967295 bytes"));
    assert!(changed(&[(20, 4), (96, 32)]).contains("longer than the level"));
    assert!(changed(&[(20, 16), (96, 128)]).contains("the zstd data of level 0 is bad"));
    assert!(changed(&[(20, 16_384), (24, 16_384), (96, 1 << 28)]).contains("too little zstd data"));
}

#[test]
fn both_containers_record_premultiplied_alpha() {
    let texture = bc3(Shape::new(4, 4)).with_premultiplied(true);
    let [dds, ktx2] = CONTAINERS.map(|kind| texture.to_bytes(kind).unwrap());
    assert_eq!((words(&dds, 144), ktx2[104 + 15]), ([2], 1));
    for file in [dds, ktx2] {
        assert_eq!(CompressedTexture::from_bytes(&file).unwrap(), texture);
    }
    let legacy =
        texture.to_bytes_with(FileKind::Dds, &SaveOptions::default().dds_legacy(true)).unwrap();
    assert_eq!(&legacy[84..88], b"DXT4");
    assert!(CompressedTexture::from_bytes(&legacy).unwrap().is_premultiplied());
}

#[test]
fn ktx2_records_flipped_rows_but_for_cubes() {
    let flipped = |shape| bc3(shape).with_row_order(RowOrder::BottomFirst);
    for (shape, value) in [(Shape::new(4, 4), "ru"), (Shape::new(4, 4).depth(2), "rui")] {
        let file = flipped(shape).to_bytes(FileKind::Ktx2).unwrap();
        let [metadata] = words(&file, 56);
        assert!(
            file[metadata as usize + 4..]
                .starts_with(format!("KTXorientation\0{value}\0").as_bytes())
        );
        assert_eq!(CompressedTexture::from_bytes(&file).unwrap(), flipped(shape));
    }
    assert!(flipped(Shape::new(4, 4).cube(true)).to_bytes(FileKind::Ktx2).is_err());
}

#[test]
fn an_option_that_a_file_cannot_take_names_the_container_that_can() {
    let (legacy, zstd) = (SaveOptions::default().dds_legacy(true), SaveOptions::default().zstd(3));
    for (options, kind, message) in [
        (legacy, FileKind::Dds, "an array with only the legacy header"),
        (legacy, FileKind::Ktx2, "use DDS"),
        (zstd, FileKind::Dds, "use KTX2"),
        (zstd.zstd(23), FileKind::Ktx2, "zstd level is 23"),
    ] {
        let error = bc3(Shape::new(4, 4).layers(2)).to_bytes_with(kind, &options).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
}
