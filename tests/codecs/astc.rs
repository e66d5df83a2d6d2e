//! The ASTC encoder from outside. HDR is in `astc_hdr`.

use blockfit::{
    ColorSpace, Comparison, CompressedTexture, Footprint, Footprint::*, Format, Mips, Quality,
    Settings, Shape, Swizzle, Texture, Weights, internals::repack_astc,
};

use crate::{
    astc_decode::assert_same_decode,
    common::{astcenc, corpus, cpu, image, load_cropped, random_blocks, texels},
};

/// A small, an oblong, a large and a 3D footprint.
pub const FEW: [Footprint; 4] = [F4x4, F8x5, F12x12, F4x4x3];

pub fn presets(format: Format) -> impl Iterator<Item = Settings> {
    Quality::ALL.iter().map(move |&quality| Settings::new(format).quality(quality))
}

/// Cuts a tall image into `depth` slices.
pub fn stacked(tall: Texture, depth: u32) -> Texture {
    let shape = Shape::new(tall.shape().width, tall.shape().height / depth).depth(depth);
    Texture::new(shape, tall.texel_format(), tall.into_levels()).unwrap()
}

/// A row of `count` blocks. `texel` gets the number of a block, and a place in it.
fn row_of_blocks(
    footprint: Footprint,
    count: u32,
    mut texel: impl FnMut(u32, [u32; 3]) -> [u8; 4],
) -> Texture {
    let [w, h, d] = footprint.size();
    stacked(image(count * w, h * d, |x, y| texel(x / w, [x % w, y % h, y / h])), d)
}

/// Hard content, in a size that few footprints divide.
fn patches(footprint: Footprint, seed: u64) -> Texture {
    let [across, down, depth] = if footprint.is_3d() { [4, 2, 7] } else { [11, 7, 1] };
    stacked(random_blocks(across, down * depth, seed), depth)
}

/// `source` with each texel changed, given its number.
fn changed(source: &Texture, change: impl Fn(usize, [u8; 4]) -> [u8; 4]) -> Texture {
    let bytes = texels(source).iter().enumerate().flat_map(|(at, &texel)| change(at, texel));
    Texture::new(source.shape(), source.texel_format(), vec![bytes.collect()]).unwrap()
}

/// Encodes, and checks that every block is legal. Our decoder equals `astcenc` on any bits.
pub fn encode(source: &Texture, settings: &Settings) -> CompressedTexture {
    let compressed = cpu().encode(source, settings).unwrap();
    let footprint = settings.format.footprint().unwrap();
    for &block in compressed.levels().concat().as_chunks().0 {
        assert!(repack_astc(footprint, block).is_some(), "{block:02x?} is illegal: {settings:?}");
    }
    compressed
}

pub fn all_void_extent(compressed: &CompressedTexture) -> bool {
    compressed.levels().concat().chunks(16).all(|block| block[0] == 0xfc && block[1] & 1 == 1)
}

fn psnr(source: &Texture, settings: &Settings) -> f64 {
    Comparison::with_blocks(source, &encode(source, settings)).unwrap().measure().overall.psnr
}

#[test]
fn astcenc_decodes_every_footprint_with_no_error_colour() {
    if !astcenc::is_installed() {
        return;
    }
    for (n, &footprint) in Footprint::ALL.iter().enumerate() {
        // With red at half or less, no texel comes out magenta by right.
        let source = changed(&patches(footprint, n as u64), |_, [r, g, b, a]| [r / 2, g, b, a]);
        for (k, settings) in presets(Format::Astc(footprint)).enumerate() {
            let compressed = encode(&source, &settings.color_space(ColorSpace::ALL[(n + k) % 2]));
            assert_same_decode(&compressed);
            assert!(!texels(&compressed.decode()).contains(&[255, 0, 255, 255]), "{compressed:?}");
        }
    }
}

