//! PSNR of BC blocks, on stored values, through a decoder that is neither ours nor a contender's: `bcdec_rs`.

use anyhow::{Result, bail, ensure};

use blockfit::{Comparison, Format, Texture};

use crate::corpus::Image;

/// An exact image would score infinity and swamp its set's mean.
const CAP_DB: f64 = 70.0;

/// The texels of a block on the scale 0 to 255.
type Decoded = [[f32; 4]; 16];

struct Decoder {
    block_bytes: usize,
    /// How many channels are scored, counted from red.
    channels: usize,
    decode: fn(&[u8]) -> Decoded,
}

fn decoder(format: &str, image: &Image) -> Result<Decoder> {
    let colour = if image.has_alpha { 4 } else { 3 };
    Ok(match format {
        "bc1" => Decoder { block_bytes: 8, channels: colour, decode: |b| bytes(bcdec_rs::bc1, b) },
        "bc3" => Decoder { block_bytes: 16, channels: colour, decode: |b| bytes(bcdec_rs::bc3, b) },
        "bc7" => Decoder { block_bytes: 16, channels: colour, decode: |b| bytes(bcdec_rs::bc7, b) },
        "bc4" => {
            Decoder { block_bytes: 8, channels: 1, decode: |b| floats(bcdec_rs::bc4_float, 1, b) }
        }
        "bc5" => {
            Decoder { block_bytes: 16, channels: 2, decode: |b| floats(bcdec_rs::bc5_float, 2, b) }
        }
        _ => bail!("no decoder to score {format} with"),
    })
}

fn bytes(decode: fn(&[u8], &mut [u8], usize), block: &[u8]) -> Decoded {
    let mut texels = [[0; 4]; 16];
    decode(block, texels.as_flattened_mut(), 4 * 4);
    texels.map(|texel| texel.map(f32::from))
}

fn floats(decode: fn(&[u8], &mut [f32], usize, bool), channels: usize, block: &[u8]) -> Decoded {
    let mut values = [0.0; 32];
    decode(block, &mut values, 4 * channels, false);
    let value = |i: usize, c: usize| if c < channels { values[i * channels + c] } else { 0.0 };
    std::array::from_fn(|i| std::array::from_fn(|c| 255.0 * value(i, c)))
}

/// Multi-exposure PSNR, by blockfit's formula.
fn mpsnr(image: &Image, blocks: &[u8]) -> Result<f64> {
    ensure!(
        blocks.len() == image.texels(),
        "got {} bytes of blocks, not {}",
        blocks.len(),
        image.texels()
    );
    let width = image.width as usize;
    let mut decoded = vec![[1.0_f32; 4]; image.texels()];
    for (number, block) in blocks.chunks_exact(16).enumerate() {
        let mut texels = [[0.0; 3]; 16];
        bcdec_rs::bc6h_float(block, texels.as_flattened_mut(), 4 * 3, false);
        let corner = number / (width / 4) * 4 * width + number % (width / 4) * 4;
        for (t, texel) in texels.iter().enumerate() {
            decoded[corner + t / 4 * width + t % 4][..3].copy_from_slice(texel);
        }
    }
    let source = image.texture()?;
    let decoded = Texture::new(
        source.shape(),
        source.texel_format(),
        vec![bytemuck::cast_slice(&decoded).to_vec()],
    )?;
    Ok(Comparison::new(&source, &decoded)?.measure_hdr().mpsnr)
}

pub fn psnr(format: &str, image: &Image, blocks: &[u8]) -> Result<f64> {
    if let Ok(format @ (Format::Astc(_) | Format::AstcHdr(_))) = format.parse() {
        return crate::score_astc::psnr(format, image, blocks);
    }
    if image.hdr {
        return mpsnr(image, blocks);
    }
    let Decoder { block_bytes, channels, decode } = decoder(format, image)?;
    let expected = image.texels() / 16 * block_bytes;
    ensure!(blocks.len() == expected, "got {} bytes of blocks, not {expected}", blocks.len());

    let mut squared_error = 0.0;
    for (tile, block) in image.tiles().zip(blocks.chunks_exact(block_bytes)) {
        for (source, decoded) in tile.iter().zip(decode(block)) {
            let error = |c: usize| f64::from(source[c]) - f64::from(decoded[c]);
            squared_error += (0..channels).map(|c| error(c).powi(2)).sum::<f64>();
        }
    }
    let mean = squared_error / (image.texels() * channels) as f64;
    Ok((10.0 * (255.0 * 255.0 / mean).log10()).min(CAP_DB))
}
