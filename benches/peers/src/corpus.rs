//! The sets of images: a folder of PNG files each, cropped to whole 4×4 blocks.

use std::{fs, num::NonZeroUsize, path::Path};

use anyhow::{Context, Result, ensure};

pub struct Image {
    pub name: String,
    pub width: u32,
    pub height: u32,
    pub rgba: Vec<u8>,
    /// Whether any texel is less than opaque.
    pub has_alpha: bool,
}

impl Image {
    pub fn new(name: String, width: u32, height: u32, rgba: Vec<u8>) -> Self {
        let has_alpha = rgba.chunks_exact(4).any(|texel| texel[3] < u8::MAX);
        Self { name, width, height, rgba, has_alpha }
    }

    fn load(path: &Path) -> Result<Self> {
        let whole = image::open(path)?;
        let (width, height) = (whole.width() / 4 * 4, whole.height() / 4 * 4);
        ensure!(width > 0 && height > 0, "it is smaller than a block");
        let rgba = whole.crop_imm(0, 0, width, height).into_rgba8().into_raw();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self::new(name, width, height, rgba))
    }

    pub fn texels(&self) -> usize {
        self.rgba.len() / 4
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
    pub fn load(corpus: &Path, name: &str, limit: Option<NonZeroUsize>) -> Result<Self> {
        let folder = corpus.join(name);
        let entries = fs::read_dir(&folder).with_context(|| {
            format!("cannot read {}; set BLOCKFIT_CORPUS or pass --corpus", folder.display())
        })?;
        let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "png"));
        paths.sort();
        ensure!(!paths.is_empty(), "{} holds no PNG file", folder.display());

        let count = limit.map_or(paths.len(), |limit| limit.get().min(paths.len()));
        let images = (0..count)
            .map(|i| &paths[i * paths.len() / count])
            .map(|path| Image::load(path).with_context(|| format!("cannot use {}", path.display())))
            .collect::<Result<_>>()?;
        Ok(Self { images, is_whole: count == paths.len() })
    }
}
