//! What a mip chain promises, seen before it is compressed. `parity` shows that a GPU agrees.

use blockfit::{
    AlphaMode, ColorSpace, Edges, Format, MipFilter, Mips, Quality, Settings, Shape, TexelFormat,
    Texture, internals,
};

use crate::common::{cpu, image, noise, shaped_noise};

type Level = Vec<[u8; 4]>;

fn chain(texture: &Texture, settings: &Settings) -> Vec<Level> {
    let chain = internals::mip_chain(&cpu(), texture, settings).unwrap();
    chain.levels().iter().map(|level| level.as_chunks().0.to_vec()).collect()
}

fn srgb() -> Settings {
    Settings::new(Format::Bc3).quality(Quality::Realtime).mips(Mips::Full)
}

fn linear() -> Settings {
    srgb().color_space(ColorSpace::Linear)
}

fn each_filter(settings: Settings) -> impl Iterator<Item = Settings> {
    let pairs = MipFilter::ALL.iter().flat_map(|&f| Edges::ALL.iter().map(move |&e| (f, e)));
    pairs.map(move |(filter, edges)| settings.clone().mip_filter(filter).edges(edges))
}

fn grey(value: u32) -> [u8; 4] {
    [value as u8, value as u8, value as u8, 255]
}

#[test]
fn every_chain_ends_at_one_texel() {
    for ([width, height], levels, blocks) in [([8, 4], 4, 5), ([1, 8], 4, 5), ([9, 9], 4, 12)] {
        let compressed = cpu().encode(&noise(width, height, 1), &srgb()).unwrap();
        assert_eq!(compressed.shape(), Shape::new(width, height).levels(levels));
        assert_eq!(compressed.levels().concat().len(), blocks * 16);
    }
    let short = cpu().encode(&noise(32, 32, 1), &srgb().mips(Mips::AtMost(2))).unwrap();
    assert_eq!(short.shape().levels, 2);
}

#[test]
fn flat_stays_exactly_flat() {
    let mut random = fastrand::Rng::with_seed(1);
    for value in 0..=255 {
        let texel =
            [value, random.u8(..), random.u8(..), [0, 1, 32, 255, value][random.usize(..5)]];
        let shape = Shape::new(random.u32(1..40), random.u32(1..20)).depth(random.u32(1..4));
        let texels = texel.repeat((shape.width * shape.height * shape.depth) as usize);
        let flat = Texture::new(shape, TexelFormat::Rgba8, vec![texels]).unwrap();
        for settings in each_filter(srgb()).chain(each_filter(linear().alpha_coverage(128))) {
            assert!(
                chain(&flat, &settings).concat().iter().all(|&t| t == texel),
                "{texel:?} {shape}"
            );
        }
    }
}

#[test]
fn srgb_is_filtered_in_linear_light() {
    let stripes = image(8, 8, |x, _| grey(x % 2 * 255));
    for (settings, mean) in [(srgb(), 188), (linear(), 128)] {
        assert_eq!(chain(&stripes, &settings.mip_filter(MipFilter::Box))[1], [grey(mean); 16]);
    }
}

#[test]
fn a_ramp_does_not_shift_at_any_size() {
    for (width, settings) in
        [64, 63, 51, 37].into_iter().flat_map(|w| each_filter(linear()).map(move |s| (w, s)))
    {
        let levels = chain(&image(width, 1, |x, _| grey(x * 4)), &settings);
        for level in &levels[1..3] {
            for (x, texel) in level.iter().enumerate().take(level.len() - 3).skip(3) {
                let centre = (x as f64 + 0.5) * f64::from(width) / level.len() as f64 - 0.5;
                assert!(
                    (f64::from(texel[0]) - centre * 4.0).abs() <= 1.0,
                    "{width}: {x} {texel:?}"
                );
            }
        }
    }
}

#[test]
fn the_mean_does_not_drift() {
    let mut random = fastrand::Rng::with_seed(2);
    let mean =
        |level: &Level| level.iter().map(|t| f64::from(t[0])).sum::<f64>() / level.len() as f64;
    for (width, height) in [(256, 256), (255, 191)] {
        let source = image(width, height, |_, _| grey(random.u32(64..192)));
        for settings in each_filter(linear()) {
            let levels = chain(&source, &settings);
            assert!((mean(&levels[4]) - mean(&levels[0])).abs() < 0.15, "{settings:?}");
        }
    }
}

#[test]
fn lanczos_keeps_more_detail_than_box() {
    let wave = |x: u32| 128.0 + 100.0 * (f64::from(x) * std::f64::consts::TAU / 12.0).sin();
    let source = image(96, 2, |x, _| grey(wave(x).round() as u32));
    let energy = |filter| -> i32 {
        let level = &chain(&source, &linear().edges(Edges::Wrap).mip_filter(filter))[1];
        level.iter().map(|texel| (i32::from(texel[0]) - 128).pow(2)).sum()
    };
    assert!(energy(MipFilter::Lanczos) > energy(MipFilter::Box) * 103 / 100);
}

#[test]
fn wrapping_treats_the_edge_like_any_other_place() {
    let tile = noise(32, 8, 3);
    let tile = crate::common::texels(&tile);
    let rolled = |by: u32| image(32, 8, |x, y| tile[((y + by) % 8 * 32 + (x + by) % 32) as usize]);
    let level = |by, edges| chain(&rolled(by), &srgb().edges(edges)).swap_remove(1);
    for (edges, same) in [(Edges::Wrap, true), (Edges::Clamp, false)] {
        let (plain, moved) = (level(0, edges), level(2, edges));
        let back: Level =
            (0..64).map(|at| moved[(at / 16 + 3) % 4 * 16 + (at + 15) % 16]).collect();
        assert_eq!(back == plain, same);
    }
}

