//! What callers rely on beside the blocks: sizes, keys, names and threads.

use blockfit::{CompressedTexture, Format, Mips, Settings, Shape};

use crate::common::{cpu, noise};

#[test]
fn joined_levels_come_apart_again() {
    let settings = Settings::new(Format::Bc1).mips(Mips::Full);
    let cube = noise(48, 8, 1).folded_to_cube().unwrap();
    let whole = cpu().encode(&cube, &settings).unwrap();
    let (joined, shape) = (whole.levels().concat(), whole.shape());
    assert_eq!(joined.len() as u64, Format::Bc1.total_bytes(shape));

    let split =
        |bytes| CompressedTexture::from_blocks(Format::Bc1, settings.color_space, shape, bytes);
    let longer = [&joined[..], &[0; 5]].concat();
    assert_eq!(split(&joined).unwrap(), whole);
    assert_eq!(split(&longer).unwrap(), whole);
    let error = split(&joined[1..]).unwrap_err();
    assert_eq!(error.to_string(), "level 3 has 47 bytes of data, but its size needs 48");
}

#[test]
fn the_size_of_an_absurd_shape_saturates() {
    let shape = Shape::new(u32::MAX, u32::MAX).layers(u32::MAX).levels(u32::MAX);
    assert_eq!(Format::Bc7.total_bytes(shape), u64::MAX);
}
