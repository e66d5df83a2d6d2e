//! Reads a block's half floats. Past the edge of the image, the last column, row and slice repeat.

use super::load::load_words;
use crate::source::Source;

/// The two words of each texel: red and green, then blue and alpha.
#[inline(always)]
pub(crate) fn load_halves(
    source: &Source,
    footprint: [usize; 3],
    place: [usize; 3],
    texels: &mut [u32],
) {
    load_words::<2>(source, footprint, place, texels);
}
