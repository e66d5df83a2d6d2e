//! Checks a pipeline against its twin before it is trusted, since drivers do miscompile.

use super::{Gpu, kernel::Kernel};
use crate::{
    CompressedTexture, Encoder, Error, GpuError, Mips, Progress, Settings, Texture, cpu::Cpu,
};

/// The side of the test image: one workgroup of the largest kind, with a ragged edge.
pub(super) const SIDE: u32 = 31;

/// Flat, smooth, two-toned and noisy blocks, opaque and not, so that every stage has work.
pub(super) fn test_image() -> Vec<[u8; 4]> {
    let hash = |seed: u32| {
        let mixed = (seed + 1).wrapping_mul(0x9e37_79b9);
        (mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b).rotate_left(13).to_le_bytes()
    };
    let texel = |index: u32| {
        let (x, y) = (index % SIDE, index / SIDE);
        let block = y / 4 * 8 + x / 4;
        let (base, other, noise) = (hash(block), hash(block + 64), hash(index + 128));
        let mut texel: [u8; 4] = std::array::from_fn(|c| match block % 5 {
            0 => base[c],
            1 => base[c].saturating_add(other[c] / 32 * (x % 4 + y % 4) as u8),
            2 => [base, other][usize::from(x % 4 > y % 4)][c].saturating_add(noise[c] / 16),
            3 => base[c].saturating_sub(noise[c] / 16),
            _ => noise[c],
        });
        if block % 3 != 0 {
            texel[3] = 255;
        }
        texel
    };
    (0..SIDE * SIDE).map(texel).collect()
}

pub(super) fn test_texture() -> Texture {
    Texture::from_rgba8(SIDE, SIDE, test_image().into_flattened()).expect("the size is valid")
}

/// Compares a GPU's `blocks` for the test image, level after level, with the twin's.
pub(super) fn judge(settings: &Settings, source: &Texture, blocks: Vec<u8>) -> Result<(), Error> {
    let Settings { format, quality, color_space, .. } = *settings;

    let expected = Encoder::on_cpu(Cpu::new(None)?).encode(source, settings)?;
    let mut bytes = blocks.into_iter();
    let levels = expected.levels().iter().map(|level| bytes.by_ref().take(level.len()).collect());
    let found = CompressedTexture::new(format, color_space, expected.shape(), levels.collect())?;
    match expected.first_difference(&found) {
        Some(position) => Err(GpuError::Miscompiled { format, quality, position }.into()),
        None => Ok(()),
    }
}

impl Gpu {
    /// Runs the check the first time that `kernel` is used, and remembers a verdict.
    pub(super) async fn check_once(
        &self,
        kernel: &Kernel,
        settings: &Settings,
    ) -> Result<(), Error> {
        if let Some(verdict) = kernel.verdict.get() {
            return Ok(verdict.clone()?);
        }
        let texture = test_texture();
        let source = texture.source(0, settings.format);
        let mut blocks = vec![0; settings.format.bytes_for([SIDE, SIDE, 1]) as usize];
        self.run(kernel, &source, settings, &Progress::new(), &mut blocks).await?;
        let verdict = match judge(&settings.clone().mips(Mips::Keep), &texture, blocks) {
            Ok(()) => Ok(()),
            Err(Error::Gpu(error)) => Err(error),
            Err(other) => return Err(other),
        };
        Ok(kernel.verdict.get_or_init(|| verdict).clone()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Format, Quality};

    #[test]
    fn one_wrong_bit_is_named() {
        let settings = Settings::new(Format::Bc1).quality(Quality::Realtime);
        let texture = test_texture();
        let source = texture.source(0, settings.format);
        let mut blocks = vec![0; 64 * 8];
        Cpu::new(None).unwrap().encode(&source, &settings, &Progress::new(), &mut blocks).unwrap();
        judge(&settings, &test_texture(), blocks.clone()).unwrap();
        blocks[(2 * 8 + 5) * 8 + 7] ^= 1;
        let message = judge(&settings, &test_texture(), blocks).unwrap_err().to_string();
        assert!(message.contains("bc1 realtime") && message.contains("block (5, 2)"), "{message}");
    }
}
