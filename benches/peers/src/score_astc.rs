//! Scores ASTC blocks. `texture2ddecoder` decodes LDR images, and the `astcenc` command decodes HDR
//! and volumes, for which blockfit's formulas give the figures that it prints.

use std::{fs, process::Command};

use anyhow::{Context, Result, anyhow, ensure};
use blockfit::{ColorSpace, Comparison, CompressedTexture, Format, Texture};

use crate::corpus::Image;

pub fn psnr(format: Format, image: &Image, blocks: &[u8]) -> Result<f64> {
    let source = image.texture()?;
    let levels = vec![blocks.to_vec()];
    let blocks = CompressedTexture::new(format, ColorSpace::Linear, source.shape(), levels)?;
    if format.is_hdr() {
        return Ok(Comparison::new(&source, &by_command("-dh", &blocks)?)?.measure_hdr().mpsnr);
    }
    let is_flat = image.depth == 1 && format.block_size()[2] == 1;
    let decoded = if is_flat { by_crate(&blocks)? } else { by_command("-dl", &blocks)? };
    Ok(Comparison::new(&source, &decoded)?.measure().overall.psnr)
}

fn by_crate(blocks: &CompressedTexture) -> Result<Texture> {
    let shape = blocks.shape();
    let [width, height, _] = shape.level_size(0).map(|side| side as usize);
    let [x, y, _] = blocks.format().block_size().map(|side| side as usize);
    let mut texels = vec![0; width * height];
    texture2ddecoder::decode_astc(&blocks.levels()[0], width, height, x, y, &mut texels)
        .map_err(|reason| anyhow!("texture2ddecoder: {reason}"))?;
    let rgba = texels.iter().map(|texel| texel.to_le_bytes()).flat_map(|[b, g, r, a]| [r, g, b, a]);
    Ok(Texture::from_rgba8(shape.width, shape.height, rgba.collect())?)
}

fn by_command(mode: &str, blocks: &CompressedTexture) -> Result<Texture> {
    let folder = tempfile::tempdir()?;
    let [input, output] = ["blocks.astc", "texels.ktx"].map(|name| folder.path().join(name));
    blocks.save(&input)?;
    let run = Command::new("astcenc").arg(mode).args([&input, &output]).arg("-silent").output();
    let run = run.context("cannot run astcenc, which decodes HDR and volumes; install it")?;
    ensure!(run.status.success(), "astcenc: {}", String::from_utf8_lossy(&run.stdout));
    let mut file = fs::read(output)?;
    // astcenc names a grey image GL_RED, or with alpha GL_RG, but means luminance.
    match file[24..26] {
        [0x03, 0x19] => file[24] = 0x09,
        [0x27, 0x82] => file[24..26].copy_from_slice(&[0x0a, 0x19]),
        _ => {}
    }
    Ok(Texture::from_bytes(&file)?)
}
