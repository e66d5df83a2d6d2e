//! The open image, and what compressing it gave.

use std::{
    error::Error,
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use blockfit::{
    AlphaMode, ColorSpace, Comparison, CompressedTexture, Format, Mips, Quality, ReadLimits,
    Settings, TexelFormat, Texture, TextureFile,
};

use crate::{canvas::Canvas, preview::Preview};

#[derive(Clone, Copy)]
pub struct Choices {
    pub format: Format,
    pub quality: Quality,
    pub mips: bool,
}

pub struct Source {
    pub path: PathBuf,
    pub texture: Arc<Texture>,
    /// What the HDR formats get instead, if they would misread `texture`.
    widened: Option<Arc<Texture>>,
    color_space: Option<ColorSpace>,
    premultiplied: bool,
    pub preview: Preview,
}

impl Source {
    pub fn open(path: &Path, canvas: &Canvas) -> Result<Self, Box<dyn Error>> {
        let file = TextureFile::open(path, &ReadLimits::default())?;
        let (color_space, premultiplied) = (file.color_space(), file.is_premultiplied());
        let texture = Arc::new(file.into_texture());
        let preview = Preview::of_source(canvas, &texture)?;
        let linear_bytes =
            color_space == Some(ColorSpace::Linear) && texture.texel_format() == TexelFormat::Rgba8;
        let widened = linear_bytes.then(|| Arc::new(Texture::clone(&texture).into_floats()));
        Ok(Self { path: path.to_owned(), texture, widened, color_space, premultiplied, preview })
    }

    pub fn texture_for(&self, format: Format) -> &Arc<Texture> {
        self.widened.as_ref().filter(|_| format.is_hdr()).unwrap_or(&self.texture)
    }

    pub fn is_float(&self) -> bool {
        self.texture.texel_format() != TexelFormat::Rgba8
    }

    /// As on the command line, a file keeps its labels, and floats are linear.
    pub fn settings(&self, Choices { format, quality, mips }: Choices) -> Settings {
        let mut settings = Settings::new(format).quality(quality);
        let label = self.color_space.or(self.is_float().then_some(ColorSpace::Linear));
        settings.color_space = label.filter(|_| format.has_srgb()).unwrap_or(settings.color_space);
        if self.premultiplied {
            settings.alpha_mode = AlphaMode::Premultiplied;
        }
        settings.mips(if mips { Mips::Full } else { Mips::Keep })
    }
}

pub struct Outcome {
    pub compressed: CompressedTexture,
    pub quality: Quality,
    pub time: Duration,
    /// The measure's name, and its value in dB for level 0.
    pub score: (&'static str, f64),
    pub preview: Preview,
}

impl Outcome {
    pub fn new(
        source: &Source,
        settings: &Settings,
        compressed: CompressedTexture,
        time: Duration,
        canvas: &Canvas,
    ) -> Result<Self, Box<dyn Error>> {
        let texture = source.texture_for(settings.format);
        let measure = if settings.format.is_hdr() { "mPSNR" } else { "PSNR" };
        let score = (measure, Comparison::with_blocks(texture, &compressed)?.score());
        let preview = Preview::of_result(canvas, texture, settings, &compressed)?;
        Ok(Self { compressed, quality: settings.quality, time, score, preview })
    }
}
