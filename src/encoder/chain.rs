//! Makes the missing mip levels of a texture in memory, one after another, on an encoder's device.

use super::{Encoder, Path};
use crate::{
    Edges, Error, Progress, Settings, Swizzle, Texture,
    mips::{Image, Rules, coverage::Coverage, taps::axes, texel_count},
};

pub(crate) struct Chain<'a> {
    path: &'a Path,
    progress: &'a Progress,
    /// Their swizzle is that of the latest level: the first level that is made uses it up.
    pub rules: Rules,
    /// For each image, if alpha coverage is kept.
    coverage: Vec<Coverage>,
}

impl Encoder {
    /// `texture` is in bytes.
    pub(crate) fn chain<'a>(
        &'a self,
        texture: &Texture,
        settings: &Settings,
        progress: &'a Progress,
    ) -> Chain<'a> {
        let (shape, mut rules) = (texture.shape(), Rules::of(settings));
        if shape.cube {
            rules.edges = Edges::Clamp;
        }
        let coverage = Image::all(&texture.levels()[0], shape.level_size(0)).map_while(|top| {
            Some(Coverage::measure(top.texels, settings.swizzle, settings.alpha_coverage?))
        });
        Chain { path: &self.path, progress, coverage: coverage.collect(), rules }
    }
}

impl Chain<'_> {
    /// Filters every image of `level` from the size `from` to the size `to`.
    pub(crate) async fn next(
        &mut self,
        level: &[u8],
        from: [u32; 3],
        to: [u32; 3],
    ) -> Result<Vec<u8>, Error> {
        let (axes, rules) = (axes(from, to, self.rules), self.rules);
        let (from, to) = (rules.in_words(from), rules.in_words(to));
        let mut next = vec![0; level.len() / texel_count(from) * texel_count(to)];
        let outputs = next.as_chunks_mut().0.chunks_exact_mut(texel_count(to));
        let images: Vec<Image> = Image::all(level, from).collect();
        for (index, (source, out)) in images.into_iter().zip(outputs).enumerate() {
            match self.path {
                Path::Cpu(cpu) => cpu.filter(source, &axes, rules, self.progress, out)?,
                #[cfg(feature = "gpu")]
                Path::Gpu(gpu) => gpu.filter(source, &axes, rules, self.progress, out).await?,
            }
            if let Some(coverage) = self.coverage.get(index) {
                coverage.restore(out);
            }
        }
        self.rules.swizzle = Swizzle::IDENTITY;
        Ok(next)
    }
}
