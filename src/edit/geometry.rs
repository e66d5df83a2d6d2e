//! Moves texels about without changing them.

use crate::{Error, Shape, Texture};

/// One of the eight ways to lay an image down. The steps happen in the order of the fields.
#[cfg(feature = "files")]
#[derive(Clone, Copy, Default)]
pub(crate) struct Turn {
    pub transpose: bool,
    pub mirror: bool,
    pub flip: bool,
}

impl Texture {
    /// Reverses the rows of every level and image, in place.
    ///
    /// To record that in a file, see [`CompressedTexture::with_row_order`](crate::CompressedTexture::with_row_order).
    pub fn flip(&mut self) {
        let (shape, bytes) = (self.shape(), self.texel_format().bytes());
        for (level, texels) in (0..).zip(self.levels_mut()) {
            let [width, height, _] = shape.level_size(level).map(|side| side as usize);
            for slice in texels.chunks_exact_mut(width * height * bytes) {
                reverse_chunks(slice, width * bytes);
            }
        }
    }

    /// Level 0, grown to this size by repeating its last column and row.
    ///
    /// # Errors
    /// If the size is smaller than the texture or over the limit, or a cube would not stay square.
    pub fn padded(&self, width: u32, height: u32) -> Result<Self, Error> {
        let (from, bytes) = (self.shape(), self.texel_format().bytes());
        Error::check_range("padded width", width, from.width, Shape::MAX_SIDE)?;
        Error::check_range("padded height", height, from.height, Shape::MAX_SIDE)?;
        let shape = Shape { width, height, levels: 1, ..from };
        shape.validate()?;
        let pitch = from.width as usize * bytes;
        let slices = self.levels()[0].chunks_exact(pitch * from.height as usize);
        let mut texels = Vec::with_capacity(slices.len() * (width * height) as usize * bytes);
        for slice in slices {
            for y in 0..height {
                let row = &slice[y.min(from.height - 1) as usize * pitch..][..pitch];
                texels.extend(row);
                texels.extend(row[pitch - bytes..].repeat((width - from.width) as usize));
            }
        }
        Self::new(shape, self.texel_format(), vec![texels])
    }

    /// Turns a single image.
    #[cfg(feature = "files")]
    pub(crate) fn turned(self, turn: Turn) -> Self {
        let mut image = if turn.transpose { self.transposed() } else { self };
        if turn.mirror {
            let (width, bytes) = (image.shape().width as usize, image.texel_format().bytes());
            let rows = image.levels_mut()[0].chunks_exact_mut(width * bytes);
            rows.for_each(|row| reverse_chunks(row, bytes));
        }
        if turn.flip {
            image.flip();
        }
        image
    }

    #[cfg(feature = "files")]
    fn transposed(self) -> Self {
        let (Shape { width, height, .. }, bytes) = (self.shape(), self.texel_format().bytes());
        let mut texels = Vec::with_capacity(self.levels()[0].len());
        for x in 0..width as usize {
            let rows = self.levels()[0].chunks_exact(width as usize * bytes);
            rows.for_each(|row| texels.extend(&row[x * bytes..][..bytes]));
        }
        Self::new(Shape::new(height, width), self.texel_format(), vec![texels])
            .expect("the texels are the same")
    }
}

pub(super) fn reverse_chunks(data: &mut [u8], size: usize) {
    let mut chunks = data.chunks_exact_mut(size);
    while let (Some(first), Some(last)) = (chunks.next(), chunks.next_back()) {
        first.swap_with_slice(last);
    }
}
