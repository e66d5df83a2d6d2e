//! The error of HDR texels, as it would be seen over a range of exposures.

use rayon::prelude::*;

use crate::{ErrorStats, Texture};

/// The error of HDR colour, from [`Comparison::measure_hdr`](crate::Comparison::measure_hdr).
/// Negative values and NaN count as 0, and bytes are taken as sRGB.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HdrMetrics {
    /// Multi-exposure PSNR in dB, capped at 70: the PSNR of both shown at gamma 2.2, over every whole
    /// stop from −10 to +10.
    pub mpsnr: f64,
    /// The root of the mean squared error of a channel's base-2 logarithm, which is in stops. Values
    /// under 2^-14, the least normal half float, count as that.
    pub log_rmse: f64,
}

impl HdrMetrics {
    /// The two have the same size and number of images.
    pub(super) fn between(source: &Texture, result: &Texture) -> Self {
        let gains: Vec<f64> =
            (-10..=10).map(|stop| 255.0 * (f64::from(stop) / 2.2).exp2()).collect();
        let errors = |(a, b): (&f32, &f32)| {
            let pair = [a, b].map(|&value| f64::from(value.max(0.0)).min(65504.0));
            let [a, b] = pair.map(|value| value.powf(1.0 / 2.2));
            let shown =
                gains.iter().map(|gain| ((a * gain).min(255.0) - (b * gain).min(255.0)).powi(2));
            let [a, b] = pair.map(|value| value.log2().max(-14.0));
            [shown.sum::<f64>() / gains.len() as f64, (a - b).powi(2)]
        };
        let add = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
        let (source, result) = (source.light(0).into_flattened(), result.light(0).into_flattened());
        // Fixed chunks keep the sums the same with any number of threads.
        let chunks = source.par_chunks(4096).zip(result.par_chunks(4096));
        let sums: Vec<_> =
            chunks.map(|(a, b)| a.iter().zip(b).map(errors).fold([0.0; 2], add)).collect();
        let [shown, stops] =
            sums.into_iter().fold([0.0; 2], add).map(|sum| sum / source.len() as f64);
        Self {
            mpsnr: (10.0 * (255.0 * 255.0 / shown).log10()).min(ErrorStats::MAX_PSNR),
            log_rmse: stops.sqrt(),
        }
    }
}
