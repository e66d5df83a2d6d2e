//! The few wgpu textures, views and places in textures that jobs make.

use wgpu::{TextureDimension, TextureUsages, TextureViewDimension};

pub(super) fn image_at(
    texture: &wgpu::Texture,
    mip_level: u32,
    [x, y, z]: [u32; 3],
) -> wgpu::TexelCopyTextureInfoBase<wgpu::Texture> {
    let origin = wgpu::Origin3d { x, y, z };
    wgpu::TexelCopyTextureInfoBase {
        texture: texture.clone(),
        mip_level,
        origin,
        aspect: wgpu::TextureAspect::All,
    }
}

/// One level of one image, to copy into and read from. With several slices it is 3D.
pub(super) fn plain_texture(
    device: &wgpu::Device,
    format: wgpu::TextureFormat,
    [width, height, depth]: [u32; 3],
) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: Some("blockfit source"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: depth },
        mip_level_count: 1,
        sample_count: 1,
        dimension: if depth > 1 { TextureDimension::D3 } else { TextureDimension::D2 },
        format,
        usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
        view_formats: &[],
    })
}

/// One level of one layer. A 3D texture has one layer, with all of its slices.
pub(super) fn view_of(texture: &wgpu::Texture, level: u32, layer: u32) -> wgpu::TextureView {
    let is_volume = texture.dimension() == TextureDimension::D3;
    texture.create_view(&wgpu::TextureViewDescriptor {
        label: Some("blockfit source"),
        dimension: Some(if is_volume {
            TextureViewDimension::D3
        } else {
            TextureViewDimension::D2
        }),
        usage: Some(TextureUsages::TEXTURE_BINDING),
        base_mip_level: level,
        mip_level_count: Some(1),
        base_array_layer: layer,
        array_layer_count: Some(1),
        ..Default::default()
    })
}
