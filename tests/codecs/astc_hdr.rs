//! The HDR side of the ASTC encoder.

use blockfit::{
    Comparison, Footprint, Format, Mips, Quality, Settings, Shape, TexelFormat, Texture,
};
use half::f16;

use crate::{
    astc::{FEW, all_void_extent, encode, presets, stacked},
    astc_decode::assert_same_decode,
    common::{astcenc, corpus, floats, random_light},
};

fn few_presets() -> impl Iterator<Item = (Footprint, Settings)> {
    FEW.into_iter().flat_map(|f| presets(Format::AstcHdr(f)).map(move |settings| (f, settings)))
}

/// A row of `count` blocks. `texel` gets the number of a block, and a place in it.
fn row_of_blocks(
    footprint: Footprint,
    count: u32,
    mut texel: impl FnMut(u32, [u32; 3]) -> [f32; 4],
) -> Texture {
    let [w, h, d] = footprint.size();
    let places = (0..count * w * h * d).map(|at| (at % (count * w), at / (count * w)));
    let texels: Vec<_> = places.map(|(x, y)| texel(x / w, [x % w, y % h, y / h])).collect();
    let levels = vec![bytemuck::cast_slice(&texels).to_vec()];
    Texture::new(Shape::new(count * w, h).depth(d), TexelFormat::Rgba32Float, levels).unwrap()
}

/// Each texel of the source, with what it becomes.
fn round_trip(source: &Texture, settings: &Settings) -> impl Iterator<Item = ([f32; 4], [f32; 4])> {
    floats(source, 0).into_iter().zip(floats(&encode(source, settings).decode(), 0))
}

#[test]
fn astcenc_decodes_every_footprint_and_opaque_stays_opaque() {
    if !astcenc::is_installed() {
        return;
    }
    for (seed, &footprint) in (0..).zip(Footprint::ALL) {
        let [across, down, depth] = if footprint.is_3d() { [4, 2, 7] } else { [11, 7, 1] };
        let source = stacked(random_light(across, down * depth, seed), depth);
        for settings in presets(Format::AstcHdr(footprint)).skip(seed as usize % 2).step_by(2) {
            let compressed = encode(&source, &settings);
            assert_same_decode(&compressed);
            assert!(floats(&compressed.decode(), 0).iter().all(|t| t[3] == 1.0), "{settings:?}");
        }
    }
}

#[test]
fn a_flat_block_is_void_extent_and_exact() {
    for (footprint, settings) in few_presets() {
        let source = row_of_blocks(footprint, 32, |block, _| {
            let mut random = fastrand::Rng::with_seed(block.into());
            let edge = [0.0, 16.0, 65504.0].get(block as usize);
            [(); 4].map(|()| *edge.unwrap_or(&f16::from_bits(random.u16(..0x7c00)).to_f32()))
        });
        let compressed = encode(&source, &settings);
        assert!(all_void_extent(&compressed) && compressed.decode() == source, "{settings:?}");
    }
}

#[test]
fn black_stays_black_beside_a_colour() {
    for (footprint, settings) in few_presets() {
        let width = footprint.size()[0];
        // The edge is as wide as the coarsest grid needs, and only the first column is judged.
        let source = row_of_blocks(footprint, 16, |block, [x, ..]| {
            let light = if x < width / 2 { 0.0 } else { (block as f32 - 8.0).exp2() };
            [light, light * 0.7, light * 0.4, 1.0]
        });
        for (texel, decoded) in round_trip(&source, &settings).step_by(width as usize) {
            // With one partition and one iteration, a grid that is coarser than the block can leave a trace.
            let is_coarse = settings.quality == Quality::Realtime && width > 8;
            let trace = if is_coarse { 1.0 / 4096.0 } else { 0.0 };
            assert!(
                (0..4).all(|c| (decoded[c] - texel[c]).abs() <= trace),
                "{decoded:?}: {settings:?}"
            );
        }
    }
}

