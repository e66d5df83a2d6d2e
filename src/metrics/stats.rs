//! PSNR, RMSE and the largest error, from exact sums of squares.

/// The error of a [`Comparison`](crate::Comparison).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// All channels that count, together.
    pub overall: ErrorStats,
    /// Each channel that counts, starting from red.
    pub channels: Vec<ErrorStats>,
}

/// The error of one or more channels. Errors are in steps of the stored values, 0 to 255.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ErrorStats {
    /// The peak signal-to-noise ratio in dB, capped at [`MAX_PSNR`](Self::MAX_PSNR).
    pub psnr: f64,
    /// The root of the mean squared error.
    pub rmse: f64,
    /// The largest error of any value.
    pub max_error: f64,
}

impl Metrics {
    pub(super) fn of(differences: impl Iterator<Item = [u8; 4]>, channels: usize) -> Self {
        let (mut texels, mut squares, mut largest) = (0_u64, [0_u64; 4], [0_u8; 4]);
        for texel in differences {
            texels += 1;
            for (channel, error) in texel.into_iter().enumerate() {
                squares[channel] += u64::from(error).pow(2);
                largest[channel] = largest[channel].max(error);
            }
        }
        let over = |range: std::ops::Range<usize>| {
            let values = texels as f64 * range.len() as f64;
            let mean_square = squares[range.clone()].iter().sum::<u64>() as f64 / values;
            ErrorStats::new(mean_square, largest[range].iter().copied().fold(0, u8::max).into())
        };
        Self {
            overall: over(0..channels),
            channels: (0..channels).map(|c| over(c..c + 1)).collect(),
        }
    }
}

impl ErrorStats {
    /// The PSNR of an exact result. The cap keeps an average over many images finite.
    pub const MAX_PSNR: f64 = 70.0;

    fn new(mean_square: f64, max_error: f64) -> Self {
        let psnr = (10.0 * (255.0 * 255.0 / mean_square).log10()).min(Self::MAX_PSNR);
        Self { psnr, rmse: mean_square.sqrt(), max_error }
    }
}
