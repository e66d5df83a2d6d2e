//! Binomial's bc7f, from Basis Universal.

use ctt_bc7f::bindings;

use crate::contender::{Contender, Path};

const PRESETS: [(&str, u32); 4] = [
    ("fastest", bindings::cPackBC7FlagDefaultFastest),
    ("default", bindings::cPackBC7FlagDefault),
    ("partly analytical", bindings::cPackBC7FlagDefaultPartiallyAnalytical),
    ("non-analytical", bindings::cPackBC7FlagDefaultNonAnalytical),
];

pub fn contenders<'a>(format: &str) -> Vec<Contender<'a>> {
    if format != "bc7" {
        return Vec::new();
    }
    let contenders = PRESETS.map(|(name, flags)| {
        Contender::new(format!("bc7f {name}"), Path::Cpu1, move |image| {
            let texels: Vec<u8> = image.tiles().flatten().flatten().collect();
            Ok(Box::new(move || Ok(ctt_bc7f::compress_blocks(&texels, flags))))
        })
    });
    contenders.into()
}
