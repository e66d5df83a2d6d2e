//! The texels of the benchmark, and how an image of many such tiles is checked.
//!
//! The searches end early on easy blocks, so the tile is made to be like a photograph: noise at
//! several scales, strong in brightness and weak in colour, with sharp edges, and alpha in places.

use blockfit::{Format, Shape, TexelFormat, Texture, wgpu::TextureFormat};
use half::f16;

/// The blocks along each side of a tile. It is one block deep.
pub const SIDE: u32 = 32;

pub struct Tile {
    pub format: Format,
    /// For the CPU.
    pub texture: Texture,
    /// The same texels, as a render target would hold them.
    pub stored: Vec<u8>,
    pub stored_format: TextureFormat,
}

impl Tile {
    pub fn new(format: Format) -> Self {
        let [width, height, depth] = format.block_size();
        let shape = Shape::new(SIDE * width, SIDE * height).depth(depth);
        let places = (0..depth).flat_map(|z| {
            (0..shape.height).flat_map(move |y| (0..shape.width).map(move |x| [x + z, y + 2 * z]))
        });
        let texels = places.map(texel);
        let (texel_format, level, stored_format, stored) = if format.is_hdr() {
            let halves: Vec<f16> = texels.flat_map(light).collect();
            let floats = halves.iter().flat_map(|half| half.to_f32().to_ne_bytes()).collect();
            let stored = bytemuck::cast_slice(&halves).to_vec();
            (TexelFormat::Rgba32Float, floats, TextureFormat::Rgba16Float, stored)
        } else {
            let bytes: Vec<u8> = texels.flatten().collect();
            (TexelFormat::Rgba8, bytes.clone(), TextureFormat::Rgba8Unorm, bytes)
        };
        let texture = Texture::new(shape, texel_format, vec![level]).expect("the sizes agree");
        Self { format, texture, stored, stored_format }
    }

    /// In texels.
    pub fn size(&self) -> [u32; 3] {
        self.texture.shape().level_size(0)
    }

    /// The column and row of the first block that is not the tile's, in an image of `repeats` tiles
    /// each way.
    pub fn first_difference(&self, tile: &[u8], image: &[u8], repeats: u32) -> Option<[u32; 2]> {
        let bytes = self.format.block_bytes();
        let mut blocks = (0..).zip(image.chunks(bytes));
        blocks.find_map(|(number, block)| {
            let [x, y] = [number % (SIDE * repeats), number / (SIDE * repeats)];
            let at = (y % SIDE * SIDE + x % SIDE) as usize * bytes;
            (*block != tile[at..at + bytes]).then_some([x, y])
        })
    }
}

fn texel(at: [u32; 2]) -> [u8; 4] {
    let region = u32::from(noise(at, 24, 0) + noise(at, 6, 1) / 4.0 > 0.0);
    let detail = 14.0 * noise(at, 4, 2) + 8.0 * noise(at, 2, 3) + 5.0 * noise(at, 1, 4);
    let brightness = 128.0 + 60.0 * noise(at, 32, 5 + region) + detail;
    let color = |channel: u32| {
        let tint = 40.0 * noise(at, 48, 8 + 2 * channel + region);
        (brightness + tint + 2.0 * noise(at, 2, 16 + channel)) as u8
    };
    [color(0), color(1), color(2), (400.0 + 400.0 * noise(at, 40, 20) + detail) as u8]
}

/// Colour is spread over ten stops.
fn light([red, green, blue, alpha]: [u8; 4]) -> [f16; 4] {
    let spread = |byte: u8| (f32::from(byte) / 25.5 - 6.0).exp2();
    [spread(red), spread(green), spread(blue), f32::from(alpha) / 255.0].map(f16::from_f32)
}

/// From −1 to 1: random values `period` texels apart, and straight slopes between them.
fn noise([x, y]: [u32; 2], period: u32, seed: u32) -> f32 {
    let corner = |right: u32, down: u32| {
        let key = (seed << 24) + ((y / period + down) << 12) + x / period + right;
        let mixed = (key + 1).wrapping_mul(0x9e37_79b9);
        ((mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b) >> 16) as f32 / 32768.0 - 1.0
    };
    let mix = |a: f32, b: f32, at: u32| a + (b - a) * (at % period) as f32 / period as f32;
    mix(mix(corner(0, 0), corner(1, 0), x), mix(corner(0, 1), corner(1, 1), x), y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_block_is_found_in_any_tile() {
        let side = SIDE as usize;
        let blocks: Vec<u8> = (0..side as u64 * side as u64).flat_map(u64::to_le_bytes).collect();
        let rows = blocks.chunks(side * 8).flat_map(|row| row.repeat(2));
        let mut image = rows.collect::<Vec<_>>().repeat(2);
        let tile = Tile::new(Format::Bc1);
        assert_eq!(tile.first_difference(&blocks, &image, 2), None);
        image[(40 * 2 * side + 35) * 8 + 7] ^= 1;
        assert_eq!(tile.first_difference(&blocks, &image, 2), Some([35, 40]));
    }
}
