//! Images, devices and other people's decoders, for all the tests.

// Each test binary uses a part of this.
#![allow(dead_code)]

pub mod astcenc;
pub mod child;
pub mod corpus;

use std::{path::PathBuf, sync::LazyLock};

use blockfit::{
    CompressedTexture, Device, Encoder, Footprint, Format, Lanes, Quality, Settings, Shape, Texture,
};

pub fn cpu() -> Encoder {
    Encoder::new(Device::Cpu).unwrap()
}

/// The default adapter. With none, the test fails.
pub fn gpu() -> Encoder {
    static GPU: LazyLock<Encoder> = LazyLock::new(|| {
        let encoder =
            Encoder::new(Device::Gpu).expect("GPU tests need an adapter; run scripts/test");
        eprintln!("adapter: {}", encoder.adapter().unwrap());
        encoder
    });
    GPU.clone()
}

/// A device of its own on the default adapter, as an engine would open it. It has those of `features`
/// that the adapter has.
#[cfg(feature = "gpu")]
pub fn open_device(
    limits: blockfit::wgpu::Limits,
    features: blockfit::wgpu::Features,
) -> (blockfit::wgpu::Device, blockfit::wgpu::Queue) {
    use blockfit::wgpu;
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    // `scripts/test` has a run of its own under the driver's validation layers.
    descriptor.flags = wgpu::InstanceFlags::empty();
    let instance = wgpu::Instance::new(descriptor.with_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()));
    let adapter = adapter.expect("GPU tests need an adapter; run scripts/test");
    let descriptor = wgpu::DeviceDescriptor {
        required_limits: limits,
        required_features: features & adapter.features(),
        ..Default::default()
    };
    pollster::block_on(adapter.request_device(&descriptor)).unwrap()
}

pub fn image(width: u32, height: u32, mut texel: impl FnMut(u32, u32) -> [u8; 4]) -> Texture {
    let texels = (0..width * height).flat_map(|at| texel(at % width, at / width));
    Texture::from_rgba8(width, height, texels.collect()).unwrap()
}

pub fn texels(texture: &Texture) -> &[[u8; 4]] {
    texture.levels()[0].as_chunks().0
}

pub fn noise(width: u32, height: u32, seed: u64) -> Texture {
    let mut random = fastrand::Rng::with_seed(seed);
    image(width, height, |_, _| random.u32(..).to_le_bytes())
}

/// Noise in every image and slice of a shape with one level.
pub fn shaped_noise(shape: Shape, seed: u64) -> Texture {
    reshaped(noise(shape.width, shape.height * shape.depth * shape.images(), seed), shape)
}

/// ASTC settings for each footprint, since its pipelines take too long to compile for every
/// combination. Together they ask for each preset from `realtime` up with each lane count, and in LDR and in HDR.
/// `other` gives the same with LDR and HDR changed over.
pub fn astc_rotation(other: bool) -> impl Iterator<Item = Settings> {
    Footprint::ALL.iter().enumerate().map(move |(n, &footprint)| {
        let format = if (n / 4 % 2 == 1) != other { Format::AstcHdr } else { Format::Astc };
        let lanes = Lanes::ALL[(n + n / 4 + 1) % 4];
        Settings::new(format(footprint)).quality(Quality::ALL[1 + n % 4]).lanes(lanes)
    })
}

/// Whether a device with FXC is given this shader: all of BC1 to BC5, `instant`, and `realtime` in any
/// format but ASTC's HDR footprints above 4×4.
pub fn fits_fxc(format: Format, quality: Quality) -> bool {
    let is_large = format.footprint().is_some() || format.is_hdr() || format == Format::Bc7;
    let is_large_hdr = format.is_hdr() && format.block_size() != [4, 4, 1];
    quality == Quality::Instant || (quality == Quality::Realtime && !is_large_hdr) || !is_large
}

/// The texels of a texture with one level, in another shape of the same size.
pub fn reshaped(texture: Texture, shape: Shape) -> Texture {
    Texture::new(shape, texture.texel_format(), texture.into_levels()).unwrap()
}

