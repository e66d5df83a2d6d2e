//! The sRGB curve, both ways: a polynomial to linear light, and a table back.
//!
//! A filter reads some dozens of texels for each one that it writes, and sums are cheaper than
//! look-ups. The table is computed with sums, products and quotients alone. IEEE 754 fixes their
//! results, where `powf` differs between platforms.

use std::sync::LazyLock;

use super::values::to_value;

/// The value of the byte 255. A linear byte's value is 64 times the byte.
pub(crate) const FULL: i32 = 255 << VALUE_BITS;

/// A value is a linear byte with this many fraction bits.
pub(crate) const VALUE_BITS: u32 = 6;

/// Up to this byte the curve is a line, with this slope in 256ths.
pub(crate) const TOE: i32 = 10;
pub(crate) const TOE_SLOPE: i32 = 1268;

/// Above it, the coefficients of a minimax fit in `byte / 256`, in 256ths and highest power first.
/// The fit is within a tenth of a byte's step.
pub(crate) const POLYNOMIAL: [i32; 6] = [364_200, -1_287_082, 2_805_628, 2_192_168, 136_623, 3_989];

/// The polynomial's value for each byte, for where a few texels are read at a time.
pub(crate) static FROM_SRGB: LazyLock<[i32; 256]> =
    LazyLock::new(|| std::array::from_fn(|byte| to_value(byte as i32, true)));

/// The light halfway from each sRGB byte to the next.
pub(crate) static HALFWAY: LazyLock<[f64; 255]> =
    LazyLock::new(|| std::array::from_fn(|byte| linear((byte as f64 + 0.5) / 255.0)));

/// The nearest sRGB byte to each value.
pub(crate) type Curve = [u8; 1 << 14];

pub(crate) static CURVE: LazyLock<Curve> = LazyLock::new(|| {
    let halfway = HALFWAY.map(|light| light * f64::from(FULL));
    std::array::from_fn(|value| halfway.partition_point(|&edge| edge <= value as f64) as u8)
});

pub(crate) fn linear(encoded: f64) -> f64 {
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
    fn every_byte_is_near_the_curve_and_comes_back() {
        let exact = |byte: f64| linear(byte / 255.0) * f64::from(FULL);
        assert!((linear(0.5) - (0.555_f64 / 1.055).powf(2.4)).abs() < 1e-12);
        for byte in 0..=255 {
            let value = to_value(byte, true);
            let near = exact(f64::from(byte) - 0.1)..exact(f64::from(byte) + 0.1);
            assert!(near.contains(&value.into()) && value <= FULL, "{byte} gives {value}");
            assert_eq!(i32::from(CURVE[value as usize]), byte);
        }
    }
}
