//! Our ASTC decoder equals `astcenc` to the bit, at every footprint and in each operation mode.

use blockfit::{
    ColorSpace, CompressedTexture, Footprint, Format, Shape, TexelFormat, Texture,
    internals::repack_astc,
};

use crate::common::{astcenc, floats, random_blocks, random_light, texels};

const MAGENTA: [f32; 4] = [1.0, 0.0, 1.0, 1.0];

fn modes(footprint: Footprint) -> [(Format, ColorSpace); 3] {
    [
        (Format::Astc(footprint), ColorSpace::Linear),
        (Format::Astc(footprint), ColorSpace::Srgb),
        (Format::AstcHdr(footprint), ColorSpace::Linear),
    ]
}

/// Each texel's bits. Of the two error colours that HDR may have, NaN becomes magenta.
fn bits(texture: &Texture) -> Vec<[u32; 4]> {
    if texture.texel_format() == TexelFormat::Rgba8 {
        return texels(texture).iter().map(|texel| texel.map(u32::from)).collect();
    }
    let magenta = |texel: [f32; 4]| if texel.iter().all(|c| c.is_nan()) { MAGENTA } else { texel };
    floats(texture, 0).into_iter().map(|texel| magenta(texel).map(f32::to_bits)).collect()
}

/// Decodes with both, and names the first block that differs.
pub fn assert_same_decode(blocks: &CompressedTexture) {
    let (format, shape) = (blocks.format(), blocks.shape());
    let (ours, theirs) = (bits(&blocks.decode()), bits(&astcenc::decode(blocks)));
    assert_eq!(ours.len(), theirs.len());
    // For an HDR endpoint in the linear mode, astcenc 4.2 falls short of the specification's magenta.
    let agree =
        |a: &[u32; 4], b: &[u32; 4]| a == b || (*a, *b) == ([255, 0, 255, 255], [254, 0, 254, 254]);
    if let Some(at) = ours.iter().zip(&theirs).position(|(a, b)| !agree(a, b)) {
        let (t, size) = (at as u32, format.block_size());
        let texel =
            [t % shape.width, t / shape.width % shape.height, t / shape.width / shape.height];
        let [x, y, z] = [0, 1, 2].map(|axis| texel[axis] / size[axis]);
        let [across, down, _] = format.blocks(shape.level_size(0));
        let block = blocks.levels()[0].as_chunks().0[((z * down + y) * across + x) as usize];
        panic!(
            "{format} {}: texel {texel:?} of {:#034x} is {:x?}, but astcenc gives {:x?}",
            blocks.color_space(),
            u128::from_le_bytes(block),
            ours[at],
            theirs[at],
        );
    }
}

/// Mostly legal blocks, some void-extent ones, and some of any bits.
fn random_block(footprint: Footprint, random: &mut fastrand::Rng) -> [u8; 16] {
    match random.u8(..16) {
        0..3 => random.u128(..).to_le_bytes(),
        3 => {
            // Infinity and NaN have no defined result, so no exponent is all ones.
            let finite = !(0x0400_0400_0400_0400 << 64);
            let no_extent = [0, u64::MAX << 10, u64::MAX << 12][random.usize(..3)];
            (random.u128(..) & finite & !3 | 0x1fc | u128::from(no_extent)).to_le_bytes()
        }
        _ => std::iter::repeat_with(|| random.u128(..))
            .filter(|bits| bits & 0x1ff != 0x1fc)
            .map(u128::to_le_bytes)
            .find(|&block| repack_astc(footprint, block).is_some())
            .unwrap(),
    }
}

/// 2,048 blocks, with those at the far edges cut short.
fn sheet(footprint: Footprint) -> Shape {
    let [width, height, depth] = footprint.size();
    Shape::new(32 * width - 1, 32 * height - 2).depth((2 * depth - 1).max(2))
}

#[test]
fn random_bits_decode_as_in_astcenc() {
    if !astcenc::is_installed() {
        return;
    }
    let mut random = fastrand::Rng::with_seed(1);
    for &footprint in Footprint::ALL {
        let blocks: Vec<_> = (0..2048).flat_map(|_| random_block(footprint, &mut random)).collect();
        for (format, space) in modes(footprint) {
            let texture =
                CompressedTexture::new(format, space, sheet(footprint), vec![blocks.clone()]);
            assert_same_decode(&texture.unwrap());
        }
    }
}

#[test]
fn its_own_output_decodes_as_in_astcenc() {
    if !astcenc::is_installed() {
        return;
    }
    for (seed, &footprint) in (0..).zip(Footprint::ALL) {
        let shape =
            if footprint.is_3d() { Shape::new(16, 12).depth(7) } else { Shape::new(48, 28) };
        let (across, down) = (shape.width / 4, shape.height / 4 * shape.depth);
        for ((format, space), operation) in modes(footprint).into_iter().zip(["-cl", "-cs", "-cH"])
        {
            let tall = match format.is_hdr() {
                true => random_light(across, down, seed),
                false => random_blocks(across, down, seed),
            };
            let source = Texture::new(shape, tall.texel_format(), tall.into_levels()).unwrap();
            let levels = vec![astcenc::encode(operation, &source, format)];
            assert_same_decode(&CompressedTexture::new(format, space, shape, levels).unwrap());
        }
    }
}

#[test]
fn packing_an_unpacked_block_changes_no_texel() {
    let mut random = fastrand::Rng::with_seed(2);
    for &footprint in Footprint::ALL {
        let blocks: Vec<_> = (0..256).map(|_| random_block(footprint, &mut random)).collect();
        // An illegal block becomes zeros, which are illegal too.
        let again = blocks.iter().map(|&block| repack_astc(footprint, block).unwrap_or_default());
        let [width, height, depth] = footprint.size();
        let shape = Shape::new(256 * width, height).depth(depth);
        let decode = |blocks: Vec<[u8; 16]>| {
            let (format, levels) = (Format::AstcHdr(footprint), vec![blocks.concat()]);
            CompressedTexture::new(format, ColorSpace::Linear, shape, levels).unwrap().decode()
        };
        assert_eq!(decode(again.collect()), decode(blocks), "{footprint}");
    }
}

#[test]
fn an_illegal_block_is_magenta_in_every_mode() {
    for (format, space) in modes(Footprint::F6x5) {
        let blocks = CompressedTexture::new(format, space, Shape::new(6, 5), vec![vec![0; 16]]);
        let blocks = blocks.unwrap();
        assert_eq!(floats(&blocks.decode_as(TexelFormat::Rgba32Float), 0), [MAGENTA; 30]);
        assert_eq!(texels(&blocks.decode_as(TexelFormat::Rgba8)), [[255, 0, 255, 255]; 30]);
    }
}
