//! The sRGB curve, both ways.
//!
//! It is computed with sums, products and quotients alone. IEEE 754 fixes their results, where
//! `powf` differs between platforms.

use std::sync::LazyLock;

/// The value of the byte 255. A linear byte's value is 64 times the byte.
pub(crate) const FULL: i32 = 255 * 64;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Curve {
    /// The value of each sRGB byte.
    pub to_linear: [i32; 256],
    /// The nearest sRGB byte to each value.
    pub to_srgb: [[u8; 256]; 64],
}

pub(crate) static CURVE: LazyLock<Curve> = LazyLock::new(|| {
    let value = |byte: f64| linear(byte / 255.0) * f64::from(FULL);
    let halfway: [f64; 255] = std::array::from_fn(|byte| value(byte as f64 + 0.5));
    let byte = |value: usize| halfway.partition_point(|&edge| edge <= value as f64) as u8;
    Curve {
        to_linear: std::array::from_fn(|byte| (value(byte as f64) + 0.5) as i32),
        to_srgb: std::array::from_fn(|high| std::array::from_fn(|low| byte(high * 256 + low))),
    }
});

fn linear(encoded: f64) -> f64 {
    if encoded <= 0.04045 {
        return encoded / 12.92;
    }
    // The power 2.4 is the square times its fifth root, which Newton's method finds.
    let base = (encoded + 0.055) / 1.055;
    let square = base * base;
    let step = |root: f64, _| (4.0 * root + square / (root * root * root * root)) / 5.0;
    square * (0..16).fold(1.0, step)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_on_the_curve_and_comes_back() {
        for (byte, &value) in CURVE.to_linear.iter().enumerate().skip(11) {
            let exact = ((byte as f64 / 255.0 + 0.055) / 1.055).powf(2.4) * f64::from(FULL);
            assert!((f64::from(value) - exact).abs() <= 0.5, "{byte}");
        }
        let back = CURVE.to_linear.map(|value| CURVE.to_srgb.as_flattened()[value as usize]);
        assert!(back.into_iter().eq(0..=255));
    }
}
