//! An `i32` for each block of a batch.

use std::ops::{
    Add, AddAssign, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Mul, MulAssign,
    Neg, Shl, Shr, Sub, SubAssign,
};

use fearless_simd::prelude::*;

use super::Mask;

/// An `i32` for each block of a batch. It also holds the bits of a shader's `u32`.
#[derive(Clone, Copy)]
pub(crate) struct Int<S: Simd>(pub(super) S::i32s);

/// An [`Int`], or an `i32` that stands for the same value in every block.
pub(crate) trait Operand<S: Simd>: Copy {
    fn int(self, simd: S) -> Int<S>;
}

impl<S: Simd> Operand<S> for i32 {
    #[inline(always)]
    fn int(self, simd: S) -> Int<S> {
        Int::splat(simd, self)
    }
}

impl<S: Simd> Operand<S> for Int<S> {
    #[inline(always)]
    fn int(self, _: S) -> Self {
        self
    }
}

impl<S: Simd> ExtractToken for Int<S> {
    type S = S;

    #[inline(always)]
    fn token(&self) -> S {
        self.0.token()
    }
}

macro_rules! comparisons {
    ($($name:ident $method:ident),+) => {$(
        #[inline(always)]
        pub(crate) fn $name(self, other: impl Operand<S>) -> Mask<S> {
            Mask(self.0.$method(other.int(self.simd()).0))
        }
    )+};
}

impl<S: Simd> Int<S> {
    /// The blocks in a batch.
    pub(crate) const LEN: usize = S::i32s::LEN;

    #[inline(always)]
    pub(crate) fn splat(simd: S, value: i32) -> Self {
        Self(S::i32s::splat(simd, value))
    }

    /// The first [`Self::LEN`] words.
    #[inline(always)]
    pub(crate) fn load(simd: S, words: &[u32]) -> Self {
        Self(S::u32s::from_slice(simd, &words[..Self::LEN]).cast_signed())
    }

    #[inline(always)]
    pub(crate) fn simd(self) -> S {
        self.0.token()
    }

    /// The value of each block.
    #[inline(always)]
    pub(crate) fn elements(&self) -> &[i32] {
        self.0.as_slice()
    }

    comparisons!(eq simd_eq, ne simd_ne, lt simd_lt, le simd_le, gt simd_gt, ge simd_ge);

    #[inline(always)]
    pub(crate) fn min(self, other: impl Operand<S>) -> Self {
        Self(self.0.min(other.int(self.simd()).0))
    }

    /// A shader's `min` on a `u32`.
    #[inline(always)]
    pub(crate) fn min_unsigned(self, other: Self) -> Self {
        Self(self.0.cast_unsigned().min(other.0.cast_unsigned()).cast_signed())
    }

    #[inline(always)]
    pub(crate) fn max(self, other: impl Operand<S>) -> Self {
        Self(self.0.max(other.int(self.simd()).0))
    }

    #[inline(always)]
    pub(crate) fn clamp(self, low: impl Operand<S>, high: impl Operand<S>) -> Self {
        self.max(low).min(high)
    }

    #[inline(always)]
    pub(crate) fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    pub(crate) fn count_ones(self) -> Self {
        Self(self.0.count_ones())
    }

    /// WGSL's `reverseBits`.
    #[inline(always)]
    pub(crate) fn reverse_bits(mut self) -> Self {
        for (width, mask) in
            [(1, 0x5555_5555), (2, 0x3333_3333), (4, 0x0f0f_0f0f), (8, 0x00ff_00ff), (16, 0xffff)]
        {
            self = (self >> width) & mask | (self & mask) << width;
        }
        self
    }

    /// A shader's `>>` on a `u32`.
    #[inline(always)]
    pub(crate) fn shr_unsigned(self, bits: impl Operand<S>) -> Self {
        let bits = bits.int(self.simd());
        self.check(bits, "shr", checked_shift);
        Self((self.0.cast_unsigned() >> bits.0.cast_unsigned()).cast_signed())
    }

    /// A shader's `*` on a `u32`, for hashes.
    #[inline(always)]
    pub(crate) fn wrapping_mul(self, factor: u32) -> Self {
        Self(self.0 * factor.cast_signed())
    }

    /// The bits that a positive value needs: WGSL's `firstLeadingBit` plus 1.
    #[inline(always)]
    pub(crate) fn bit_length(self) -> Self {
        // Clearing the bit below the top one keeps the conversion from rounding up a power of two.
        let float: S::f32s = (self.0 & !(self.0 >> 1)).to_float();
        Self((float.to_bits().cast_signed() >> 23) - 126)
    }

    /// `self / divisor` in floats, truncated. It is only an estimate: see `quotient`.
    #[inline(always)]
    pub(crate) fn estimate_quotient(self, divisor: Self) -> Self {
        let (top, bottom): (S::f32s, S::f32s) = (self.0.to_float(), divisor.0.to_float());
        Self((top / bottom).to_int())
    }

