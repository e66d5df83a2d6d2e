//! The numbers that the twins compute with.
//!
//! A shader is written for one block and the GPU runs many at once. A twin reads the same way,
//! because its `i32` is an [`Int`]: one value for each block of a batch, in one vector register.
//! `f32` is [`Float`], `bool` is [`Mask`], `vecN` is [`Ints`] or [`Floats`], and a branch is [`select`].
//!
//! Vector instructions reach a function only if it is `#[simd]` or `#[inline(always)]`. Closures
//! are neither, so twins use plain loops.
//!
//! Debug builds check every sum, product and shift of four-element vectors: integers for overflow,
//! and floats for rounding. The tests run each twin at that width too.

mod float;
mod floats;
mod int;
mod ints;
mod mask;
mod width;

pub(crate) use fearless_simd::Simd;
pub(crate) use fearless_simd_macros::simd;
pub(crate) use float::{Float, FloatOperand};
pub(crate) use floats::{FloatComponents, Floats};
pub(crate) use int::{Int, Operand};
pub(crate) use ints::{Components, Ints};
pub(crate) use mask::{Mask, Select, select};
pub(crate) use width::{Width, with_simd};

/// Lets a struct with a `simd: S` field be the first argument of a `#[simd]` function.
macro_rules! carries_simd {
    ($type:ident $(<$lifetime:lifetime>)?) => {
        impl<S: $crate::simd::Simd> fearless_simd::ExtractToken for $type<$($lifetime,)? S> {
            type S = S;

            #[inline(always)]
            fn token(&self) -> S {
                self.simd
            }
        }
    };
}
pub(crate) use carries_simd;

/// Lets [`select`] choose between two values of a struct, field by field.
macro_rules! selectable {
    ($type:ident { $($field:ident),+ }) => {
        impl<S: $crate::simd::Simd> $crate::simd::Select<S> for $type<S> {
            #[inline(always)]
            fn select(no: Self, yes: Self, mask: $crate::simd::Mask<S>) -> Self {
                Self { $($field: $crate::simd::select(no.$field, yes.$field, mask)),+ }
            }
        }
    };
}
pub(crate) use selectable;
