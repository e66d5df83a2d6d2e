//! How far a result is from its source, measured on stored values.

mod angle;
mod hdr;
mod heat_map;
mod ssim;
mod stats;

pub use hdr::HdrMetrics;
pub use stats::{ErrorStats, Metrics};

use self::{ssim::Ssim, stats::Sums};
use crate::{CompressedTexture, Error, Shape, TexelFormat, Texture, codec::codec};

/// A source and a result, to be measured against each other on every image of level 0.
///
/// Red, green and blue count, and alpha too unless the source is opaque.
///
/// ```
/// use blockfit::{Comparison, Device, Encoder, Format, Settings, Texture};
///
/// let ramp = (0..64).flat_map(|n| [4 * n, 128, 255 - n, 255]).collect();
/// let source = Texture::from_rgba8(8, 8, ramp)?;
/// let blocks = Encoder::new(Device::Cpu)?.encode(&source, &Settings::new(Format::Bc1))?;
///
/// let comparison = Comparison::with_blocks(&source, &blocks)?;
/// assert!(comparison.score() > 30.0);
/// assert_eq!(comparison.measure().channels.len(), 3);
/// assert_eq!(comparison.heat_map().shape(), source.shape());
/// # Ok::<(), blockfit::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Comparison<'a> {
    source: &'a Texture,
    result: Measured<'a>,
    channels: usize,
}

