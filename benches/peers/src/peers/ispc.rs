//! Intel's ISPC Texture Compressor.

use ctt_intel_texture_compressor::{Surface, bc1, bc3, bc4, bc5, bc6h};

use crate::contender::{Contender, Path};

pub fn contenders<'a>(format: &str) -> Vec<Contender<'a>> {
    match format {
        "bc1" => vec![contender(bc1::compress_blocks)],
        "bc3" => vec![contender(bc3::compress_blocks)],
        "bc4" => vec![contender(bc4::compress_blocks)],
        "bc5" => vec![contender(bc5::compress_blocks)],
        "bc6h" => [
            ("veryfast", bc6h::very_fast_settings()),
            ("fast", bc6h::fast_settings()),
            ("basic", bc6h::basic_settings()),
            ("veryslow", bc6h::very_slow_settings()),
        ]
        .map(hdr_contender)
        .into(),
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

fn hdr_contender<'a>((name, settings): (&str, bc6h::EncodeSettings)) -> Contender<'a> {
    Contender::new(format!("ispc {name}"), Path::Cpu1, move |image| {
        let (width, height, texels) = (image.width, image.height, image.rgba.clone());
        Ok(Box::new(move || {
            Ok(bc6h::compress_blocks(&settings, &Surface::new(&texels, width, height, width * 8)))
        }))
    })
}
