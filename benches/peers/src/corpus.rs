//! The sets of images: a folder each. Most suites crop them to whole 4×4 blocks.

use std::{fs, num::NonZeroUsize, path::Path};

use anyhow::{Context, Result, ensure};
use blockfit::{Shape, TexelFormat, Texture};
use half::f16;

use crate::targets::Suite;

pub struct Image {
    pub name: String,
    pub width: u32,
    pub height: u32,
    pub depth: u32,
    /// Four bytes for each texel, or four half floats if `hdr`.
    pub rgba: Vec<u8>,
    pub hdr: bool,
    /// Whether any texel is less than opaque.
    pub has_alpha: bool,
}

impl Image {
    fn load(path: &Path, cropped: bool) -> Result<Self> {
        let whole = Texture::open(path)?;
        let [width, height, depth] = whole.shape().level_size(0);
        let step = if cropped && depth == 1 { 4 } else { 1 };
        let [width, height] = [width, height].map(|side| side - side % step);
        ensure!(width > 0 && height > 0, "it is smaller than a block");
        let bytes = whole.texel_format().bytes();
        let rows = whole.levels()[0]
            .chunks(whole.shape().width as usize * bytes)
            .take((height * depth) as usize);
        let mut rgba: Vec<u8> =
            rows.flat_map(|row| &row[..width as usize * bytes]).copied().collect();
        let hdr = whole.texel_format() != TexelFormat::Rgba8;
        let has_alpha = !hdr && rgba.chunks_exact(4).any(|texel| texel[3] < u8::MAX);
        if hdr {
            // Not every peer clamps for itself.
            let half = |float: &[u8; 4]| {
                f16::from_f32(f32::from_ne_bytes(*float).clamp(0.0, 65504.0).abs())
            };
            rgba = rgba.as_chunks().0.iter().flat_map(|float| half(float).to_ne_bytes()).collect();
        }
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, width, height, depth, rgba, hdr, has_alpha })
    }

    pub fn size(&self) -> [u32; 3] {
        [self.width, self.height, self.depth]
    }

    pub fn texels(&self) -> usize {
        self.size().iter().map(|&side| side as usize).product()
    }

    /// As blockfit takes it.
    pub fn texture(&self) -> Result<Texture> {
        let shape = Shape::new(self.width, self.height).depth(self.depth);
        if !self.hdr {
            return Ok(Texture::new(shape, TexelFormat::Rgba8, vec![self.rgba.clone()])?);
        }
        let halves = self.rgba.as_chunks().0.iter().map(|&half| f16::from_ne_bytes(half));
        let floats = halves.flat_map(|half| half.to_f32().to_ne_bytes()).collect();
        Ok(Texture::new(shape, TexelFormat::Rgba32Float, vec![floats])?)
    }

    /// The texels of each 4×4 block, in the order that blocks are stored.
    pub fn tiles(&self) -> impl Iterator<Item = [[u8; 4]; 16]> {
        let (texels, _) = self.rgba.as_chunks::<4>();
        let width = self.width as usize;
        texels.chunks_exact(4 * width).flat_map(move |rows| {
            let tile = move |x: usize| std::array::from_fn(|i| rows[i / 4 * width + x + i % 4]);
            (0..width).step_by(4).map(tile)
        })
    }

    /// The first `count` channels of each texel, tightly packed.
    #[cfg(any(feature = "ispc", feature = "compressonator"))]
    pub fn channels(&self, count: usize) -> Vec<u8> {
        self.rgba.chunks_exact(4).flat_map(|texel| &texel[..count]).copied().collect()
    }
}

pub struct Set {
    pub images: Vec<Image>,
    /// False if images were left out.
    pub is_whole: bool,
}

impl Set {
    /// Loads the set in name order, or `limit` evenly spaced images of it.
    pub fn load(corpus: &Path, suite: &Suite, limit: Option<NonZeroUsize>) -> Result<Self> {
        let folder = corpus.join(suite.set);
        let entries = fs::read_dir(&folder).with_context(|| {
            format!("cannot read {}; set BLOCKFIT_CORPUS or pass --corpus", folder.display())
        })?;
        let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        let is_image = |path: &Path| {
            ["png", "exr", "hdr", "dds"]
                .map(Some)
                .contains(&path.extension().and_then(|e| e.to_str()))
        };
        // The floors are for the HDR set without this file, whose chroma is subsampled.
        paths.retain(|path| is_image(path) && !path.ends_with("starfield.exr"));
        paths.sort();
        ensure!(!paths.is_empty(), "{} holds no image", folder.display());

        let count = limit.map_or(paths.len(), |limit| limit.get().min(paths.len()));
        let images = (0..count)
            .map(|i| &paths[i * paths.len() / count])
            .map(|path| {
                Image::load(path, suite.cropped)
                    .with_context(|| format!("cannot use {}", path.display()))
            })
            .collect::<Result<_>>()?;
        Ok(Self { images, is_whole: count == paths.len() })
    }
}