/// 4×4 blocks of the kinds that make ties, singular systems and overflow.
pub fn random_blocks(across: u32, down: u32, seed: u64) -> Texture {
    let mut random = fastrand::Rng::with_seed(seed);
    let blocks: Vec<_> = (0..across * down).map(|_| random_block(&mut random)).collect();
    image(across * 4, down * 4, |x, y| {
        blocks[(y / 4 * across + x / 4) as usize][(y % 4 * 4 + x % 4) as usize]
    })
}

fn random_block(random: &mut fastrand::Rng) -> [[u8; 4]; 16] {
    let corners = random.u8(0..4) == 0;
    let tones: [[u8; 4]; 4] = std::array::from_fn(|_| {
        random.u32(..).to_le_bytes().map(|value| if corners { value / 128 * 255 } else { value })
    });
    let (kind, alpha, odd_one) = (random.u8(0..7), random.u8(0..6), random.usize(0..16));
    let grain = [0, 0, 1, 3, 12][random.usize(0..5)];
    std::array::from_fn(|t| {
        let share = random.u32(0..=16);
        let mut texel = match kind {
            0 => tones[0],
            1 => tones[usize::from(t == odd_one)],
            2 => tones[t / 8],
            3 => tones[random.usize(0..4)],
            4 => [tones[0][0].saturating_add(share as u8); 4],
            5 => tones[(t % 4 + t / 4 + odd_one % 3) / 3],
            _ => std::array::from_fn(|c| {
                ((u32::from(tones[0][c]) * share + u32::from(tones[1][c]) * (16 - share)) / 16)
                    as u8
            }),
        }
        .map(|value| value.saturating_add(random.u8(0..=grain)));
        texel[3] = match alpha {
            0..=2 => 255,
            3 => [0, 255][usize::from(random.usize(0..16) < odd_one)],
            _ => texel[3],
        };
        texel
    })
}

pub fn light(width: u32, height: u32, mut texel: impl FnMut(u32, u32) -> [f32; 3]) -> Texture {
    let floats =
        (0..width * height).flat_map(|at| texel(at % width, at / width).into_iter().chain([1.0]));
    let bytes = floats.flat_map(f32::to_ne_bytes).collect();
    Texture::new(
        blockfit::Shape::new(width, height),
        blockfit::TexelFormat::Rgba32Float,
        vec![bytes],
    )
    .unwrap()
}

pub fn floats(texture: &Texture, level: usize) -> Vec<[f32; 4]> {
    bytemuck::pod_collect_to_vec(&texture.levels()[level])
}

/// [`random_blocks`] in half floats: each block has an extent of its own, up to the whole range of
/// both signs.
pub fn random_light(across: u32, down: u32, seed: u64) -> Texture {
    let bytes = random_blocks(across, down, seed);
    light(across * 4, down * 4, |x, y| {
        let mut block = fastrand::Rng::with_seed(seed << 32 | u64::from(y / 4 * across + x / 4));
        let (gain, start) = (
            block.i32(1..512) >> block.u32(0..9),
            [0, block.i32(-32000..32000)][block.usize(0..4).min(1)],
        );
        let texel = texels(&bytes)[(y * across * 4 + x) as usize];
        [0, 1, 2].map(|c| {
            let bits = start + i32::from(texel[c]) * gain / 2;
            half::f16::from_bits(bits.abs().min(0x7bff) as u16).to_f32() * bits.signum() as f32
        })
    })
}

/// [`random_light`] with alpha: opaque in the top third, from 0 to 1 in the middle, and anything in
/// the rest.
pub fn random_light_and_alpha(across: u32, down: u32, seed: u64) -> Texture {
    let (colors, bytes) = (random_light(across, down, seed), random_blocks(across, down, seed + 1));
    let mut all = floats(&colors, 0);
    let third = all.len().div_ceil(3);
    for (at, (texel, byte)) in all.iter_mut().zip(texels(&bytes)).enumerate() {
        texel[3] = [1.0, f32::from(byte[3]) / 256.0, texel[1]][at / third];
    }
    Texture::new(colors.shape(), colors.texel_format(), vec![bytemuck::cast_slice(&all).to_vec()])
        .unwrap()
}

