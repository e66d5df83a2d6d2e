//! PSNR, RMSE and the largest error, from sums of squares.

/// The error of stored values, from [`Comparison::measure`](crate::Comparison::measure).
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

/// What the figures need to know of each channel's errors.
#[derive(Default)]
pub(super) struct Sums {
    texels: u64,
    squares: [f64; 4],
    largest: [f64; 4],
}

impl Sums {
    pub(super) fn add(&mut self, errors: [f64; 4]) {
        self.texels += 1;
        for (channel, error) in errors.into_iter().enumerate() {
            self.squares[channel] += error * error;
            self.largest[channel] = self.largest[channel].max(error);
        }
    }

    pub(super) fn metrics(&self, channels: usize) -> Metrics {
        let over = |range: std::ops::Range<usize>| {
            let values = self.texels as f64 * range.len() as f64;
            let mean_square = self.squares[range.clone()].iter().sum::<f64>() / values;
            ErrorStats::new(mean_square, self.largest[range].iter().copied().fold(0.0, f64::max))
        };
        Metrics {
            overall: over(0..channels),
            channels: (0..channels).map(|c| over(c..c + 1)).collect(),
        }
    }
}

impl ErrorStats {
    /// The PSNR of an exact result. The cap keeps an average over many images finite.
    pub const MAX_PSNR: f64 = 70.0;

    fn new(mean_square: f64, max_error: f64) -> Self {
        let psnr =
            (10.0 * (255.0 * 255.0 / mean_square).log10()).clamp(f64::NEG_INFINITY, Self::MAX_PSNR);
        Self { psnr, rmse: mean_square.sqrt(), max_error }
    }
}
