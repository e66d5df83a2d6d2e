//! Reads a block's half floats. Past the edge of the image, the last row and column repeat.

use super::load::Source;

/// The two words of each of the 4×4 texels: red and green, then blue.
#[inline]
pub(crate) fn load_halves(source: &Source, block: [usize; 2], texels: &mut [u32]) {
    for (t, words) in texels[..32].chunks_exact_mut(2).enumerate() {
        let x = (block[0] * 4 + t % 4).min(source.width - 1);
        let y = (block[1] * 4 + t / 4).min(source.height - 1);
        for word in 0..2 {
            words[word] = u32::from_le_bytes(source.texels[(y * source.width + x) * 2 + word]);
        }
    }
}
