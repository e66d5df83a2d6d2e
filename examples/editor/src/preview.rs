//! Puts the first image of a source and of its blocks on the device, level by level.

use std::error::Error;

use blockfit::{ColorSpace, CompressedTexture, Format, Settings, Shape, TexelFormat, Texture};
use wgpu::util::DeviceExt;

use crate::canvas::Canvas;

pub struct Preview {
    pub levels: Vec<Level>,
    /// The result's format, if there is a result.
    pub format: Option<Format>,
    /// Whether the device samples the blocks themselves, and not what blockfit decodes them to.
    pub samples_blocks: bool,
}

pub struct Level {
    pub size: [u32; 2],
    pub source_is_bytes: bool,
    pub textures: wgpu::BindGroup,
}

impl Preview {
    pub fn of_source(canvas: &Canvas, source: &Texture) -> Result<Self, Box<dyn Error>> {
        let top = first_image(source, 0)?;
        let view = upload_texels(canvas, &top)?;
        let levels = vec![Level::new(canvas, &top, [&view, &view])];
        Ok(Self { levels, format: None, samples_blocks: false })
    }

    pub fn of_result(
        canvas: &Canvas,
        source: &Texture,
        settings: &Settings,
        compressed: &CompressedTexture,
    ) -> Result<Self, Box<dyn Error>> {
        let (format, shape) = (compressed.format(), compressed.shape());
        // A linear view gives the stored values, which are what the screen and PSNR take.
        let native = format.to_wgpu(ColorSpace::Linear);
        let native = native.filter(|it| canvas.device.features().contains(it.required_features()));
        let (mut levels, mut texels) = (Vec::new(), first_image(source, 0)?);
        for level in 0..shape.levels {
            let size @ [width, height, _] = shape.level_size(level);
            if level >= source.shape().levels {
                texels = texels.resized(width, height, settings)?;
            } else if level > 0 {
                texels = first_image(source, level)?;
            }
            let result = match native {
                Some(native) => {
                    // wgpu takes whole blocks only.
                    let ([across, down, _], block) = (format.blocks(size), format.block_size());
                    let whole = [across * block[0], down * block[1]];
                    upload(canvas, native, whole, compressed.image(level, 0)?)?
                }
                None => {
                    let floats = compressed.decode_image_as(level, 0, TexelFormat::Rgba32Float)?;
                    upload_texels(canvas, &floats)?
                }
            };
            levels.push(Level::new(canvas, &texels, [&upload_texels(canvas, &texels)?, &result]));
        }
        Ok(Self { levels, format: Some(format), samples_blocks: native.is_some() })
    }
}

impl Level {
    fn new(canvas: &Canvas, source: &Texture, views: [&wgpu::TextureView; 2]) -> Self {
        Self {
            size: [source.shape().width, source.shape().height],
            source_is_bytes: source.texel_format() == TexelFormat::Rgba8,
            textures: canvas.bind(views),
        }
    }
}

/// The first layer, face or slice of a level.
fn first_image(texture: &Texture, level: u32) -> Result<Texture, blockfit::Error> {
    let [width, height, _] = texture.shape().level_size(level);
    let bytes = texture.texel_format().bytes_for([width, height, 1]) as usize;
    let texels = texture.image(level, 0)?[..bytes].to_vec();
    Texture::new(Shape::new(width, height), texture.texel_format(), vec![texels])
}

fn upload_texels(canvas: &Canvas, image: &Texture) -> Result<wgpu::TextureView, String> {
    let format = match image.texel_format() {
        TexelFormat::Rgba8 => wgpu::TextureFormat::Rgba8Unorm,
        _ => wgpu::TextureFormat::Rgba32Float,
    };
    upload(canvas, format, [image.shape().width, image.shape().height], &image.levels()[0])
}

fn upload(
    canvas: &Canvas,
    format: wgpu::TextureFormat,
    [width, height]: [u32; 2],
    data: &[u8],
) -> Result<wgpu::TextureView, String> {
    let most = canvas.device.limits().max_texture_dimension_2d;
    if width.max(height) > most {
        return Err(format!("{width}×{height} is more than the {most} a side that this GPU shows"));
    }
    let descriptor = wgpu::TextureDescriptor {
        label: Some("preview"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
    let (Canvas { device, queue, .. }, order) = (canvas, Default::default());
    let texture = device.create_texture_with_data(queue, &descriptor, order, data);
    Ok(texture.create_view(&Default::default()))
}