#[test]
fn a_cut_out_has_no_dark_fringe() {
    let mut random = fastrand::Rng::with_seed(4);
    let leaf = |x: u32, y: u32| (x.abs_diff(30).pow(2) + y.abs_diff(27).pow(2)) < 300;
    let source =
        image(61, 64, |x, y| if leaf(x, y) { [90, 200, 40, random.u8(128..)] } else { [0; 4] });
    for settings in each_filter(srgb()) {
        let visible = chain(&source, &settings).concat().into_iter().filter(|texel| texel[3] > 1);
        visible.for_each(|texel| assert_eq!(texel[..3], [90, 200, 40]));
    }
    for settings in [srgb().alpha_mode(AlphaMode::Data), Settings::new(Format::Bc1)] {
        assert!(chain(&source, &settings)[6][0][1] < 150, "alpha should not count");
    }
}

#[test]
fn transparent_areas_keep_their_colour() {
    let source = image(32, 8, |x, _| if x < 16 { [200, 100, 50, 0] } else { [0, 0, 255, 255] });
    for settings in each_filter(srgb()) {
        assert_eq!(chain(&source, &settings)[1][3], [200, 100, 50, 0]);
    }
}

#[test]
fn alpha_coverage_keeps_foliage_from_thinning() {
    let mut random = fastrand::Rng::with_seed(5);
    let source = image(64, 64, |_, _| [0, 128, 0, if random.u32(..100) < 30 { 255 } else { 0 }]);
    let passing = |level: &Level| level.iter().filter(|t| t[3] >= 128).count() * 100 / level.len();
    for settings in each_filter(srgb()) {
        assert!(passing(&chain(&source, &settings)[3]) < 5);
        let shares: Vec<_> =
            chain(&source, &settings.alpha_coverage(128)).iter().map(passing).collect();
        assert!(shares[..4].iter().all(|share| share.abs_diff(30) <= 6), "{shares:?}");
    }
}

#[test]
fn normals_get_z_and_unit_length() {
    let settings = Settings::new(Format::Bc5).normal_map(true);
    for blue in [0, 255] {
        let columns = image(4, 4, |x, _| [if x % 2 == 0 { 218 } else { 128 }, 128, blue, 255]);
        assert_eq!(
            chain(&columns, &settings.clone().mip_filter(MipFilter::Box))[1],
            [[177, 128, 245, 255]; 4]
        );
    }
    let mut rough = noise(33, 20, 6);
    rough.normalize();
    for texel in chain(&rough, &settings).concat() {
        let squares = texel[..3].iter().map(|&byte| (f64::from(byte) / 127.5 - 1.0).powi(2));
        assert!((squares.sum::<f64>().sqrt() - 1.0).abs() < 0.014, "{texel:?}");
    }
    for &normal in crate::common::texels(&rough).iter().filter(|normal| normal[2] >= 128) {
        let mut flat = image(3, 2, |_, _| normal);
        flat.normalize();
        let levels = chain(&flat, &settings);
        assert_eq!(levels[1][0][..3], levels[0][0][..3]);
    }
}

#[test]
fn a_volume_shrinks_in_depth_and_layers_stay_apart() {
    let slices = || [0, 40, 100, 200].map(|value| image(2, 2, |_, _| grey(value))).to_vec();
    let settings = linear().mip_filter(MipFilter::Box);
    let volume = chain(&Texture::from_slices(slices()).unwrap(), &settings);
    assert_eq!(volume[1..], [vec![grey(20), grey(150)], vec![grey(85)]]);
    assert_eq!(
        chain(&Texture::from_layers(slices()).unwrap(), &settings)[1],
        [0, 40, 100, 200].map(grey)
    );
}

#[test]
fn a_cube_never_wraps() {
    let cube = shaped_noise(Shape::new(8, 8).cube(true), 7);
    assert_eq!(chain(&cube, &srgb().edges(Edges::Wrap)), chain(&cube, &srgb()));
}

#[test]
fn given_levels_stay_and_the_rest_follow_from_the_last() {
    let [red, green] = [[255, 0, 0, 255], [0, 255, 0, 255]];
    let given =
        Texture::from_levels(vec![image(8, 8, |_, _| red), image(4, 4, |_, _| green)]).unwrap();
    let decoded = cpu().encode(&given, &srgb()).unwrap().decode();
    assert_eq!(
        decoded.levels(),
        [red.repeat(64), green.repeat(16), green.repeat(4), green.to_vec()]
    );
}

#[test]
fn a_swizzle_comes_first_and_only_once() {
    let (source, swizzle) = (noise(20, 12, 8), "gbar".parse().unwrap());
    let mut swizzled = source.clone();
    swizzled.swizzle(swizzle);
    let settings = srgb().alpha_coverage(100);
    let expected = cpu().encode(&swizzled, &settings).unwrap();
    assert_eq!(cpu().encode(&source, &settings.swizzle(swizzle)).unwrap(), expected);
}

#[test]
fn settings_that_exclude_each_other_are_named() {
    let premultiplied = srgb().alpha_mode(AlphaMode::Premultiplied);
    for (settings, message) in [
        (srgb().normal_map(true).color_space(ColorSpace::Srgb), "the sRGB colour space"),
        (premultiplied.alpha_coverage(128), "alpha coverage cannot be used with premultiplied"),
        (srgb().alpha_coverage(0), "alpha cutoff is 0"),
        (srgb().mips(Mips::AtMost(0)), "level count is 0"),
    ] {
        assert!(settings.validate().unwrap_err().to_string().contains(message), "{message}");
    }
}
