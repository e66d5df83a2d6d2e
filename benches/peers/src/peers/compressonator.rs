//! AMD's Compressonator, named by its quality setting.

use ctt_compressonator::{bc4, bc5};

use crate::contender::{Contender, Path};

/// One for each of its two searches: 0.01 and 0.05 score the same as 0.5.
const QUALITIES: [f32; 2] = [0.5, 1.0];

pub fn contenders<'a>(format: &str) -> Vec<Contender<'a>> {
    match format {
        "bc4" => QUALITIES.map(one_channel).into(),
        "bc5" => QUALITIES.map(two_channels).into(),
        _ => Vec::new(),
    }
}

fn one_channel<'a>(quality: f32) -> Contender<'a> {
    Contender::new(format!("compressonator {quality:.1}"), Path::Cpu1, move |image| {
        let (width, height, texels) = (image.width, image.height, image.channels(1));
        let mut options = bc4::Options::new()?;
        options.set_quality(quality)?;
        Ok(Box::new(move || Ok(bc4::compress_blocks(&texels, width, height, &options)?)))
    })
}

fn two_channels<'a>(quality: f32) -> Contender<'a> {
    Contender::new(format!("compressonator {quality:.1}"), Path::Cpu1, move |image| {
        let (width, height, texels) = (image.width, image.height, image.channels(2));
        let mut options = bc5::Options::new()?;
        options.set_quality(quality)?;
        Ok(Box::new(move || Ok(bc5::compress_blocks(&texels, width, height, &options)?)))
    })
}
