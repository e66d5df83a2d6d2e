//! Texels in memory, as the codecs and the mip filters read them.
//!
//! They read *words*: one of RGBA8 for each texel, or for an HDR format two of half floats. A texture
//! that is stored otherwise is converted a run at a time, so that no level is in memory twice.

use std::ops::Range;

use crate::{
    Format, TexelFormat, Texture,
    codec::common::convert::float_to_byte,
    halves::{Kept, bytes_to_halves, floats_to_halves},
};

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

    /// Fills `words` with the texels from number `first` on.
    #[inline(always)]
    pub(crate) fn read(&self, first: usize, words: &mut [u32]) {
        let size = self.reading.stored_bytes();
        let stored = &self.stored[first * size..][..words.len() / self.reading.words() * size];
        match self.reading {
            Reading::Bytes | Reading::Halves => convert(stored, words, |w| [u32::from_le_bytes(w)]),
            Reading::FloatsAsBytes => convert(stored, words, |floats: [u8; 16]| {
                let floats: [u32; 4] = bytemuck::cast(floats);
                [u32::from_le_bytes(floats.map(|float| float_to_byte(float) as u8))]
            }),
            Reading::BytesAsHalves(kept) => {
                convert(stored, words, |bytes| bytes_to_halves(bytes, kept))
            }
            Reading::FloatsAsHalves(kept) => convert(stored, words, |floats: [u8; 16]| {
                floats_to_halves(bytemuck::cast(floats), kept)
            }),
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

    /// The words of all the texels, as [`of_words`](Self::of_words) takes them.
    pub(crate) fn to_words(self) -> Vec<u8> {
        let mut words =
            vec![0; self.stored.len() / self.reading.stored_bytes() * self.reading.words()];
        self.read(0, &mut words);
        words.into_iter().flat_map(u32::to_le_bytes).collect()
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

#[inline(always)]
fn convert<const FROM: usize, const TO: usize>(
    stored: &[u8],
    words: &mut [u32],
    each: impl Fn([u8; FROM]) -> [u32; TO],
) {
    for (words, &stored) in words.as_chunks_mut().0.iter_mut().zip(stored.as_chunks().0) {
        *words = each(stored);
    }
}
