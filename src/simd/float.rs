//! An `f32` for each block of a batch.
//!
//! Devices differ in how they round, and in which products they fuse with a sum. Neither matters if no
//! result needs rounding, so debug builds check that at the narrowest width.

use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use fearless_simd::{Select as _, prelude::*};

use super::{Int, Mask, Select};

/// An `f32` for each block of a batch. Every sum and product must be exact.
#[derive(Clone, Copy)]
pub(crate) struct Float<S: Simd>(S::f32s);

/// A [`Float`], or an `f32` that stands for the same value in every block.
pub(crate) trait FloatOperand<S: Simd>: Copy {
    fn float(self, simd: S) -> Float<S>;
}

impl<S: Simd> FloatOperand<S> for f32 {
    #[inline(always)]
    fn float(self, simd: S) -> Float<S> {
        Float::splat(simd, self)
    }
}

impl<S: Simd> FloatOperand<S> for Float<S> {
    #[inline(always)]
    fn float(self, _: S) -> Self {
        self
    }
}

impl<S: Simd> ExtractToken for Float<S> {
    type S = S;

    #[inline(always)]
    fn token(&self) -> S {
        self.0.token()
    }
}

macro_rules! comparisons {
    ($($name:ident $method:ident),+) => {$(
        #[inline(always)]
        pub(crate) fn $name(self, other: impl FloatOperand<S>) -> Mask<S> {
            Mask(self.0.$method(other.float(self.simd()).0))
        }
    )+};
}

impl<S: Simd> Float<S> {
    /// Whether this width checks its results.
    pub(crate) const CHECKED: bool = cfg!(debug_assertions) && Int::<S>::LEN == 4;

    #[inline(always)]
    pub(crate) fn splat(simd: S, value: f32) -> Self {
        Self(S::f32s::splat(simd, value))
    }

    #[inline(always)]
    pub(crate) fn simd(self) -> S {
        self.0.token()
    }

    /// The value of each block.
    #[inline(always)]
    pub(crate) fn elements(&self) -> &[f32] {
        self.0.as_slice()
    }

    comparisons!(eq simd_eq, ne simd_ne, lt simd_lt, le simd_le, gt simd_gt, ge simd_ge);

    #[inline(always)]
    pub(crate) fn min(self, other: impl FloatOperand<S>) -> Self {
        Self(self.0.min(other.float(self.simd()).0))
    }

    #[inline(always)]
    pub(crate) fn max(self, other: impl FloatOperand<S>) -> Self {
        Self(self.0.max(other.float(self.simd()).0))
    }

    #[inline(always)]
    pub(crate) fn clamp(self, low: impl FloatOperand<S>, high: impl FloatOperand<S>) -> Self {
        self.max(low).min(high)
    }

    #[inline(always)]
    pub(crate) fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    pub(crate) fn floor(self) -> Self {
        Self(self.0.floor())
    }

    /// `self * factor + term`, in one instruction where there is one. A GPU need not fuse them, so the
    /// product must be exact by itself.
    #[inline(always)]
    pub(crate) fn mul_add(self, factor: impl FloatOperand<S>, term: impl FloatOperand<S>) -> Self {
        let (factor, term) = (factor.float(self.simd()), term.float(self.simd()));
        if Self::CHECKED { self * factor + term } else { Self(self.0.mul_add(factor.0, term.0)) }
    }

    /// `self / divisor`. The last bits differ among devices: see `common::exact` for its uses.
    #[inline(always)]
    pub(crate) fn estimate_quotient(self, divisor: Self) -> Self {
        Self(self.0 / divisor.0)
    }

    /// The square root, whose last bits differ likewise.
    #[inline(always)]
    pub(crate) fn estimate_root(self) -> Self {
        Self(self.0.sqrt())
    }

    /// WGSL's `i32(self)`, which rounds towards 0.
    #[inline(always)]
    pub(crate) fn to_int(self) -> Int<S> {
        self.assert_below(2_147_483_648.0);
        Int(self.0.to_int())
    }

    /// WGSL's `bitcast<i32>(self)`. Devices differ in the sign of a 0.
    #[inline(always)]
    pub(crate) fn to_bits(self) -> Int<S> {
        Int(self.0.to_bits().cast_signed())
    }

