//! A short vector, such as a colour, for each block of a batch.

use std::ops::{Add, AddAssign, BitAnd, Index, IndexMut, Mul, Shl, Shr, Sub};

use super::{Float, Floats, Int, Mask, Select, Simd, select};

/// WGSL's `vecN<i32>` for each block of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Ints<S: Simd, const N: usize>(pub(crate) [Int<S>; N]);

/// What can stand beside an [`Ints`]: a vector or a scalar, shared by all blocks or not.
pub(crate) trait Components: Copy {
    type Component: Copy;

    fn component(self, index: usize) -> Self::Component;
}

macro_rules! components {
    ($([$($generics:tt)*] $type:ty => $component:ty, |$value:ident, $index:pat_param| $get:expr;)+) => {$(
        impl<$($generics)*> Components for $type {
            type Component = $component;

            #[inline(always)]
            fn component(self, $index: usize) -> $component {
                let $value = self;
                $get
            }
        }
    )+};
}
components! {
    [] i32 => i32, |value, _| value;
    [const N: usize] [i32; N] => i32, |value, index| value[index];
    [S: Simd] Int<S> => Int<S>, |value, _| value;
    [S: Simd, const N: usize] Ints<S, N> => Int<S>, |value, index| value.0[index];
    [] f32 => f32, |value, _| value;
    [const N: usize] [f32; N] => f32, |value, index| value[index];
    [S: Simd] Float<S> => Float<S>, |value, _| value;
    [S: Simd, const N: usize] Floats<S, N> => Float<S>, |value, index| value.0[index];
}

macro_rules! pairwise_methods {
    ($($method:ident),+) => {$(
        #[inline(always)]
        pub(crate) fn $method<O: Components<Component: super::Operand<S>>>(mut self, other: O) -> Self {
            for index in 0..N {
                self[index] = self[index].$method(other.component(index));
            }
            self
        }
    )+};
}

impl<S: Simd, const N: usize> Ints<S, N> {
    #[inline(always)]
    pub(crate) fn zero(simd: S) -> Self {
        Self([Int::splat(simd, 0); N])
    }

    /// `value` in every component.
    #[inline(always)]
    pub(crate) fn all(value: Int<S>) -> Self {
        Self([value; N])
    }

    pairwise_methods!(min, max);

    #[inline(always)]
    pub(crate) fn abs(mut self) -> Self {
        for index in 0..N {
            self[index] = self[index].abs();
        }
        self
    }

    #[inline(always)]
    pub(crate) fn dot<O: Components<Component: super::Operand<S>>>(self, other: O) -> Int<S> {
        let mut sum = self[0] * other.component(0);
        for index in 1..N {
            sum += self[index] * other.component(index);
        }
        sum
    }

    /// The largest component.
    #[inline(always)]
    pub(crate) fn largest(self) -> Int<S> {
        let mut largest = self[0];
        for index in 1..N {
            largest = largest.max(self[index]);
        }
        largest
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident),+) => {$(
        impl<S: Simd, const N: usize, O: Components> $trait<O> for Ints<S, N>
        where
            Int<S>: $trait<O::Component, Output = Int<S>>,
        {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: O) -> Self {
                for index in 0..N {
                    self[index] = self[index].$method(other.component(index));
                }
                self
            }
        }
    )+};
}
operators!(Add add, Sub sub, Mul mul, BitAnd bitand, Shl shl, Shr shr);

impl<S: Simd, const N: usize> AddAssign for Ints<S, N> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<S: Simd, const N: usize> Index<usize> for Ints<S, N> {
    type Output = Int<S>;

    #[inline(always)]
    fn index(&self, index: usize) -> &Int<S> {
        &self.0[index]
    }
}

impl<S: Simd, const N: usize> IndexMut<usize> for Ints<S, N> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut Int<S> {
        &mut self.0[index]
    }
}

impl<S: Simd, const N: usize> Select<S> for Ints<S, N> {
    #[inline(always)]
    fn select(no: Self, yes: Self, mask: Mask<S>) -> Self {
        Self(select(no.0, yes.0, mask))
    }
}