    /// Each block's entry of a table that all blocks share.
    #[inline(always)]
    pub(crate) fn look_up(self, table: &[u32]) -> Self {
        let mut found = self.0;
        for (found, &index) in found.as_mut_slice().iter_mut().zip(self.elements()) {
            *found = table[index as usize].cast_signed();
        }
        Self(found)
    }

    /// Each block's own entry of an array that has a value for each block.
    #[inline(always)]
    pub(crate) fn pick(self, array: &[Self]) -> Self {
        let mut found = self.0;
        for (element, found) in found.as_mut_slice().iter_mut().enumerate() {
            *found = array[self.elements()[element] as usize].elements()[element];
        }
        Self(found)
    }

    /// Adds `value` to each block's own entry of `array`.
    #[inline(always)]
    pub(crate) fn add_to(self, array: &mut [Self], value: Self) {
        for element in 0..Self::LEN {
            array[self.elements()[element] as usize].0.as_mut_slice()[element] +=
                value.elements()[element];
        }
    }

    /// The largest value of any block.
    #[inline(always)]
    pub(crate) fn most(self) -> i32 {
        self.0.reduce_max()
    }

    /// The even and the odd values of `self` followed by `next`.
    #[inline(always)]
    pub(crate) fn deinterleave(self, next: Self) -> (Self, Self) {
        let (even, odd) = self.0.deinterleave(next.0);
        (Self(even), Self(odd))
    }

    /// The reverse of [`deinterleave`](Self::deinterleave).
    #[inline(always)]
    pub(crate) fn interleave(self, odd: Self) -> (Self, Self) {
        let (first, second) = self.0.interleave(odd.0);
        (Self(first), Self(second))
    }

    #[inline(always)]
    fn check(self, other: Self, name: &str, operation: fn(i32, i32) -> Option<i32>) {
        if cfg!(debug_assertions) && Self::LEN == 4 {
            check_elements(self.elements(), other.elements(), name, operation);
        }
    }
}

#[inline(never)]
fn check_elements(left: &[i32], right: &[i32], name: &str, operation: fn(i32, i32) -> Option<i32>) {
    for (&left, &right) in left.iter().zip(right) {
        assert!(operation(left, right).is_some(), "overflow in {name}({left}, {right})");
    }
}

fn checked_shift(value: i32, bits: i32) -> Option<i32> {
    value.checked_shr(bits.try_into().ok()?)
}

macro_rules! operators {
    ($($trait:ident $method:ident, $assign_trait:ident $assign:ident $(, $checked:path)?;)+) => {$(
        impl<S: Simd, O: Operand<S>> $trait<O> for Int<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: O) -> Self {
                let other = other.int(self.simd());
                $(self.check(other, stringify!($method), $checked);)?
                Self(self.0.$method(other.0))
            }
        }

        impl<S: Simd, O: Operand<S>> $assign_trait<O> for Int<S> {
            #[inline(always)]
            fn $assign(&mut self, other: O) {
                *self = self.$method(other);
            }
        }
    )+};
}
operators! {
    Add add, AddAssign add_assign, i32::checked_add;
    Sub sub, SubAssign sub_assign, i32::checked_sub;
    Mul mul, MulAssign mul_assign, i32::checked_mul;
    BitAnd bitand, BitAndAssign bitand_assign;
    BitOr bitor, BitOrAssign bitor_assign;
    BitXor bitxor, BitXorAssign bitxor_assign;
}

// `>>` keeps the sign, so a twin masks what a shader shifts as `u32`.
macro_rules! shifts {
    ($($trait:ident $method:ident),+) => {$(
        impl<S: Simd> $trait<i32> for Int<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, bits: i32) -> Self {
                debug_assert!((0..32).contains(&bits));
                Self(self.0.$method(bits.cast_unsigned()))
            }
        }

        impl<S: Simd> $trait for Int<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, bits: Self) -> Self {
                self.check(bits, stringify!($method), checked_shift);
                Self(self.0.$method(bits.0))
            }
        }
    )+};
}
shifts!(Shl shl, Shr shr);

impl<S: Simd> Neg for Int<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::splat(self.simd(), 0) - self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{Width, with_simd};

    #[test]
    fn bit_length_is_exact_around_every_power_of_two() {
        for width in Width::all() {
            for value in (0..31).flat_map(|bit| [1 << bit, i32::MAX >> bit, (1 << bit) | 1]) {
                let found =
                    with_simd!(width, simd => Int::splat(simd, value).bit_length().elements()[0]);
                assert_eq!(found, value.ilog2() as i32 + 1, "{value}");
            }
        }
    }

    #[test]
    #[cfg(debug_assertions)]
    #[should_panic(expected = "overflow in mul")]
    fn the_narrowest_width_catches_overflow() {
        with_simd!(Width::all()[0], simd => (Int::splat(simd, 1 << 16) * (1 << 15)).elements()[0]);
    }
}