#[test]
fn a_sun_does_not_wreck_the_dark_texels() {
    let source = row_of_blocks(Footprint::F4x4, 4, |corner, [x, y, _]| {
        let sun = [x, y] == [corner % 2 * 3, corner / 2 * 3];
        if sun {
            [60000.0, 50000.0, 30000.0, 1.0]
        } else {
            [0.02 + 0.001 * x as f32, 0.03, 0.05, 1.0]
        }
    });
    for settings in presets(Format::AstcHdr(Footprint::F4x4)) {
        for (texel, decoded) in round_trip(&source, &settings) {
            let close = |c: usize| (decoded[c] / texel[c] - 1.0).abs() < 0.2;
            assert!((0..3).all(close), "{texel:?} became {decoded:?}: {settings:?}");
        }
    }
}

#[test]
fn odd_values_are_clamped_before_anything_else() {
    for (footprint, settings) in few_presets() {
        let with = |background: f32, odd: [f32; 3]| {
            let texel =
                |_, [x, y, _]: [u32; 3]| [*odd.get((x + 3 * y) as usize).unwrap_or(&background); 4];
            encode(&row_of_blocks(footprint, 2, texel), &settings.clone().mips(Mips::Full))
        };
        assert_eq!(with(0.5, [-1e-3, -0.0, 0.5]), with(0.5, [0.0, 0.0, 0.5]));
        let wild = with(1.0, [1e5, f32::INFINITY, f32::NAN]);
        assert_eq!(wild, with(1.0, [65504.0, 65504.0, 0.0]));
        let levels = 0..wild.shape().levels as usize;
        assert!(
            levels.flat_map(|level| floats(&wild.decode(), level)).flatten().all(f32::is_finite)
        );
    }
}

#[test]
fn flat_light_and_alpha_keep_their_value_on_every_level() {
    for footprint in FEW {
        let flat = [16.0, 16.0, 16.0, 0.25];
        let settings = Settings::new(Format::AstcHdr(footprint)).mips(Mips::Full);
        let decoded = encode(&row_of_blocks(footprint, 3, |_, _| flat), &settings).decode();
        for texel in (0..decoded.levels().len()).flat_map(|level| floats(&decoded, level)) {
            assert!(
                (0..4).all(|c| (texel[c] / flat[c] - 1.0).abs() < 0.01),
                "{footprint}: {texel:?}"
            );
        }
    }
}

#[test]
fn alpha_is_kept_at_0_up_to_1_and_above() {
    for (footprint, settings) in few_presets() {
        let last = footprint.size()[0] as f32 - 1.0;
        let source = row_of_blocks(footprint, 3, |block, [x, ..]| {
            let light = (x as f32 / last).exp2();
            [4.0 * light, 2.0 * light, light, [0.0, 0.4 * light, 20.0 * light][block as usize]]
        });
        for (texel, decoded) in round_trip(&source, &settings) {
            // With alpha, the one grid of `instant` in a larger block leaves its weights two or three levels.
            let is_coarse = settings.quality == Quality::Instant && footprint != Footprint::F4x4;
            let share = if is_coarse { 0.25 } else { 0.1 };
            let close = |c: usize| (decoded[c] - texel[c]).abs() <= share * texel[c];
            assert!((0..4).all(close), "{texel:?} became {decoded:?}: {settings:?}");
        }
    }
}

#[test]
fn a_higher_preset_is_no_worse() {
    let Some(folder) = corpus::folder("hdr") else { return };
    let desk = floats(&Texture::open(folder.join("desk.exr")).unwrap(), 0);
    let source = crate::common::light(72, 72, |x, y| {
        let [r, g, b, _] = desk[((y + 400) * 644 + x + 300) as usize];
        [r, g, b]
    });
    for footprint in [Footprint::F4x4, Footprint::F6x6] {
        let mpsnr = |settings| {
            Comparison::with_blocks(&source, &encode(&source, &settings)).unwrap().score()
        };
        let all: Vec<_> = presets(Format::AstcHdr(footprint)).map(mpsnr).collect();
        assert!(all.is_sorted(), "{footprint}: {all:?}");
    }
}
