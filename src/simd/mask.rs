//! A `bool` for each block of a batch.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use fearless_simd::{Select as _, prelude::*};

use super::Int;

/// A `bool` for each block of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Mask<S: Simd>(pub(super) S::mask32s);

impl<S: Simd> Mask<S> {
    #[inline(always)]
    pub(crate) fn splat(simd: S, value: bool) -> Self {
        Self(S::mask32s::splat(simd, value))
    }

    /// Whether it holds for any block. Work that no block needs may be skipped.
    #[inline(always)]
    pub(crate) fn any(self) -> bool {
        self.0.any_true()
    }

    /// 1 where it holds, else 0, like WGSL's `i32(bool)`.
    #[inline(always)]
    pub(crate) fn int(self) -> Int<S> {
        self.then(1)
    }

    /// `value` where it holds, else 0.
    #[inline(always)]
    pub(crate) fn then(self, value: impl super::Operand<S>) -> Int<S> {
        let simd = self.0.token();
        select(Int::splat(simd, 0), value.int(simd), self)
    }
}

macro_rules! logic {
    ($($trait:ident $method:ident),+) => {$(
        impl<S: Simd> $trait for Mask<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )+};
}
logic!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<S: Simd> Not for Mask<S> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// A value that can differ from block to block.
pub(crate) trait Select<S: Simd>: Copy {
    fn select(no: Self, yes: Self, mask: Mask<S>) -> Self;
}

/// `yes` where `mask` holds, else `no`. The order is that of WGSL's `select`.
#[inline(always)]
pub(crate) fn select<S: Simd, T: Select<S>>(no: T, yes: T, mask: Mask<S>) -> T {
    T::select(no, yes, mask)
}

impl<S: Simd> Select<S> for Int<S> {
    #[inline(always)]
    fn select(no: Self, yes: Self, mask: Mask<S>) -> Self {
        Self(mask.0.select(yes.0, no.0))
    }
}

impl<S: Simd> Select<S> for Mask<S> {
    #[inline(always)]
    fn select(no: Self, yes: Self, mask: Self) -> Self {
        (yes & mask) | (no & !mask)
    }
}

impl<S: Simd, T: Select<S>, const N: usize> Select<S> for [T; N] {
    #[inline(always)]
    fn select(mut no: Self, yes: Self, mask: Mask<S>) -> Self {
        for (no, yes) in no.iter_mut().zip(yes) {
            *no = select(*no, yes, mask);
        }
        no
    }
}
