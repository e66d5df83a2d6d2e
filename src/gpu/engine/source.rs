//! What a job reads.

use wgpu::{TextureFormat, TextureUsages};

use super::{check_rectangle, require, rows::Rows};
use crate::{
    Error, JobError, Shape,
    gpu::{Context, SourceKind},
};

const TEXTURE_FORMATS: &[TextureFormat] = &[
    TextureFormat::Rgba8Unorm,
    TextureFormat::Rgba8UnormSrgb,
    TextureFormat::Bgra8Unorm,
    TextureFormat::Bgra8UnormSrgb,
    TextureFormat::R8Unorm,
    TextureFormat::Rg8Unorm,
    TextureFormat::Rgb10a2Unorm,
    TextureFormat::Rg11b10Ufloat,
    TextureFormat::Rgba16Float,
    TextureFormat::Rgba32Float,
];

/// The kind of source that a pipeline is built for. A [`wgpu::TextureFormat`] converts into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SourceFormat {
    /// A texture of this format.
    Texture(TextureFormat),
    /// A storage buffer of RGBA8 rows.
    Buffer,
}

impl From<TextureFormat> for SourceFormat {
    fn from(format: TextureFormat) -> Self {
        Self::Texture(format)
    }
}

impl SourceFormat {
    pub(super) fn kind(self) -> Result<SourceKind, JobError> {
        use TextureFormat::{Rg11b10Ufloat, Rgba16Float, Rgba32Float};
        match self {
            Self::Buffer => Ok(SourceKind::Buffer),
            Self::Texture(given) if !TEXTURE_FORMATS.contains(&given) => {
                Err(JobError::SourceFormat { given, supported: TEXTURE_FORMATS })
            }
            Self::Texture(Rg11b10Ufloat | Rgba16Float | Rgba32Float) => Ok(SourceKind::Float),
            Self::Texture(format) if format.is_srgb() => Ok(SourceKind::Srgb),
            Self::Texture(_) => Ok(SourceKind::Unorm),
        }
    }
}

/// The texels that a [`Job`](crate::Job) reads. A `&wgpu::Texture` converts into one.
///
/// Stored values are compressed as they are: sRGB bytes stay sRGB, and floats are clamped to 0…1
/// and rounded. For an HDR format, sRGB textures and buffers are taken to linear light, and floats
/// keep their range. Channels that the texture lacks read as 0, and alpha as 1.
#[derive(Clone, Copy, Debug)]
pub struct JobSource<'a> {
    resource: Resource<'a>,
    level: u32,
    layer: u32,
    layers: u32,
    cube: bool,
    rectangle: Option<([u32; 2], [u32; 2])>,
    /// Whether a buffer holds half floats.
    halves: bool,
}

#[derive(Clone, Copy, Debug)]
enum Resource<'a> {
    Texture(&'a wgpu::Texture),
    Buffer { buffer: &'a wgpu::Buffer, offset: u64, row_pitch: u32, size: [u32; 2] },
}

impl<'a> From<&'a wgpu::Texture> for JobSource<'a> {
    fn from(texture: &'a wgpu::Texture) -> Self {
        Self::texture(texture)
    }
}

/// A source that has passed its checks.
pub(super) struct Reader {
    pub kind: SourceKind,
    pub size: [u32; 2],
    pub texels: Texels,
    pub first_copy: Option<LayerCopy>,
}

pub(super) enum Texels {
    Texture { view: wgpu::TextureView, origin: [u32; 2] },
    Buffer(Rows),
}

/// OpenGL cannot bind one layer as a 2D texture, so there a job first copies its rectangle out.
#[derive(Debug)]
pub(super) struct LayerCopy {
    from: wgpu::TexelCopyTextureInfoBase<wgpu::Texture>,
    to: wgpu::Texture,
}

impl<'a> JobSource<'a> {
    /// All of level 0 and layer 0 of a 2D texture with `TEXTURE_BINDING` usage.
    ///
    /// Its format is `Rgba8Unorm` or `Bgra8Unorm` or their sRGB forms, `R8Unorm`, `Rg8Unorm`,
    /// `Rgb10a2Unorm`, `Rg11b10Ufloat`, `Rgba16Float` or `Rgba32Float`. On OpenGL, a texture with
    /// layers also needs `COPY_SRC`, and cannot be a cube.
    pub fn texture(texture: &'a wgpu::Texture) -> Self {
        Self::of(Resource::Texture(texture))
    }

    /// An RGBA8 image of `size` texels in a buffer with `STORAGE` usage. Its rows start at byte
    /// `offset` and lie `row_pitch` bytes apart; both are multiples of 4.
    pub fn buffer(buffer: &'a wgpu::Buffer, offset: u64, row_pitch: u32, size: [u32; 2]) -> Self {
        Self::of(Resource::Buffer { buffer, offset, row_pitch, size })
    }

    fn of(resource: Resource<'a>) -> Self {
        Self {
            resource,
            level: 0,
            layer: 0,
            layers: 1,
            cube: false,
            rectangle: None,
            halves: false,
        }
    }

    /// Reads this mip level of a texture.
    #[must_use]
    pub fn level(self, level: u32) -> Self {
        Self { level, ..self }
    }

    /// Reads this array layer or cube face of a texture.
    #[must_use]
    pub fn layer(self, layer: u32) -> Self {
        Self { layer, ..self }
    }

    /// Reads this many layers, from [`layer`](Self::layer) on. They go to as many of the target.
    #[must_use]
    pub fn layers(self, layers: u32) -> Self {
        Self { layers, cube: false, ..self }
    }

    /// Reads the six faces of a cube, from [`layer`](Self::layer) on. Their mips never wrap.
    #[must_use]
    pub fn cube(self) -> Self {
        Self { layers: 6, cube: true, ..self }
    }

