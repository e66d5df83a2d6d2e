//! Decodes whole textures, a row of blocks for each task.

use rayon::prelude::*;

use crate::{CompressedTexture, Error, Format, Shape, TexelFormat, Texture, codec::codec};

impl CompressedTexture {
    /// The texels that a sampler would read, for every level and image.
    pub fn decode(&self) -> Texture {
        let shape = self.shape();
        let levels = (0..).zip(self.levels());
        let levels = levels
            .map(|(level, blocks)| decode_slices(self.format(), shape.level_size(level), blocks));
        Texture::new(shape, TexelFormat::Rgba8, levels.collect()).expect("the shape was checked")
    }

    /// The texels of one image. `image` counts layers and faces as [`Shape`] describes.
    ///
    /// # Errors
    /// If the texture has no such level or image.
    pub fn decode_image(&self, level: u32, image: u32) -> Result<Texture, Error> {
        let blocks = self.image(level, image)?;
        let size @ [width, height, depth] = self.shape().level_size(level);
        let texels = decode_slices(self.format(), size, blocks);
        Texture::new(Shape::new(width, height).depth(depth), TexelFormat::Rgba8, vec![texels])
    }
}

/// Decodes as many slices of `size` as `blocks` holds.
fn decode_slices(format: Format, size: [u32; 3], blocks: &[u8]) -> Vec<u8> {
    let [width, height, _] = size.map(|n| n as usize);
    let [block_width, block_height, _] = format.block_size().map(|n| n as usize);
    let texel_bytes = TexelFormat::Rgba8.bytes();
    let (pitch, block_pitch) = (width * texel_bytes, block_width * texel_bytes);
    let row_bytes = width.div_ceil(block_width) * format.block_bytes();
    let slice_bytes = row_bytes * height.div_ceil(block_height);

    let decode_row = |(rows, blocks): (&mut [u8], &[u8])| {
        let mut texels = vec![0; block_pitch * block_height];
        for (column, block) in blocks.chunks_exact(format.block_bytes()).enumerate() {
            (codec(format).decode)(format, block, &mut texels);
            let left = column * block_pitch;
            let visible = block_pitch.min(pitch - left);
            for (row, decoded) in rows.chunks_exact_mut(pitch).zip(texels.chunks_exact(block_pitch))
            {
                row[left..left + visible].copy_from_slice(&decoded[..visible]);
            }
        }
    };
    let mut texels = vec![0; blocks.len() / slice_bytes * pitch * height];
    for (slice, blocks) in
        texels.chunks_exact_mut(pitch * height).zip(blocks.chunks_exact(slice_bytes))
    {
        slice
            .par_chunks_mut(pitch * block_height)
            .zip(blocks.par_chunks(row_bytes))
            .for_each(decode_row);
    }
    texels
}
