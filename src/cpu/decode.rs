//! Decodes whole textures, a row of blocks for each task.

use rayon::prelude::*;

use crate::{CompressedTexture, Error, Format, Shape, TexelFormat, Texture, codec::codec};

impl CompressedTexture {
    fn texel_format(&self) -> TexelFormat {
        if self.format().is_hdr() { TexelFormat::Rgba32Float } else { TexelFormat::Rgba8 }
    }

    /// The texels of every level and image: floats for an HDR format, and otherwise bytes.
    ///
    /// A signed format's −1 to 1 becomes 0 to 255. A channel that the format does not store is 0,
    /// or 255 for alpha.
    pub fn decode(&self) -> Texture {
        self.decode_as(self.texel_format())
    }

    /// As [`decode`](Self::decode), to any texel format.
    ///
    /// Floats are what a sampler reads, short of any sRGB conversion: BC4 and BC5 keep their full
    /// precision, and signed formats run from −1 to 1.
    pub fn decode_as(&self, texel_format: TexelFormat) -> Texture {
        let (shape, format) = (self.shape(), self.format());
        let levels = (0..).zip(self.levels()).map(|(level, blocks)| {
            decode_slices(format, texel_format, shape.level_size(level), blocks)
        });
        Texture::new(shape, texel_format, levels.collect()).expect("the shape was checked")
    }

    /// The texels of one image, as [`decode`](Self::decode) gives them.
    /// `image` counts layers and faces as [`Shape`] describes.
    ///
    /// # Errors
    /// If the texture has no such level or image.
    pub fn decode_image(&self, level: u32, image: u32) -> Result<Texture, Error> {
        self.decode_image_as(level, image, self.texel_format())
    }

    /// As [`decode_image`](Self::decode_image), with the texels of [`decode_as`](Self::decode_as).
    ///
    /// # Errors
    /// If the texture has no such level or image.
    pub fn decode_image_as(
        &self,
        level: u32,
        image: u32,
        texel_format: TexelFormat,
    ) -> Result<Texture, Error> {
        let blocks = self.image(level, image)?;
        let size @ [width, height, depth] = self.shape().level_size(level);
        let texels = decode_slices(self.format(), texel_format, size, blocks);
        Texture::new(Shape::new(width, height).depth(depth), texel_format, vec![texels])
    }
}

/// Decodes one block after another, into room of its own.
struct BlockDecoder {
    format: Format,
    bytes: Vec<u8>,
    floats: Vec<[f32; 4]>,
}

impl BlockDecoder {
    fn new(format: Format) -> Self {
        let texels = format.block_size().iter().product::<u32>() as usize;
        Self { format, bytes: vec![0; texels * 4], floats: vec![[0.0; 4]; texels] }
    }

    fn decode(&mut self, block: &[u8], texel_format: TexelFormat) -> &[u8] {
        let codec = codec(self.format);
        match (texel_format, codec.decode_floats) {
            (TexelFormat::Rgba8, _) => {
                (codec.decode)(self.format, block, &mut self.bytes);
                return &self.bytes;
            }
            (TexelFormat::Rgba32Float, Some(decode)) => {
                decode(self.format, block, &mut self.floats)
            }
            (TexelFormat::Rgba32Float, None) => {
                (codec.decode)(self.format, block, &mut self.bytes);
                for (float, &byte) in self.floats.as_flattened_mut().iter_mut().zip(&self.bytes) {
                    *float = f32::from(byte) / 255.0;
                }
            }
        }
        bytemuck::cast_slice(&self.floats)
    }
}

/// Decodes as many slices of `size` as `blocks` holds.
fn decode_slices(
    format: Format,
    texel_format: TexelFormat,
    size: [u32; 3],
    blocks: &[u8],
) -> Vec<u8> {
    let [width, height, _] = size.map(|n| n as usize);
    let [block_width, block_height, _] = format.block_size().map(|n| n as usize);
    let texel_bytes = texel_format.bytes();
    let (pitch, block_pitch) = (width * texel_bytes, block_width * texel_bytes);
    let row_bytes = width.div_ceil(block_width) * format.block_bytes();
    let slice_bytes = row_bytes * height.div_ceil(block_height);

    let decode_row = |(rows, blocks): (&mut [u8], &[u8])| {
        let mut decoder = BlockDecoder::new(format);
        for (column, block) in blocks.chunks_exact(format.block_bytes()).enumerate() {
            let texels = decoder.decode(block, texel_format);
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
