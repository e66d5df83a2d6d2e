//! Other people's encoders, a file each. All run with uniform weights; those on the CPU, on one
//! thread. Putting the texels in a peer's own layout is not timed.

#[cfg(feature = "astcenc")]
mod astcenc;
#[cfg(feature = "bc7e")]
mod bc7e;
#[cfg(feature = "bc7f")]
mod bc7f;
#[cfg(any(feature = "wgpu-bc15", feature = "wgpu-bc6h", feature = "wgpu-bc7"))]
mod block_compression;
#[cfg(feature = "compressonator")]
mod compressonator;
#[cfg(feature = "ispc")]
mod ispc;
mod texpresso;

use crate::{
    contender::{Contender, Path},
    gpu::LazyGpu,
};

/// The peers that were built, and what they keep from one set to the next.
pub struct Peers<'a> {
    #[cfg_attr(
        not(any(feature = "wgpu-bc15", feature = "wgpu-bc6h", feature = "wgpu-bc7")),
        expect(dead_code)
    )]
    gpu: &'a LazyGpu,
    #[cfg(any(feature = "wgpu-bc15", feature = "wgpu-bc6h", feature = "wgpu-bc7"))]
    pipelines: block_compression::Pipelines,
}

impl<'a> Peers<'a> {
    pub fn new(gpu: &'a LazyGpu) -> Self {
        Self {
            gpu,
            #[cfg(any(feature = "wgpu-bc15", feature = "wgpu-bc6h", feature = "wgpu-bc7"))]
            pipelines: block_compression::Pipelines::default(),
        }
    }

    pub fn contenders(&self, format: &str) -> Vec<Contender<'_>> {
        let by_peer = [
            #[cfg(any(feature = "wgpu-bc15", feature = "wgpu-bc6h", feature = "wgpu-bc7"))]
            block_compression::contenders(format, self.gpu, &self.pipelines),
            #[cfg(feature = "ispc")]
            ispc::contenders(format),
            texpresso::contenders(format),
            #[cfg(feature = "compressonator")]
            compressonator::contenders(format),
            #[cfg(feature = "bc7f")]
            bc7f::contenders(format),
            #[cfg(feature = "bc7e")]
            bc7e::contenders(format),
            #[cfg(feature = "astcenc")]
            astcenc::contenders(format),
        ];
        by_peer.into_iter().flatten().collect()
    }
}

/// The peers behind one cargo feature.
pub struct Family {
    pub feature: &'static str,
    pub path: Path,
    is_built: bool,
    formats: &'static [&'static str],
}

macro_rules! family {
    ($feature:literal, $path:expr, $formats:expr) => {
        Family {
            feature: $feature,
            path: $path,
            is_built: cfg!(feature = $feature),
            formats: &$formats,
        }
    };
}

const FAMILIES: &[Family] = &[
    family!("wgpu-bc15", Path::Gpu, ["bc1", "bc3", "bc4", "bc5"]),
    family!("wgpu-bc6h", Path::Gpu, ["bc6h"]),
    family!("wgpu-bc7", Path::Gpu, ["bc7"]),
    family!("ispc", Path::Cpu1, ["bc1", "bc3", "bc4", "bc5", "bc6h"]),
    family!("compressonator", Path::Cpu1, ["bc4", "bc5"]),
    family!("bc7f", Path::Cpu1, ["bc7"]),
    family!("bc7e", Path::Cpu1, ["bc7"]),
    family!("astcenc", Path::Cpu1, ["astc"]),
];

/// The families that have `format` and were left out of this build.
pub fn unbuilt(format: &str) -> Vec<&'static Family> {
    let format = crate::targets::family(format);
    FAMILIES.iter().filter(|family| !family.is_built && family.formats.contains(&format)).collect()
}