    /// Reads only this rectangle of the level, in texels. If it ends inside a block, its own last
    /// row and column repeat.
    #[must_use]
    pub fn rectangle(self, origin: [u32; 2], size: [u32; 2]) -> Self {
        Self { rectangle: Some((origin, size)), ..self }
    }

    pub(super) fn is_cube(&self) -> bool {
        self.cube
    }

    /// At least one source, each of one layer.
    pub(super) fn each_layer(self) -> Result<Vec<Self>, Error> {
        Error::check_range("source's layer count", self.layers, 1, Shape::MAX_LAYERS * 6)?;
        Ok((0..self.layers).map(|n| self.layer(self.layer.saturating_add(n))).collect())
    }

    /// A whole mip level that a job has made.
    pub(super) fn made_level(
        buffer: &'a wgpu::Buffer,
        size: [u32; 2],
        format: crate::Format,
    ) -> Self {
        let words = format.texel_words() as u32;
        Self { halves: format.is_hdr(), ..Self::buffer(buffer, 0, size[0] * 4 * words, size) }
    }

    pub(super) fn open(self, context: &Context) -> Result<Reader, Error> {
        match self.resource {
            Resource::Texture(texture) => self.open_texture(context, texture),
            Resource::Buffer { buffer, offset, row_pitch, size: whole } => {
                require(
                    buffer.usage().contains(wgpu::BufferUsages::STORAGE),
                    "source buffer",
                    "BufferUsages::STORAGE",
                )?;
                Shape::new(whole[0], whole[1]).validate()?;
                let (origin, size) = self.region(1, 1, |_| whole)?;
                let mut rows =
                    Rows { buffer: buffer.clone(), offset, pitch: row_pitch, length: whole[0] * 4 };
                rows.check("source buffer", whole[1])?;
                rows.offset +=
                    u64::from(origin[1]) * u64::from(row_pitch) + u64::from(origin[0]) * 4;
                rows.length = (size[0] * 4) << u32::from(self.halves);
                Ok(Reader {
                    kind: SourceKind::of_memory(self.halves),
                    size,
                    texels: Texels::Buffer(rows),
                    first_copy: None,
                })
            }
        }
    }

    /// The origin and size of the rectangle, once the level and layer are known to exist.
    fn region(
        &self,
        levels: u32,
        layers: u32,
        level_size: impl Fn(u32) -> [u32; 2],
    ) -> Result<([u32; 2], [u32; 2]), Error> {
        Error::check_range("source level", self.level, 0, levels - 1)?;
        Error::check_range("source layer", self.layer, 0, layers - 1)?;
        let level_size = level_size(self.level);
        let (origin, size) = self.rectangle.unwrap_or(([0, 0], level_size));
        check_rectangle("source", origin, size, level_size)?;
        Ok((origin, size))
    }

    fn open_texture(self, context: &Context, texture: &wgpu::Texture) -> Result<Reader, Error> {
        let kind = SourceFormat::Texture(texture.format()).kind()?;
        if texture.sample_count() != 1 {
            return Err(JobError::Multisampled { samples: texture.sample_count() }.into());
        }
        if texture.dimension() != wgpu::TextureDimension::D2 {
            return Err(JobError::SourceDimension { given: texture.dimension() }.into());
        }
        let has = |usage| texture.usage().contains(usage);
        require(
            has(TextureUsages::TEXTURE_BINDING),
            "source texture",
            "TextureUsages::TEXTURE_BINDING",
        )?;
        let level_size =
            |level: u32| [texture.width(), texture.height()].map(|side| (side >> level).max(1));
        let (origin, size) =
            self.region(texture.mip_level_count(), texture.depth_or_array_layers(), level_size)?;

        if context.info.backend == wgpu::Backend::Gl && texture.depth_or_array_layers() > 1 {
            // This is how wgpu decides that a texture is a cube.
            if texture.width() == texture.height()
                && texture.depth_or_array_layers().is_multiple_of(6)
            {
                return Err(JobError::CubeOnOpenGl.into());
            }
            require(
                has(TextureUsages::COPY_SRC),
                "layered source texture",
                "TextureUsages::COPY_SRC on OpenGL",
            )?;
            let to = plain_texture(&context.device, texture.format(), size);
            let texels = Texels::Texture { view: view_of(&to, 0, 0), origin: [0, 0] };
            let from = image_at(texture, self.level, [origin[0], origin[1], self.layer]);
            return Ok(Reader { kind, size, texels, first_copy: Some(LayerCopy { from, to }) });
        }
        let texels = Texels::Texture { view: view_of(texture, self.level, self.layer), origin };
        Ok(Reader { kind, size, texels, first_copy: None })
    }
}

impl LayerCopy {
    pub(super) fn record(&self, commands: &mut wgpu::CommandEncoder) {
        let wgpu::TexelCopyTextureInfoBase { ref texture, mip_level, origin, aspect } = self.from;
        let from = wgpu::TexelCopyTextureInfo { texture, mip_level, origin, aspect };
        commands.copy_texture_to_texture(from, self.to.as_image_copy(), self.to.size());
    }
}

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

/// One level and one layer, to copy into and read from.
pub(super) fn plain_texture(
    device: &wgpu::Device,
    format: TextureFormat,
    [width, height]: [u32; 2],
) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: Some("blockfit source"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
        view_formats: &[],
    })
}

fn view_of(texture: &wgpu::Texture, level: u32, layer: u32) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor {
        label: Some("blockfit source"),
        dimension: Some(wgpu::TextureViewDimension::D2),
        usage: Some(TextureUsages::TEXTURE_BINDING),
        base_mip_level: level,
        mip_level_count: Some(1),
        base_array_layer: layer,
        array_layer_count: Some(1),
        ..Default::default()
    })
}
