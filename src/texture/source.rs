//! Texels in memory, as the codecs and the mip filters read them.
//!
//! They read *words*: one of RGBA8 for each texel, or for an HDR format two of half floats. A texture
//! that is stored otherwise is converted a run at a time, so that no level is in memory twice.

use std::ops::Range;

use crate::{
    Format, TexelFormat, Texture,
    codec::common::convert::{float_to_byte, float_to_half},
    texture::halves::{Kept, bytes_to_halves},
};

#[cfg(target_endian = "big")]
compile_error!("blockfit needs a little-endian processor, whose words are laid out as a GPU's are");

/// How stored texels become words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    Bytes,
    Halves,
    FloatsAsBytes,
    BytesAsHalves(Kept),
    FloatsAsHalves(Kept),
}

impl Reading {
    /// The words of a texel.
    #[inline(always)]
    pub(crate) fn words(self) -> usize {
        if matches!(self, Self::Bytes | Self::FloatsAsBytes) { 1 } else { 2 }
    }

    fn stored_bytes(self) -> usize {
        match self {
            Self::Bytes | Self::BytesAsHalves(_) => 4,
            Self::Halves => 8,
            Self::FloatsAsBytes | Self::FloatsAsHalves(_) => 16,
        }
    }
}

/// A level, or one of its images with all of its slices. There is no padding.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub stored: &'a [u8],
    /// Of one image, in texels.
    pub size: [u32; 3],
    pub reading: Reading,
}

impl Texture {
    /// One level, for the codec of `format`.
    pub(crate) fn source(&self, level: u32, format: Format) -> Source<'_> {
        let reading = match (self.texel_format(), Kept::by(format)) {
            (TexelFormat::Rgba8, None) => Reading::Bytes,
            (TexelFormat::Rgba8, Some(kept)) => Reading::BytesAsHalves(kept),
            (TexelFormat::Rgba32Float, None) => Reading::FloatsAsBytes,
            (TexelFormat::Rgba32Float, Some(kept)) => Reading::FloatsAsHalves(kept),
        };
        let (stored, size) = (&self.levels()[level as usize], self.shape().level_size(level));
        Source { stored, size, reading }
    }
}

impl<'a> Source<'a> {
    /// Texels that are words already, as the mip filters make them.
    pub(crate) fn of_words(stored: &'a [u8], size: [u32; 3], hdr: bool) -> Self {
        Self { stored, size, reading: if hdr { Reading::Halves } else { Reading::Bytes } }
    }

    /// Each layer and face of a level.
    pub(crate) fn images(self) -> impl ExactSizeIterator<Item = Self> + Send {
        let bytes = texel_count(self.size) * self.reading.stored_bytes();
        self.stored.chunks_exact(bytes).map(move |stored| Self { stored, ..self })
    }

    /// The number of a texel. A position at most one size outside the image wraps round.
    #[inline(always)]
    pub(crate) fn index(&self, [x, y, z]: [i32; 3]) -> usize {
        let [width, height, depth] = self.size;
        (wrap(z, depth) * height as usize + wrap(y, height)) * width as usize + wrap(x, width)
    }

    /// The numbers of some texels of a row: those before its start, in it, and past its end.
    #[inline(always)]
    pub(crate) fn runs(&self, columns: &Range<i32>, y: i32, z: i32) -> [Range<usize>; 3] {
        let (row, width) = (self.index([0, y, z]), self.size[0] as i32);
        [width, 0, -width].map(|shift| {
            let place = |column: i32| row + (column + shift).clamp(0, width) as usize;
            place(columns.start)..place(columns.end)
        })
    }

    /// The bytes of `words` words from texel number `first` on, if they need no conversion.
    #[inline(always)]
    pub(crate) fn stored_words(&self, first: usize, words: usize) -> Option<&'a [u8]> {
        let as_stored = matches!(self.reading, Reading::Bytes | Reading::Halves);
        as_stored.then(|| &self.stored[first * self.reading.stored_bytes()..][..4 * words])
    }

    /// Fills `words` with the texels from number `first` on.
    #[inline(always)]
    pub(crate) fn read(&self, first: usize, words: &mut [u32]) {
        let size = self.reading.stored_bytes();
        let stored = &self.stored[first * size..][..words.len() / self.reading.words() * size];
        match self.reading {
            Reading::Bytes | Reading::Halves => {
                bytemuck::cast_slice_mut(words).copy_from_slice(stored)
            }
            Reading::FloatsAsBytes => {
                let bytes = bytemuck::cast_slice_mut::<u32, u8>(words);
                for (byte, &float) in bytes.iter_mut().zip(stored.as_chunks().0) {
                    *byte = float_to_byte(u32::from_ne_bytes(float)) as u8;
                }
            }
            Reading::BytesAsHalves(kept) => {
                for (words, &bytes) in words.as_chunks_mut().0.iter_mut().zip(stored.as_chunks().0)
                {
                    *words = bytes_to_halves(bytes, kept);
                }
            }
            Reading::FloatsAsHalves(kept) => {
                // One channel after another, which vectorises.
                let halves = bytemuck::cast_slice_mut::<u32, u16>(words);
                for (half, &float) in halves.iter_mut().zip(stored.as_chunks().0) {
                    *half = float_to_half(u32::from_ne_bytes(float), kept.sign) as u16;
                }
                if !kept.alpha {
                    words.as_chunks_mut().0.iter_mut().for_each(|[_, second]| *second &= 0xffff);
                }
            }
        }
    }

    /// Fills the start of `words` with some columns of a row, which may wrap round.
    #[inline(always)]
    pub(crate) fn read_row(&self, columns: &Range<i32>, y: i32, z: i32, words: &mut [u32]) {
        let mut at = 0;
        for run in self.runs(columns, y, z) {
            let count = run.len() * self.reading.words();
            self.read(run.start, &mut words[at..at + count]);
            at += count;
        }
    }

    /// Visits the words of each row of each image, as [`of_words`](Self::of_words) takes them.
    pub(crate) fn each_row(self, mut visit: impl FnMut(&[u8])) {
        let width = self.size[0] as usize;
        let mut words = vec![0; width * self.reading.words()];
        for first in (0..self.stored.len() / self.reading.stored_bytes()).step_by(width) {
            self.read(first, &mut words);
            visit(bytemuck::cast_slice(&words));
        }
    }
}

pub(crate) fn texel_count(size: [u32; 3]) -> usize {
    size.iter().map(|&side| side as usize).product()
}

#[inline(always)]
fn wrap(position: i32, size: u32) -> usize {
    let size = size as i32;
    (position + size * (i32::from(position < 0) - i32::from(position >= size))) as usize
}
