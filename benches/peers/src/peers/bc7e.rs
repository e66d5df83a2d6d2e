//! Binomial's bc7e.

use ctt_bc7enc_rdo as bc7e;

use crate::contender::{Contender, Path};

pub fn contenders<'a>(format: &str) -> Vec<Contender<'a>> {
    if format != "bc7" {
        return Vec::new();
    }
    let perceptual = false;
    let presets = [
        ("ultrafast", bc7e::params_init_ultrafast(perceptual)),
        ("veryfast", bc7e::params_init_veryfast(perceptual)),
        ("fast", bc7e::params_init_fast(perceptual)),
        ("basic", bc7e::params_init_basic(perceptual)),
        ("slow", bc7e::params_init_slow(perceptual)),
        ("veryslow", bc7e::params_init_veryslow(perceptual)),
    ];
    let contenders = presets.map(|(name, params)| {
        Contender::new(format!("bc7e {name}"), Path::Cpu1, move |image| {
            let texels: Vec<u32> = image.tiles().flatten().map(u32::from_le_bytes).collect();
            Ok(Box::new(move || {
                let blocks = bc7e::compress_blocks_alloc(texels.len() / 16, &texels, &params);
                Ok(bytemuck::cast_slice(&blocks).to_vec())
            }))
        })
    });
    contenders.into()
}
