//! texpresso, the Rust version of squish.

use texpresso::{Algorithm, COLOUR_WEIGHTS_UNIFORM, Format, Params};

use crate::contender::{Contender, Path};

const FITS: [(&str, Algorithm); 3] = [
    ("range", Algorithm::RangeFit),
    ("cluster", Algorithm::ClusterFit),
    ("iterative", Algorithm::IterativeClusterFit),
];

pub fn contenders<'a>(format: &str) -> Vec<Contender<'a>> {
    let format = match format {
        "bc1" => Format::Bc1,
        "bc3" => Format::Bc3,
        _ => return Vec::new(),
    };
    FITS.map(|(name, algorithm)| contender(name, format, algorithm)).into()
}

fn contender<'a>(name: &str, format: Format, algorithm: Algorithm) -> Contender<'a> {
    let params =
        Params { algorithm, weights: COLOUR_WEIGHTS_UNIFORM, weigh_colour_by_alpha: false };
    Contender::new(format!("texpresso {name}"), Path::Cpu1, move |image| {
        let (width, height) = (image.width as usize, image.height as usize);
        let rgba = image.rgba.clone();
        Ok(Box::new(move || {
            let mut blocks = vec![0; format.compressed_size(width, height)];
            format.compress(&rgba, width, height, params, &mut blocks);
            Ok(blocks)
        }))
    })
}
