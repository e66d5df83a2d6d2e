//! block_compression, the wgpu peer, on blockfit's device.

use std::cell::{OnceCell, RefCell};

#[cfg(feature = "wgpu-bc6h")]
use block_compression::BC6HSettings;
#[cfg(feature = "wgpu-bc7")]
use block_compression::BC7Settings;
use block_compression::{CompressionVariant, GpuBlockCompressor};

use crate::{
    contender::{Contender, Path},
    gpu::LazyGpu,
    task::Task,
};

/// Built on first use and kept, since building them is slow.
pub type Pipelines = OnceCell<RefCell<GpuBlockCompressor>>;

/// One setting, in its forms for an image without alpha and with it.
struct Preset {
    name: &'static str,
    opaque: CompressionVariant,
    alpha: CompressionVariant,
}

fn presets(format: &str) -> Vec<Preset> {
    #[cfg(feature = "wgpu-bc15")]
    let only =
        |variant| vec![Preset { name: "block_compression", opaque: variant, alpha: variant }];
    match format {
        #[cfg(feature = "wgpu-bc15")]
        "bc1" => only(CompressionVariant::BC1),
        #[cfg(feature = "wgpu-bc15")]
        "bc3" => only(CompressionVariant::BC3),
        #[cfg(feature = "wgpu-bc15")]
        "bc4" => only(CompressionVariant::BC4),
        #[cfg(feature = "wgpu-bc15")]
        "bc5" => only(CompressionVariant::BC5),
        #[cfg(feature = "wgpu-bc6h")]
        "bc6h" => [
            ("block_compression very_fast", BC6HSettings::very_fast()),
            ("block_compression fast", BC6HSettings::fast()),
            ("block_compression basic", BC6HSettings::basic()),
        ]
        .map(|(name, settings)| (name, CompressionVariant::BC6H(settings)))
        .map(|(name, variant)| Preset { name, opaque: variant, alpha: variant })
        .into(),
        #[cfg(feature = "wgpu-bc7")]
        "bc7" => vec![
            Preset {
                name: "block_compression ultra_fast",
                opaque: CompressionVariant::BC7(BC7Settings::opaque_ultra_fast()),
                alpha: CompressionVariant::BC7(BC7Settings::alpha_ultrafast()),
            },
            Preset {
                name: "block_compression very_fast",
                opaque: CompressionVariant::BC7(BC7Settings::opaque_very_fast()),
                alpha: CompressionVariant::BC7(BC7Settings::alpha_very_fast()),
            },
            Preset {
                name: "block_compression basic",
                opaque: CompressionVariant::BC7(BC7Settings::opaque_basic()),
                alpha: CompressionVariant::BC7(BC7Settings::alpha_basic()),
            },
        ],
        _ => Vec::new(),
    }
}

pub fn contenders<'a>(
    format: &str,
    gpu: &'a LazyGpu,
    pipelines: &'a Pipelines,
) -> Vec<Contender<'a>> {
    let contender = |preset: Preset| {
        Contender::new(preset.name, Path::Gpu, move |image| {
            let gpu = gpu.get()?;
            let compressor = pipelines.get_or_init(|| {
                RefCell::new(GpuBlockCompressor::new(gpu.device.clone(), gpu.queue.clone()))
            });
            let variant = if image.has_alpha { preset.alpha } else { preset.opaque };
            let (width, height) = (image.width, image.height);
            let task = Task::new(gpu, image, variant.blocks_byte_size(width, height) as u64);
            let view = task.source.create_view(&Default::default());
            Ok(Box::new(move || {
                task.run(|commands| {
                    let mut compressor = compressor.borrow_mut();
                    compressor.add_compression_task(
                        variant,
                        &view,
                        width,
                        height,
                        &task.blocks,
                        None,
                        None,
                    );
                    compressor.compress(&mut commands.begin_compute_pass(&Default::default()));
                })
            }))
        })
    };
    presets(format).into_iter().map(contender).collect()
}
