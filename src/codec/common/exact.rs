//! Float arithmetic that gives the same result on every device.
//!
//! Floats are the one kind of number that every GPU multiplies at full rate. A float has 24 significant
//! bits, and a sum or product that needs no more is exact, however a compiler orders or fuses it. These
//! functions cut values down to so few bits, and divide.

use crate::simd::{Float, Floats, Simd};

/// `value` with only its `bits` leading significant bits, which rounds it towards 0.
#[inline(always)]
pub(crate) fn leading_bits<S: Simd>(value: Float<S>, bits: i32) -> Float<S> {
    Float::from_bits(value.to_bits() & (-1 << (24 - bits)))
}

/// The nearest value with so many significant bits.
#[inline(always)]
pub(crate) fn nearest_bits<S: Simd>(value: Float<S>, bits: i32) -> Float<S> {
    leading_bits(Float::from_bits(value.to_bits() + (1 << (23 - bits))), bits)
}

/// The power of two that scales a positive `largest` to under 2^`bits`, and at least half of that.
#[inline(always)]
pub(crate) fn normalizer<S: Simd>(largest: Float<S>, bits: i32) -> Float<S> {
    // The shader's constant wraps as an `i32`, so the exponents are subtracted 64 apart.
    Float::from_bits(-((largest.to_bits() & 0x7f80_0000) - (64 << 23)) + ((189 + bits) << 23))
}

/// The reciprocal of a positive power of two.
#[inline(always)]
pub(crate) fn inverse_power<S: Simd>(power: Float<S>) -> Float<S> {
    Float::from_bits(-power.to_bits() + 0x7f00_0000)
}

/// The reciprocal of a positive value, with 11 significant bits, and within a 680th of the true one.
///
/// A device's quotient may be off by 2.5 units in the last place. The reciprocal of a 10-bit value is
/// at least 4 from any halfway point between 11-bit values, so every device rounds it alike.
#[inline(always)]
pub(crate) fn reciprocal<S: Simd>(value: Float<S>) -> Float<S> {
    let estimate = Float::splat(value.simd(), 1.0).estimate_quotient(nearest_bits(value, 10));
    estimate.assert_below(f32::MAX);
    nearest_bits(estimate, 11)
}

/// `top / bottom` rounded down, for whole numbers with `bottom` positive and `top` within 2^19 of 0. The
/// half keeps the quotient further from every whole number than any device's error.
#[inline(always)]
pub(crate) fn floor_quotient<S: Simd>(top: Float<S>, bottom: Float<S>) -> Float<S> {
    top.assert_below(524_288.0);
    (top + 0.5).estimate_quotient(bottom).floor()
}

/// `floor_quotient` of each component.
#[inline(always)]
pub(crate) fn floor_quotients<S: Simd, const N: usize>(
    mut top: Floats<S, N>,
    bottom: Float<S>,
) -> Floats<S, N> {
    for index in 0..N {
        top[index] = floor_quotient(top[index], bottom);
    }
    top
}

/// The square root rounded down, for a whole number under 2^16. The half does the same here.
#[inline(always)]
pub(crate) fn floor_root<S: Simd>(value: Float<S>) -> Float<S> {
    value.assert_below(65_536.0);
    (value + 0.5).estimate_root().floor()
}

/// `a` times `b`, from the 12 leading bits of each.
#[inline(always)]
pub(crate) fn short_product<S: Simd>(a: Float<S>, b: Float<S>) -> Float<S> {
    leading_bits(a, 12) * leading_bits(b, 12)
}

/// `top / bottom` within a 600th, with up to 24 significant bits. `bottom` is positive.
#[inline(always)]
pub(crate) fn rough_quotient<S: Simd>(top: Float<S>, bottom: Float<S>) -> Float<S> {
    leading_bits(top, 13) * reciprocal(bottom)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{Width, with_simd};

    /// The floats within 3 units in the last place of `value`, which covers what a device may give.
    fn near(value: f32) -> impl Iterator<Item = f32> {
        (-3..=3).map(move |units| f32::from_bits(value.to_bits().wrapping_add_signed(units)))
    }

    #[test]
    fn every_reciprocal_is_the_same_from_an_inexact_quotient() {
        with_simd!(Width::all()[0], simd => for value in 512..1024 {
            let value = value as f32;
            let found = reciprocal(Float::splat(simd, value)).elements()[0];
            for estimate in near(1.0 / value) {
                assert_eq!(nearest_bits(Float::splat(simd, estimate), 11).elements()[0], found);
            }
            assert!((found * (value + 0.5) - 1.0).abs() < 1.0 / 680.0, "{value}");
        });
    }

    #[test]
    fn floor_quotient_is_exact_from_an_inexact_quotient() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let bottom = (random.i32(1..1 << 19) >> random.u32(0..19)).max(1);
            let multiple = random.i32(2 - (1 << 19)..1 << 19) / bottom * bottom;
            for top in [multiple - 1, multiple] {
                let found = with_simd!(Width::all()[0], simd => {
                    let [top, bottom] = [top, bottom].map(|whole| Float::splat(simd, whole as f32));
                    floor_quotient(top, bottom).elements()[0]
                });
                assert_eq!(found, top.div_euclid(bottom) as f32, "{top} / {bottom}");
                assert!(near((top as f32 + 0.5) / bottom as f32).all(|q| q.floor() == found));
            }
        }
    }

    #[test]
    fn a_normalizer_scales_to_so_many_bits() {
        with_simd!(Width::all()[0], simd => for value in [0.001, 1.0, 1.5, 255.0, 256.0, 3e9] {
            let scale = normalizer(Float::splat(simd, value), 10);
            assert!((512.0..1024.0).contains(&(scale * value).elements()[0]), "{value}");
            assert_eq!((inverse_power(scale) * scale).elements()[0], 1.0);
        });
    }
}
