//! Cut and altered files give an error or a texture that the file can hold, never a panic.

use blockfit::{Error, FileError, Footprint, ReadLimits, TextureFile};

use super::*;

fn files() -> impl Iterator<Item = Vec<u8>> {
    let textures = ColorSpace::ALL.iter().flat_map(|&color_space| {
        SHAPES.map(|shape| random_blocks(Format::Bc1a, color_space, shape))
    });
    let zstd = options::zstd_file(&random_blocks(Format::Bc3, ColorSpace::Srgb, SHAPES[3]));
    let volume =
        random_blocks(Format::Astc(Footprint::F4x3x3), ColorSpace::Srgb, SHAPES[7].levels(1));
    let [ktx2, astc] = [FileKind::Ktx2, FileKind::Astc].map(|kind| volume.to_bytes(kind).unwrap());
    let others = [zstd, plain::flipped_ktx1(), plain::dx10_dds(10, &[0; 8]), ktx2, astc];
    textures
        .flat_map(|texture| CONTAINERS.map(|kind| texture.to_bytes(kind).unwrap()))
        .chain(others)
}

#[test]
fn a_file_cut_anywhere_is_truncated() {
    for file in files() {
        for length in 12..file.len() {
            assert!(refusal(&file[..length]).contains("truncated"), "{length} of {}", file.len());
        }
    }
}

#[test]
fn an_altered_header_never_gives_more_blocks_than_the_file_has() {
    let mut rng = fastrand::Rng::with_seed(2);
    let extremes = [0, 1, 2, 6, 2048, 32_768, 1 << 31, u32::MAX];
    for file in files() {
        for _ in 0..1000 {
            let mut file = file.clone();
            for _ in 0..rng.u32(1..4) {
                let value = if rng.bool() { rng.choice(extremes).unwrap() } else { rng.u32(..) };
                let word = rng.usize(..file.len().min(200) / 4);
                set_word(&mut file, 4 * word, value);
            }
            match CompressedTexture::from_bytes(&file) {
                Ok(texture) => assert!(texture.levels().concat().len() < file.len()),
                Err(error) => assert!(!error.to_string().contains("gave up"), "a reader panicked"),
            }
        }
    }
}

#[test]
fn the_limit_counts_the_decoded_texels_of_all_levels_and_layers() {
    let shape = Shape::new(4, 4).layers(2).levels(2);
    let texture = random_blocks(Format::Bc1, ColorSpace::Srgb, shape);
    for kind in CONTAINERS {
        let file = texture.to_bytes(kind).unwrap();
        let read = |n| TextureFile::from_bytes(&file, &ReadLimits::default().max_decoded_bytes(n));
        assert_eq!(read(160).unwrap().shape(), shape);
        assert!(matches!(read(159), Err(Error::File(FileError::TooLarge { bytes: 160, .. }))));
    }
}