/// The PNGs of one set of the corpus, by name. `None`, with a message, if the corpus is absent.
pub fn corpus(set: &str) -> Option<Vec<PathBuf>> {
    let folder = corpus::folder(set)?;
    let entries = std::fs::read_dir(&folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty(), "{} is empty", folder.display());
    Some(paths)
}

/// The middle of an image file, at most `most` texels each way, cut to whole 4×4 blocks.
pub fn load_cropped(path: &PathBuf, most: u32) -> Texture {
    let whole = image::open(path).unwrap().to_rgba8();
    let [width, height] = [whole.width(), whole.height()].map(|side| side.min(most) / 4 * 4);
    let [left, top] = [(whole.width() - width) / 8 * 4, (whole.height() - height) / 8 * 4];
    image(width, height, |x, y| whole.get_pixel(left + x, top + y).0)
}

/// One block as `bcdec_rs` decodes it, in 8-bit units.
pub fn their_block(format: Format, block: &[u8]) -> [[f32; 4]; 16] {
    let mut bytes = [[0; 4]; 16];
    match format {
        Format::Bc1 | Format::Bc1a => bcdec_rs::bc1(block, bytes.as_flattened_mut(), 16),
        Format::Bc2 => bcdec_rs::bc2(block, bytes.as_flattened_mut(), 16),
        Format::Bc3 => bcdec_rs::bc3(block, bytes.as_flattened_mut(), 16),
        Format::Bc7 => bcdec_rs::bc7(block, bytes.as_flattened_mut(), 16),
        Format::Bc4 | Format::Bc4s | Format::Bc5 | Format::Bc5s => {
            return their_ramps(block, format.is_signed());
        }
        _ => panic!("no other decoder for {format}"),
    }
    bytes.map(|texel| texel.map(f32::from))
}

/// BC4 or BC5 at full precision, with a signed −1 to 1 as 0 to 255.
fn their_ramps(block: &[u8], signed: bool) -> [[f32; 4]; 16] {
    let mut texels = [[0.0, 0.0, 0.0, 255.0]; 16];
    for (channel, half) in block.chunks(8).enumerate() {
        let mut values = [0.0; 16];
        bcdec_rs::bc4_float(half, &mut values, 4, signed);
        for (texel, value) in texels.iter_mut().zip(values) {
            texel[channel] = if signed { (value + 1.0) * 127.5 } else { value * 255.0 };
        }
    }
    texels
}

/// The first image as someone else's decoder gives it, in 8-bit units.
pub fn their_decode(compressed: &CompressedTexture) -> Vec<[f32; 4]> {
    let (format, shape) = (compressed.format(), compressed.shape());
    if format.footprint().is_some() {
        return texels(&astcenc::decode(compressed)).iter().map(|t| t.map(f32::from)).collect();
    }
    let blocks = compressed.image(0, 0).unwrap().chunks_exact(format.block_bytes());
    let blocks: Vec<_> = blocks.map(|block| their_block(format, block)).collect();
    let (width, height) = (shape.width as usize, shape.height as usize);
    let texel = |x: usize, y: usize| blocks[y / 4 * width.div_ceil(4) + x / 4][y % 4 * 4 + x % 4];
    (0..width * height).map(|at| texel(at % width, at / width)).collect()
}

/// Encodes on the CPU path and decodes with someone else's decoder.
pub fn round_trip(texture: &Texture, settings: &Settings) -> Vec<[f32; 4]> {
    their_decode(&cpu().encode(texture, settings).unwrap())
}

/// The mean squared error of each channel.
pub fn channel_errors(source: &Texture, decoded: &[[f32; 4]]) -> [f64; 4] {
    std::array::from_fn(|c| {
        let squares = texels(source)
            .iter()
            .zip(decoded)
            .map(|(a, b)| (f64::from(a[c]) - f64::from(b[c])).powi(2));
        squares.sum::<f64>() / decoded.len() as f64
    })
}
