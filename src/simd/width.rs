//! Which vector instructions a twin runs with.

use fearless_simd::Level;

/// A set of vector instructions that this processor has. It never changes the bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Width(pub(crate) Level);

impl Width {
    /// The fastest set.
    pub(crate) fn widest() -> Self {
        Self(Level::new())
    }

    /// Every set that twins are compiled for and this processor has, narrowest first.
    pub(crate) fn all() -> Vec<Self> {
        let widest = Level::new();
        #[cfg(target_arch = "x86_64")]
        let levels = [
            widest.as_sse2().map(Level::Sse2),
            widest.as_avx2().map(Level::Avx2),
            widest.as_avx512().map(Level::Avx512),
        ];
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [Some(widest)];
        levels.into_iter().flatten().map(Self).collect()
    }
}

/// Evaluates an expression with the token of a [`Width`].
///
/// On x86-64 this leaves out the SSE4.2 level: each level is a whole copy of every twin.
macro_rules! with_simd {
    ($width:expr, $simd:ident => $body:expr) => {{
        let level = $width.0;
        #[cfg(target_arch = "x86_64")]
        if let Some($simd) = level.as_avx512() {
            $body
        } else if let Some($simd) = level.as_avx2() {
            $body
        } else {
            let $simd = level.as_sse2().expect("SSE2 is part of x86-64");
            $body
        }
        #[cfg(not(target_arch = "x86_64"))]
        fearless_simd::dispatch!(level, $simd => $body)
    }};
}
pub(crate) use with_simd;
