//! Structural similarity (Wang, Bovik, Sheikh and Simoncelli, 2004), one row at a time.
//!
//! The window is a Gaussian of 11×11 texels with a deviation of 1.5, wherever it fits whole inside
//! a slice. It is cut down on a side that is shorter than that.

use std::collections::VecDeque;

const WINDOW: usize = 11;
const DEVIATION: f64 = 1.5;

/// What keeps the ratios of means and of variances stable near 0.
const STEADY: [f64; 2] = [(0.01 * 255.0) * (0.01 * 255.0), (0.03 * 255.0) * (0.03 * 255.0)];

/// For each channel: source, result, the sum of their squares, and their product.
type Moments = [[f64; 4]; 4];

pub(super) struct Ssim {
    size: [usize; 2],
    weights: [Vec<f64>; 2],
    row: Vec<Moments>,
    /// The latest rows of this slice, filtered across.
    rows: VecDeque<Vec<Moments>>,
    y: usize,
    sums: [f64; 4],
    windows: u64,
}

impl Ssim {
    pub(super) fn new(width: u32, height: u32) -> Self {
        let size = [width as usize, height as usize];
        let (weights, row, rows) = (size.map(gaussian), Vec::new(), VecDeque::new());
        Self { size, weights, row, rows, y: 0, sums: [0.0; 4], windows: 0 }
    }

    /// Takes the texels in order, slice after slice.
    pub(super) fn add(&mut self, source: [f64; 4], result: [f64; 4]) {
        self.row.push(std::array::from_fn(|channel| {
            let (a, b) = (source[channel], result[channel]);
            [a, b, a * a + b * b, a * b]
        }));
        if self.row.len() == self.size[0] {
            self.end_row();
        }
    }

    fn end_row(&mut self) {
        let [across, down] = &self.weights;
        let filtered = self.row.windows(across.len()).map(|texels| blend(texels.iter(), across));
        self.rows.push_back(filtered.collect());
        self.row.clear();
        if self.rows.len() == down.len() {
            for x in 0..self.rows[0].len() {
                let moments = blend(self.rows.iter().map(|row| &row[x]), down);
                self.sums.iter_mut().zip(moments).for_each(|(sum, of)| *sum += similarity(of));
                self.windows += 1;
            }
            self.rows.pop_front();
        }
        self.y = (self.y + 1) % self.size[1];
        if self.y == 0 {
            self.rows.clear();
        }
    }

    pub(super) fn means(&self) -> [f64; 4] {
        self.sums.map(|sum| sum / self.windows as f64)
    }
}

fn gaussian(side: usize) -> Vec<f64> {
    let taps = side.min(WINDOW);
    let bell = (0..taps).map(|tap| {
        let distance = (tap as f64 - (taps - 1) as f64 / 2.0) / DEVIATION;
        (-distance * distance / 2.0).exp()
    });
    let total: f64 = bell.clone().sum();
    bell.map(|weight| weight / total).collect()
}

fn blend<'a>(texels: impl Iterator<Item = &'a Moments>, weights: &[f64]) -> Moments {
    let mut sums = Moments::default();
    for (texel, weight) in texels.zip(weights) {
        for (sum, value) in sums.as_flattened_mut().iter_mut().zip(texel.as_flattened()) {
            *sum += weight * value;
        }
    }
    sums
}

fn similarity([a, b, squares, product]: [f64; 4]) -> f64 {
    let means = a * a + b * b;
    let brightness = (2.0 * a * b + STEADY[0]) / (means + STEADY[0]);
    brightness * (2.0 * (product - a * b) + STEADY[1]) / (squares - means + STEADY[1])
}
