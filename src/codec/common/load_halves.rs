//! Reads a block's half floats. Past the edge of the image, the last column, row and slice repeat.

use super::load::{Strip, load_words};

/// The two words of each texel: red and green, then blue and alpha.
#[inline(always)]
pub(crate) fn load_halves(strip: Strip, texels: &mut [u32]) {
    load_words::<2>(strip, texels);
}
