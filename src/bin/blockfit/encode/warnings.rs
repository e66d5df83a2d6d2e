//! What encodes without an error, but is probably not what the user wants.

use blockfit::{Format, Settings, TexelFormat, Texture};

pub fn about(source: &Texture, settings: &Settings) -> Vec<String> {
    [lost_alpha(source, settings.format), partial_blocks(source, settings.format)]
        .into_iter()
        .flatten()
        .collect()
}

/// About a texture as it was read.
pub fn clamped(source: &Texture, format: Format) -> Option<String> {
    if format.is_hdr() {
        return out_of_range(source, format);
    }
    (source.texel_format() != TexelFormat::Rgba8).then(|| {
        format!(
            "the image is in floats, which are clamped to 0…1 and rounded to bytes for {format}"
        )
    })
}

fn out_of_range(source: &Texture, format: Format) -> Option<String> {
    let levels =
        source.levels().iter().filter(|_| source.texel_format() == TexelFormat::Rgba32Float);
    let texels = levels.flat_map(|level| level.as_chunks::<4>().0.chunks_exact(4));
    let least = if format.is_signed() { -65504.0 } else { 0.0 };
    let outside = |texel: &&[[u8; 4]]| {
        texel[..format.channels()]
            .iter()
            .any(|&bytes| !(least..=65504.0).contains(&f32::from_ne_bytes(bytes)))
    };
    let count = texels.filter(outside).count();
    (count > 0).then(|| {
        format!(
            "{count} texels have values outside {least}…65504, which {format} clamps; NaN becomes 0"
        )
    })
}

fn lost_alpha(source: &Texture, format: Format) -> Option<String> {
    (format == Format::Bc1 && !source.is_opaque())
        .then(|| "the image has alpha, which bc1 drops; bc1a, bc3 and bc7 keep it".to_owned())
}

fn partial_blocks(source: &Texture, format: Format) -> Option<String> {
    let [width, height, _] = source.shape().level_size(0);
    let [block_width, block_height, block_depth] = format.block_size();
    // wgpu has no 3D footprints, and Vulkan, Metal and OpenGL take any size.
    let wants = if format.footprint().is_some() { "wgpu wants" } else { "wgpu and Direct3D want" };
    (block_depth == 1 && (width % block_width != 0 || height % block_height != 0)).then(|| {
        format!(
            "the size is {width}×{height}, but {wants} a multiple of the \
             {block_width}×{block_height} block; add --pad or --resize"
        )
    })
}
