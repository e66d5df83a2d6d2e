//! What callers rely on beside the blocks: sizes, keys and names.

use std::collections::HashSet;

use blockfit::{
    AlphaMode, ColorSpace, CompressedTexture, Edges, Format, MipFilter, Mips, Quality, Settings,
    Shape, Swizzle, Weights,
};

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

#[test]
fn every_setting_that_can_change_a_block_changes_the_key() {
    let base = || Settings::new(Format::Bc7);
    let all = [
        base(),
        Settings::new(Format::Bc3),
        base().quality(Quality::Best),
        base().color_space(ColorSpace::Linear),
        base().weights(Weights::PERCEPTUAL),
        base().alpha_threshold(1),
        base().alpha_weighted(true),
        base().anneal(0),
        base().anneal(1),
        base().swizzle(Swizzle::ASTC_NORMALS),
        base().mips(Mips::Full),
        base().mips(Mips::AtMost(2)),
        base().mips(Mips::AtMost(3)),
        base().mip_filter(MipFilter::Box),
        base().edges(Edges::Wrap),
        base().alpha_mode(AlphaMode::Data),
        base().alpha_coverage(1),
        base().normal_map(true),
    ];
    assert_eq!(all.iter().map(Settings::cache_key).collect::<HashSet<_>>().len(), all.len());
}

#[test]
fn weights_read_back_as_they_print() {
    for (given, printed) in [
        ("2,2,2", "uniform"),
        ("1,1,0.999", "uniform"),
        ("perceptual", "perceptual"),
        ("3,6,1,0", "16,32,5,0"),
    ] {
        let weights: Weights = given.parse().unwrap();
        assert_eq!(weights.to_string(), printed);
        assert_eq!(printed.parse::<Weights>().unwrap(), weights);
    }
}
