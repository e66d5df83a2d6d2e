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
    (source.texel_format() != TexelFormat::Rgba8).then(|| {
        format!(
            "the image is in floats, which are clamped to 0…1 and rounded to bytes for {format}"
        )
    })
}

fn lost_alpha(source: &Texture, format: Format) -> Option<String> {
    (format == Format::Bc1 && !source.is_opaque())
        .then(|| "the image has alpha, which bc1 drops; bc1a, bc3 and bc7 keep it".to_owned())
}

fn partial_blocks(source: &Texture, format: Format) -> Option<String> {
    let [width, height, _] = source.shape().level_size(0);
    let [block_width, block_height, _] = format.block_size();
    (width % block_width != 0 || height % block_height != 0).then(|| {
        format!(
            "the size is {width}×{height}, but wgpu and Direct3D want a multiple of the \
             {block_width}×{block_height} block; add --pad or --resize"
        )
    })
}