    /// WGSL's `bitcast<f32>(bits)`.
    #[inline(always)]
    pub(crate) fn from_bits(bits: Int<S>) -> Self {
        Self(S::f32s::from_bits(bits.0.cast_unsigned()))
    }

    /// Has the checked width assert a bound on the size.
    #[inline(always)]
    pub(crate) fn assert_below(self, bound: f32) {
        if Self::CHECKED {
            check_sizes(self.elements(), bound);
        }
    }
}

impl<S: Simd> Int<S> {
    /// WGSL's `f32(self)`, which must be exact.
    #[inline(always)]
    pub(crate) fn to_float(self) -> Float<S> {
        let float = Float::<S>(self.0.to_float());
        if Float::<S>::CHECKED {
            check_conversion(self.elements(), float.elements());
        }
        float
    }
}

#[inline(never)]
fn check_sizes(values: &[f32], bound: f32) {
    assert!(values.iter().all(|value| value.abs() < bound), "{values:?} is not under {bound}");
}

#[inline(never)]
fn check_conversion(ints: &[i32], floats: &[f32]) {
    for (&int, &float) in ints.iter().zip(floats) {
        assert!(f64::from(int) == f64::from(float), "inexact conversion of {int}");
    }
}

/// A result must be exact, and no denormal, which some devices take for 0.
#[inline(never)]
fn check_results(left: &[f32], right: &[f32], name: &str, operation: fn(f64, f64) -> f64) {
    for (&left, &right) in left.iter().zip(right) {
        let wide = operation(left.into(), right.into());
        let narrow = wide as f32;
        // A term that is too small to change even an `f64` is lost just the same.
        let lost = name != "mul"
            && [(left, right), (right, left)].iter().any(|&(large, small)| {
                small != 0.0 && small.abs() < large.abs() / (1 << 25) as f32
            });
        let exact = f64::from(narrow) == wide && (narrow == 0.0 || narrow.is_normal()) && !lost;
        assert!(exact, "inexact {name}({left}, {right})");
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident, $assign_trait:ident $assign:ident;)+) => {$(
        impl<S: Simd, O: FloatOperand<S>> $trait<O> for Float<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: O) -> Self {
                let other = other.float(self.simd());
                if Self::CHECKED {
                    check_results(self.elements(), other.elements(), stringify!($method), f64::$method);
                }
                Self(self.0.$method(other.0))
            }
        }

        impl<S: Simd, O: FloatOperand<S>> $assign_trait<O> for Float<S> {
            #[inline(always)]
            fn $assign(&mut self, other: O) {
                *self = self.$method(other);
            }
        }
    )+};
}
operators! {
    Add add, AddAssign add_assign;
    Sub sub, SubAssign sub_assign;
    Mul mul, MulAssign mul_assign;
}

impl<S: Simd> Neg for Float<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<S: Simd> Select<S> for Float<S> {
    #[inline(always)]
    fn select(no: Self, yes: Self, mask: Mask<S>) -> Self {
        Self(mask.0.select(yes.0, no.0))
    }
}

impl<S: Simd> Mask<S> {
    /// `value` where it holds, else 0.
    #[inline(always)]
    pub(crate) fn then_float(self, value: impl FloatOperand<S>) -> Float<S> {
        let simd = self.0.token();
        Float::select(Float::splat(simd, 0.0), value.float(simd), self)
    }
}

#[cfg(all(test, debug_assertions))]
mod tests {
    use super::*;
    use crate::simd::{Width, with_simd};

    #[test]
    #[should_panic(expected = "inexact mul")]
    fn the_narrowest_width_catches_a_product_that_only_fusing_keeps_exact() {
        with_simd!(Width::all()[0], simd => {
            Float::splat(simd, 4097.0).mul_add(4097.0, -16_777_216.0).elements()[0]
        });
    }

    #[test]
    #[should_panic(expected = "inexact add")]
    fn the_narrowest_width_catches_a_rounded_sum() {
        with_simd!(Width::all()[0], simd => (Float::splat(simd, 8_388_608.0) + 0.5).elements()[0]);
    }
}