#[test]
fn a_flat_block_is_void_extent_and_exact() {
    let mut random = fastrand::Rng::with_seed(1);
    let greys = (0..=255).map(|grey| [grey, grey, grey, 255]);
    let colors: Vec<_> = greys.chain((0..64).map(|_| random.u32(..).to_le_bytes())).collect();
    for footprint in FEW {
        let source = row_of_blocks(footprint, 320, |block, _| colors[block as usize]);
        for (settings, &space) in
            presets(Format::Astc(footprint)).zip(ColorSpace::ALL.iter().cycle())
        {
            let compressed = encode(&source, &settings.color_space(space));
            assert!(
                all_void_extent(&compressed) && compressed.decode() == source,
                "{compressed:?}"
            );
        }
    }
}

#[test]
fn opaque_stays_opaque_and_transparent_stays_0_with_its_colour() {
    for footprint in FEW {
        let with_alpha =
            |alpha| changed(&patches(footprint, 2), |_, [r, g, b, _]| [r, g, b, alpha]);
        for settings in presets(Format::Astc(footprint)) {
            let [opaque, hidden] = [255, 0].map(|alpha| {
                let decoded = encode(&with_alpha(alpha), &settings).decode();
                assert!(texels(&decoded).iter().all(|texel| texel[3] == alpha), "{settings:?}");
                Comparison::new(&with_alpha(255), &decoded).unwrap().measure().overall.psnr
            });
            // An alpha of 0 takes endpoint bits where 255 takes none. One search falls short of 2 dB.
            let allowed =
                if (footprint, settings.quality) == (F4x4, Quality::Best) { 2.45 } else { 2.0 };
            assert!(hidden > opaque - allowed, "{hidden} dB against {opaque}: {settings:?}");
        }
    }
}

#[test]
fn a_hidden_colour_survives_on_every_level_of_any_size() {
    for footprint in FEW {
        for [width, height, depth] in [[1, 1, 1], [8, 4, 1], [1, 8, 1], [9, 9, 5]] {
            let source = stacked(image(width, height * depth, |_, _| [200, 100, 50, 0]), depth);
            let settings = Settings::new(Format::Astc(footprint)).mips(Mips::Full);
            let decoded = encode(&source, &settings).decode();
            assert_eq!(decoded.shape(), source.shape().levels(source.shape().full_levels()));
            assert!(decoded.levels().concat().chunks(4).all(|texel| texel == [200, 100, 50, 0]));
        }
    }
}

#[test]
fn a_volume_repeats_its_last_slice_and_a_2d_footprint_takes_each_alone() {
    let volume = patches(F3x3x3, 3);
    let slices: Vec<_> = volume.levels()[0].chunks(16 * 8 * 4).map(<[u8]>::to_vec).collect();
    let of = |slices: Vec<Vec<u8>>| {
        let depth = slices.len() as u32;
        stacked(Texture::from_rgba8(16, 8 * depth, slices.concat()).unwrap(), depth)
    };
    let blocks = |source: &Texture, footprint| {
        encode(source, &Settings::new(Format::Astc(footprint)).quality(Quality::Fast)).into_levels()
    };
    let padded = of((0..10).map(|z| slices[z.min(6)].clone()).collect());
    assert_eq!(blocks(&volume, F5x5x5), blocks(&padded, F5x5x5));
    let alone = slices.iter().flat_map(|slice| blocks(&of(vec![slice.clone()]), F6x5).concat());
    assert_eq!(blocks(&volume, F6x5), [alone.collect::<Vec<_>>()]);
}

#[test]
fn a_grey_ramp_stays_grey_and_close() {
    for footprint in FEW {
        let width = footprint.size()[0];
        let source = row_of_blocks(footprint, 256 / width, |block, [x, ..]| {
            let grey = (block * width + x) as u8;
            [grey, grey, grey, 255]
        });
        for settings in presets(Format::Astc(footprint)) {
            let decoded = encode(&source, &settings).decode();
            for (&[grey, ..], &[r, g, b, _]) in texels(&source).iter().zip(texels(&decoded)) {
                assert!(
                    r == g && g == b && r.abs_diff(grey) <= 2,
                    "{grey} is {:?}: {settings:?}",
                    [r, g, b]
                );
            }
        }
    }
}

