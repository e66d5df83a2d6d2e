//! Arm's astcenc, with the widest vector instructions that it has for this processor.

use blockfit::Format;
use ctt_astcenc::{Context, Flags, Preset, Profile, Swizzle, bindings, config_init};

use crate::contender::{Contender, Path};

const PRESETS: [(&str, Preset); 4] = [
    ("fastest", Preset::Fastest),
    ("fast", Preset::Fast),
    ("medium", Preset::Medium),
    ("thorough", Preset::Thorough),
];

pub fn contenders<'a>(format: &str) -> Vec<Contender<'a>> {
    match format.parse() {
        Ok(format @ (Format::Astc(_) | Format::AstcHdr(_))) => {
            PRESETS.map(|(name, preset)| contender(format, name, preset)).into()
        }
        _ => Vec::new(),
    }
}

fn contender<'a>(format: Format, name: &str, preset: Preset) -> Contender<'a> {
    let (profile, data_type) = match format.is_hdr() {
        true => (Profile::HdrRgbLdrA, bindings::astcenc_type_ASTCENC_TYPE_F16),
        false => (Profile::Ldr, bindings::astcenc_type_ASTCENC_TYPE_U8),
    };
    Contender::new(format!("astcenc {name}"), Path::Cpu1, move |image| {
        let [x, y, z] = format.block_size();
        // As its command does when it only compresses.
        let config = config_init(profile, x, y, z, preset, Flags::SELF_DECOMPRESS_ONLY)?;
        let mut context = Context::new(&config)?;
        let size @ [dim_x, dim_y, depth] = image.size();
        // With a 2D footprint it would read every slice from the first, so each is an image.
        let dim_z = if z == 1 { 1 } else { depth };
        let part_bytes = format.bytes_for([dim_x, dim_y, dim_z]) as usize;
        // In words, which are aligned for half floats.
        let mut texels: Vec<u32> = bytemuck::pod_collect_to_vec(&image.rgba);
        Ok(Box::new(move || {
            let slice_words = texels.len() / depth as usize;
            let slices = texels.chunks_mut(slice_words).map(|slice| slice.as_mut_ptr().cast());
            let mut slices: Vec<_> = slices.collect();
            let mut blocks = vec![0; format.bytes_for(size) as usize];
            for (slices, blocks) in
                slices.chunks_mut(dim_z as usize).zip(blocks.chunks_mut(part_bytes))
            {
                let data = slices.as_mut_ptr();
                let mut image = bindings::astcenc_image { dim_x, dim_y, dim_z, data_type, data };
                context.compress(&mut image, Swizzle::IDENTITY, blocks)?;
                context.compress_reset()?;
            }
            Ok(blocks)
        }))
    })
}
