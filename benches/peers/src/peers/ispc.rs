//! Intel's ISPC Texture Compressor.

use ctt_intel_texture_compressor::{Surface, bc1, bc3, bc4, bc5};

use crate::contender::{Contender, Path};

pub fn contenders<'a>(format: &str) -> Vec<Contender<'a>> {
    match format {
        "bc1" => vec![contender(bc1::compress_blocks)],
        "bc3" => vec![contender(bc3::compress_blocks)],
        "bc4" => vec![contender(bc4::compress_blocks)],
        "bc5" => vec![contender(bc5::compress_blocks)],
        _ => Vec::new(),
    }
}

fn contender<'a, const CHANNELS: usize>(
    compress: fn(&Surface<CHANNELS>) -> Vec<u8>,
) -> Contender<'a> {
    Contender::new("ispc", Path::Cpu1, move |image| {
        let (width, height, texels) = (image.width, image.height, image.channels(CHANNELS));
        let stride = width * CHANNELS as u32;
        Ok(Box::new(move || Ok(compress(&Surface::new(&texels, width, height, stride)))))
    })
}