#[test]
fn alpha_that_goes_its_own_way_is_kept() {
    for footprint in FEW {
        let [width, height, _] = footprint.size();
        let source = row_of_blocks(footprint, 8, |block, [x, y, _]| {
            let [across, down] = [x * 200 / (width - 1), y * 255 / (height - 1)].map(|v| v as u8);
            [across, across / 2 + block as u8 * 16, 40, down]
        });
        let mut lower_preset = 0.0;
        for settings in presets(Format::Astc(footprint)) {
            // Each preset should pass 33 dB and the preset below it. These are the searches that do not.
            let floor = match (footprint, settings.quality) {
                // One line cannot follow two gradients.
                (_, Quality::Instant) => 15.0,
                (F8x5 | F4x4x3, Quality::Realtime) => 27.0,
                (F12x12, Quality::Realtime) => 30.6,
                (F8x5, Quality::Best) => 40.3,
                (F12x12, Quality::Best) => 39.9,
                _ => f64::max(33.0, lower_preset),
            };
            let psnr = psnr(&source, &settings);
            assert!(psnr >= floor, "{psnr} dB is under {floor}: {settings:?}");
            lower_preset = psnr;
        }
    }
}

#[test]
fn a_channel_that_counts_more_has_less_error() {
    for footprint in [F4x4, F8x5] {
        let source = patches(footprint, 4);
        for settings in presets(Format::Astc(footprint)) {
            let errors = |weights| {
                let blocks = encode(&source, &settings.clone().weights(weights));
                Comparison::with_blocks(&source, &blocks).unwrap().measure().channels
            };
            let uniform = errors(Weights::UNIFORM);
            for channel in [0, 2, 3] {
                let [r, g, b, a] = std::array::from_fn(|c| if c == channel { 16.0 } else { 1.0 });
                let favoured = errors(Weights::new(r, g, b, a).unwrap())[channel];
                assert!(favoured.rmse < uniform[channel].rmse, "channel {channel}: {settings:?}");
            }
        }
    }
}

#[test]
fn a_normal_map_is_luminance_and_alpha_and_gains_by_it() {
    let mut source = image(48, 40, |x, y| {
        let wave = |phase: f32| (128.0 + 70.0 * phase.sin()) as u8;
        let [x, y] = [x, y].map(|at| at as f32);
        [wave(x * 0.4 + y * 0.1), wave(y * 0.3 - x * 0.15), 0, 255]
    });
    source.normalize();
    for settings in [F4x4, F8x5].map(Format::Astc).into_iter().flat_map(presets) {
        let normals = encode(&source, &settings.clone().normal_map(true));
        assert_eq!(normals.swizzle(), Swizzle::ASTC_NORMALS);
        let stored = normals.clone().with_swizzle(Swizzle::IDENTITY).decode();
        assert!(texels(&stored).iter().all(|&[r, g, b, _]| r == g && g == b), "{settings:?}");
        let [two, three] = [normals, encode(&source, &settings)]
            .map(|blocks| Comparison::with_blocks(&source, &blocks).unwrap().mean_angle());
        // The gain is from a second plane, which `instant` lacks.
        let margin = if settings.quality == Quality::Instant { 1.1 } else { 1.0 };
        assert!(two < three * margin, "{two}° against {three}°: {settings:?}");
    }
}

#[test]
fn a_higher_preset_is_no_worse() {
    let (Some(kodak), Some(alpha), Some(volume)) =
        (corpus("kodak"), corpus("alpha"), corpus("volume"))
    else {
        return;
    };
    let [photo, cutout] = [&kodak[4], &alpha[0]].map(|path| load_cropped(path, 96));
    let volume = Texture::open(&volume[1]).unwrap();
    let slab = &volume.levels()[0][41 * 41 * 4 * 18..][..41 * 41 * 4 * 6];
    let slab = stacked(Texture::from_rgba8(41, 41 * 6, slab.to_vec()).unwrap(), 6);
    for (source, footprint) in [
        (&photo, F4x4),
        (&photo, F6x6),
        (&photo, F12x10),
        (&cutout, F5x5),
        (&slab, F3x3x3),
        (&slab, F6x6x6),
    ] {
        let all: Vec<_> = presets(Format::Astc(footprint)).map(|s| psnr(source, &s)).collect();
        assert!(all.is_sorted(), "{footprint}: {all:?}");
    }
}