#[derive(Clone, Copy, Debug)]
enum Measured<'a> {
    Texels(&'a Texture),
    Blocks(&'a CompressedTexture),
}

impl<'a> Comparison<'a> {
    /// Pairs two textures. They may differ in their number of levels.
    ///
    /// # Errors
    /// If their sizes or their numbers of images differ.
    pub fn new(source: &'a Texture, result: &'a Texture) -> Result<Self, Error> {
        Self::pair(source, Measured::Texels(result), result.shape())
    }

    /// Pairs a source with its blocks, on the channels that the format stores and at the precision
    /// that a sampler reads them. For BC4 and BC5 that is finer than bytes. An ASTC normal map counts
    /// as two channels, by its swizzle.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_blocks(source: &'a Texture, result: &'a CompressedTexture) -> Result<Self, Error> {
        let pair = Self::pair(source, Measured::Blocks(result), result.shape())?;
        Ok(Self { channels: pair.channels.min(result.channels()), ..pair })
    }

    fn pair(source: &'a Texture, result: Measured<'a>, theirs: Shape) -> Result<Self, Error> {
        let ours = source.shape();
        if (ours.level_size(0), ours.images()) != (theirs.level_size(0), theirs.images()) {
            return Err(Error::ShapeMismatch { first: ours, second: theirs });
        }
        Ok(Self { source, result, channels: if source.is_opaque() { 3 } else { 4 } })
    }

    /// One figure in dB for any format, where higher is better: [`HdrMetrics::mpsnr`] for the blocks
    /// of an HDR format, and otherwise the overall [`ErrorStats::psnr`].
    pub fn score(&self) -> f64 {
        match self.hdr_blocks() {
            Some(_) => self.measure_hdr().mpsnr,
            None => self.measure().overall.psnr,
        }
    }

    /// The error of each channel that counts, and of them together.
    ///
    /// It is an absolute error, with a float's 1 as 255. HDR colour wants
    /// [`measure_hdr`](Self::measure_hdr).
    pub fn measure(&self) -> Metrics {
        let mut sums = Sums::default();
        self.each_difference(|errors| sums.add(errors));
        sums.metrics(self.channels)
    }

    /// The error of red, green and blue as light, over a range of exposures.
    ///
    /// ```
    /// use blockfit::{Comparison, Texture};
    ///
    /// let source = Texture::from_rgba32f(1, 1, &[100.0, 100.0, 100.0, 1.0])?;
    /// let twice = Texture::from_rgba32f(1, 1, &[200.0, 200.0, 200.0, 1.0])?;
    /// let stops = Comparison::new(&source, &twice)?.measure_hdr().log_rmse;
    /// assert!((stops - 1.0).abs() < 1e-9);
    /// # Ok::<(), blockfit::Error>(())
    /// ```
    pub fn measure_hdr(&self) -> HdrMetrics {
        match self.result {
            Measured::Texels(result) => HdrMetrics::between(self.source, result),
            Measured::Blocks(blocks) => HdrMetrics::between(self.source, &blocks.decode()),
        }
    }

    /// The structural similarity of each channel that counts, starting from red. 1 is exact.
    ///
    /// It is the mean over every Gaussian window of 11×11 texels, with a deviation of 1.5, that
    /// fits inside an image. A smaller image gets a smaller window.
    pub fn ssim(&self) -> Vec<f64> {
        let mut ssim = Ssim::new(self.source.shape().width, self.source.shape().height);
        self.each_pair(|source, result| ssim.add(source, result));
        ssim.means()[..self.channels].to_vec()
    }

    /// The mean angle in degrees between the texels as tangent-space normals.
    ///
    /// If the result does not store blue, its Z is rebuilt from X and Y. A source without Z needs
    /// [`Texture::normalize`] first.
    pub fn mean_angle(&self) -> f64 {
        let (mut sum, mut count) = (0.0, 0.0);
        self.each_pair(|source, result| {
            sum += angle::between(source, result, self.channels >= 3);
            count += 1.0;
        });
        sum / count
    }

    /// A picture of each texel's largest error in any channel that counts, as one level.
    ///
    /// The scale is fixed, so that maps can be compared: black is 0, blue 4, red 16, yellow 32, and
    /// white 64 or more. For the blocks of an HDR format, it is the error of what
    /// [`Texture::exposed`] shows at 0 stops.
    pub fn heat_map(&self) -> Texture {
        if let Some(blocks) = self.hdr_blocks() {
            let (source, result) = (&self.source.exposed(0.0), &blocks.decode().exposed(0.0));
            let (result, channels) = (Measured::Texels(result), self.channels);
            return Comparison { source, result, channels }.heat_map();
        }
        let mut largest = Vec::new();
        self.each_difference(|errors| {
            largest.push(errors[..self.channels].iter().copied().fold(0.0, f64::max).round() as u8);
        });
        heat_map::draw(self.source.shape().levels(1), largest.into_iter())
    }

    fn hdr_blocks(&self) -> Option<&'a CompressedTexture> {
        match self.result {
            Measured::Blocks(blocks) if blocks.format().is_hdr() => Some(blocks),
            _ => None,
        }
    }

    /// Visits the absolute differences of each texel, on the scale of bytes.
    fn each_difference(&self, mut visit: impl FnMut([f64; 4])) {
        self.each_pair(|source, result| {
            visit(std::array::from_fn(|c| (source[c] - result[c]).abs()))
        });
    }

    /// Visits each texel of the source with that of the result, on the scale of bytes.
    fn each_pair(&self, mut visit: impl FnMut([f64; 4], [f64; 4])) {
        let mut source = texels(self.source);
        let mut compare = |result| visit(source.next().expect("the shapes agree"), result);
        let blocks = match self.result {
            Measured::Texels(result) => return texels(result).for_each(compare),
            Measured::Blocks(blocks) => blocks,
        };
        let precise = codec(blocks.format()).decode_floats.is_some();
        let texel_format = if precise { TexelFormat::Rgba32Float } else { TexelFormat::Rgba8 };
        let signed = precise && blocks.format().is_signed() && !blocks.format().is_hdr();
        for image in 0..blocks.shape().images() {
            let decoded = blocks.decode_image_as(0, image, texel_format).expect("the image exists");
            for texel in texels(&decoded) {
                compare(if signed { texel.map(|value| (value + 255.0) / 2.0) } else { texel });
            }
        }
    }
}

/// The texels of level 0, on the scale of bytes.
fn texels(texture: &Texture) -> impl Iterator<Item = [f64; 4]> {
    let format = texture.texel_format();
    texture.levels()[0].chunks_exact(format.bytes()).map(move |texel| format.read(texel))
}
