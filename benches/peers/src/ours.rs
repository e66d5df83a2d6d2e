//! blockfit's presets on each path, through its public interface.

use std::rc::Rc;

use anyhow::Result;
use blockfit::{Device, Encoder, EncoderOptions, Format, Settings, Texture};

use crate::{
    args::Args,
    contender::{Contender, Path},
    gpu::LazyGpu,
};

/// Empty for a format that only the peers have.
pub fn contenders<'a>(args: &Args, format: &str, gpu: &LazyGpu) -> Result<Vec<Contender<'a>>> {
    let Ok(format) = format.parse::<Format>() else {
        return Ok(Vec::new());
    };
    let mut contenders = Vec::new();
    for &path in args.paths() {
        let encoder = Rc::new(encoder(path, gpu)?);
        if args.studies {
            let studies = blockfit::internals::bc7_studies()
                .into_iter()
                .filter(|(_, study)| study.format == format);
            contenders.extend(
                studies
                    .map(|(name, study)| contender(name.to_owned(), encoder.clone(), path, study)),
            );
            continue;
        }
        let settings = args.qualities().iter().map(|quality| args.settings(format, *quality));
        contenders.extend(settings.map(|settings| {
            let quality = settings.quality;
            Contender {
                quality: Some(quality),
                ..contender(format!("blockfit {quality}"), encoder.clone(), path, settings)
            }
        }));
    }
    Ok(contenders)
}

pub fn encoder(path: Path, gpu: &LazyGpu) -> Result<Encoder> {
    Ok(match path.threads() {
        Some(threads) => Encoder::with_options(&EncoderOptions::new(Device::Cpu).threads(threads))?,
        None => {
            let gpu = gpu.get()?;
            Encoder::from_wgpu(&gpu.device, &gpu.queue)?
        }
    })
}

fn contender<'a>(
    name: String,
    encoder: Rc<Encoder>,
    path: Path,
    settings: Settings,
) -> Contender<'a> {
    Contender::new(name, path, move |image| {
        let texture = Texture::from_rgba8(image.width, image.height, image.rgba.clone())?;
        let (encoder, settings) = (encoder.clone(), settings.clone());
        Ok(Box::new(move || Ok(encoder.encode(&texture, &settings)?.into_levels().swap_remove(0))))
    })
}
