//! The device that encodes, and under `--verify` the other one, which checks it.

use std::path::Path;

use blockfit::{CompressedTexture, Device, Encoder, EncoderOptions, Settings, Texture};

use super::Args;
use crate::{
    devices,
    exit::{Failure, InFile},
    print,
};

pub struct Encoders {
    pub main: Encoder,
    pub check: Option<Encoder>,
}

impl Encoders {
    /// Opens the devices, and says which they are.
    pub fn open(args: &Args) -> Result<Self, Failure> {
        if args.adapter.is_some() && args.device == Device::Cpu && !args.verify {
            return Err(Failure::usage("--adapter names a GPU, but --device is cpu; drop one"));
        }
        let main = open(args.device, args).map_err(Failure::new)?;
        let other = if main.adapter().is_some() { Device::Cpu } else { Device::Gpu };
        let check = args.verify.then(|| open(other, args)).transpose();
        let check = check.map_err(|error| Failure::new(format!("cannot verify: {error}")))?;

        let mut notice = format!("using {}", devices::name(&main));
        if args.device == Device::Auto && main.adapter().is_none() {
            notice += " (no hardware GPU)";
        }
        if let Some(check) = &check {
            notice += &format!(", verified against {}", devices::name(check));
        }
        print::status(notice);
        Ok(Self { main, check })
    }

    /// Fails if the other device gives other blocks than `compressed`.
    pub fn verify(
        &self,
        compressed: &CompressedTexture,
        source: &Texture,
        settings: &Settings,
        input: &Path,
    ) -> Result<(), Failure> {
        let Some(check) = &self.check else { return Ok(()) };
        let again = check.encode(source, settings).in_file(input)?;
        compressed.first_difference(&again).map_or(Ok(()), |position| {
            Err(Failure::new(format!(
                "{}: the GPU and the CPU differ at {position}; update the driver, or use \
                 --device cpu",
                input.display()
            )))
        })
    }
}

fn open(device: Device, args: &Args) -> Result<Encoder, blockfit::Error> {
    let mut options = EncoderOptions::new(device);
    if let Some(name) = args.adapter.as_deref().filter(|_| device != Device::Cpu) {
        options = options.adapter(name);
    }
    if let Some(threads) = args.threads {
        options = options.threads(threads.get());
    }
    Encoder::with_options(&options)
}
