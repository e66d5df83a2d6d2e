//! A short vector of floats, such as a colour, for each block of a batch.

use std::ops::{Add, AddAssign, Index, IndexMut, Mul, Neg, Sub};

use super::{Components, Float, FloatOperand, Ints, Mask, Select, Simd, select};

/// WGSL's `vecN<f32>` for each block of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Floats<S: Simd, const N: usize>(pub(crate) [Float<S>; N]);

/// What can stand beside a [`Floats`]: a vector or a scalar, shared by all blocks or not.
pub(crate) trait FloatComponents<S: Simd>: Components<Component: FloatOperand<S>> {}

impl<S: Simd, T: Components<Component: FloatOperand<S>>> FloatComponents<S> for T {}

macro_rules! each_component {
    ($($method:ident($($other:ident),*)),+) => {$(
        #[inline(always)]
        pub(crate) fn $method(mut self, $($other: impl FloatComponents<S>),*) -> Self {
            for index in 0..N {
                self[index] = self[index].$method($($other.component(index)),*);
            }
            self
        }
    )+};
}

impl<S: Simd, const N: usize> Floats<S, N> {
    #[inline(always)]
    pub(crate) fn zero(simd: S) -> Self {
        Self([Float::splat(simd, 0.0); N])
    }

    /// The same vector in every block.
    #[inline(always)]
    pub(crate) fn splat(simd: S, values: [f32; N]) -> Self {
        let mut floats = Self::zero(simd);
        for index in 0..N {
            floats[index] = Float::splat(simd, values[index]);
        }
        floats
    }

    /// `value` in every component.
    #[inline(always)]
    pub(crate) fn all(value: Float<S>) -> Self {
        Self([value; N])
    }

    each_component!(
        abs(),
        floor(),
        min(other),
        max(other),
        clamp(low, high),
        mul_add(factor, term)
    );

    #[inline(always)]
    pub(crate) fn dot(self, other: impl FloatComponents<S>) -> Float<S> {
        let mut sum = self[0] * other.component(0);
        for index in 1..N {
            sum = self[index].mul_add(other.component(index), sum);
        }
        self.check_any_order(other, Float::splat(sum.simd(), 0.0));
        sum
    }

    /// The dot product plus `term`.
    #[inline(always)]
    pub(crate) fn dot_add(self, other: impl FloatComponents<S>, term: Float<S>) -> Float<S> {
        let mut sum = term;
        for index in 0..N {
            sum = self[index].mul_add(other.component(index), sum);
        }
        self.check_any_order(other, term);
        sum
    }

    /// A GPU adds the products in any order, so the sum of their sizes must be exact too.
    #[inline(always)]
    fn check_any_order(self, other: impl FloatComponents<S>, term: Float<S>) {
        if Float::<S>::CHECKED {
            let mut sizes = term.abs();
            for index in 0..N {
                sizes += (self[index] * other.component(index)).abs();
            }
        }
    }

    /// The least and the largest component, by halves, so that few steps wait for each other. `N` is a
    /// power of two.
    #[inline(always)]
    pub(crate) fn extremes(self) -> (Float<S>, Float<S>) {
        let (mut least, mut most) = (self, self);
        for round in 1..N.ilog2() + 1 {
            for index in 0..N >> round {
                least[index] = least[2 * index].min(least[2 * index + 1]);
                most[index] = most[2 * index].max(most[2 * index + 1]);
            }
        }
        (least[0], most[0])
    }

    /// The largest component.
    #[inline(always)]
    pub(crate) fn largest(self) -> Float<S> {
        let mut largest = self[0];
        for index in 1..N {
            largest = largest.max(self[index]);
        }
        largest
    }

    /// WGSL's `vecN<i32>(self)`.
    #[inline(always)]
    pub(crate) fn to_ints(self) -> Ints<S, N> {
        let mut ints = Ints::zero(self[0].simd());
        for index in 0..N {
            ints[index] = self[index].to_int();
        }
        ints
    }
}

impl<S: Simd, const N: usize> Ints<S, N> {
    /// WGSL's `vecN<f32>(self)`, which must be exact.
    #[inline(always)]
    pub(crate) fn to_floats(self) -> Floats<S, N> {
        let mut floats = Floats::zero(self[0].simd());
        for index in 0..N {
            floats[index] = self[index].to_float();
        }
        floats
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident),+) => {$(
        impl<S: Simd, const N: usize, O: FloatComponents<S>> $trait<O> for Floats<S, N> {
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
operators!(Add add, Sub sub, Mul mul);

impl<S: Simd, const N: usize> AddAssign for Floats<S, N> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<S: Simd, const N: usize> Neg for Floats<S, N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<S: Simd, const N: usize> Index<usize> for Floats<S, N> {
    type Output = Float<S>;

    #[inline(always)]
    fn index(&self, index: usize) -> &Float<S> {
        &self.0[index]
    }
}

impl<S: Simd, const N: usize> IndexMut<usize> for Floats<S, N> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut Float<S> {
        &mut self.0[index]
    }
}

impl<S: Simd, const N: usize> Select<S> for Floats<S, N> {
    #[inline(always)]
    fn select(mut no: Self, yes: Self, mask: Mask<S>) -> Self {
        for index in 0..N {
            no[index] = select(no[index], yes[index], mask);
        }
        no
    }
}
