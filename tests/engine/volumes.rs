//! 3D textures as sources, compressed slice by slice.

use blockfit::{
    Edges, Format, JobCursor, JobSource, Lanes, Mips, Quality, Settings, Shape, SourceFormat,
    TexelFormat, Texture, internals,
    wgpu::{self, TextureFormat::*, TextureUsages},
};

use crate::{
    common::{cpu, image, random_light, reshaped, shaped_noise, texels},
    rig::{RIG, descriptor, from_memory, realtime},
};

fn chain() -> Settings {
    realtime().mips(Mips::Full)
}

#[test]
fn mips_halve_all_three_sides_by_every_rule() {
    let volume = shaped_noise(Shape::new(70, 37).depth(21), 1);
    let source = RIG.volume(Rgba8Unorm, &volume);
    // With a fixed lane count, a software driver runs the shaders that hardware gets.
    let wrapped = chain().edges(Edges::Wrap).lanes(Lanes::One);
    for settings in [chain(), wrapped, chain().alpha_coverage(200)] {
        RIG.assert_as_from_memory(&source, &volume, &settings, "a volume");
    }
    let expected = cpu().encode(&volume, &chain()).unwrap().levels().concat();
    let target = RIG.readable(expected.len());
    let (job, mut cursor) =
        (RIG.gpu.job(&source, &target, &chain()).unwrap(), JobCursor::default());
    while !RIG.submit(|commands| job.record_slice(commands, &mut cursor, 2000)) {}
    assert!(RIG.read(&target) == expected);
    RIG.gpu.check(SourceFormat::Volume(Rgba8Unorm), &chain()).unwrap();
}

#[test]
fn light_keeps_its_range() {
    let volume = reshaped(random_light(5, 9, 2), Shape::new(10, 8).depth(9));
    let settings = Settings::new(Format::Bc6h).quality(Quality::Realtime).mips(Mips::Full);
    RIG.assert_as_from_memory(&RIG.volume(Rgba32Float, &volume), &volume, &settings, "floats");
}

#[test]
fn any_level_and_box_of_a_volume() {
    let top = shaped_noise(Shape::new(24, 20).depth(12), 3);
    let whole = internals::mip_chain(&cpu(), &top, &realtime()).unwrap();
    let level = vec![whole.levels()[1].clone()];
    let level = Texture::new(Shape::new(12, 10).depth(6), TexelFormat::Rgba8, level).unwrap();
    let texture = RIG.volume(Rgba8Unorm, &whole);
    let source = JobSource::texture(&texture).level(1);
    RIG.assert_as_from_memory(source, &level, &realtime(), "level 1");
    let inside =
        |x, row| texels(&level)[(((2 + row / 5) * 10 + 4 + row % 5) * 12 + 3 + x) as usize];
    let part = reshaped(image(7, 15, inside), Shape::new(7, 5).depth(3));
    let source = source.layer(2).layers(3).rectangle([3, 4], [7, 5]);
    RIG.assert_as_from_memory(source, &part, &realtime(), "a box");
}

#[test]
fn slices_go_to_a_3d_texture_or_to_layers() {
    let volume = shaped_noise(Shape::new(16, 8).depth(5), 4);
    let source = RIG.volume(Rgba8Unorm, &volume);
    let slices = |texture, level, count| -> Vec<u8> {
        (0..count).flat_map(|slice| RIG.read_blocks(texture, level, slice)).collect()
    };
    let array = RIG.target(Format::Bc1a, [16, 8, 5], 2);
    RIG.run(&RIG.gpu.job(&source, &array, &realtime()).unwrap());
    assert_eq!(slices(&array, 0, 5), from_memory(&volume, &realtime()));
    let error = RIG.gpu.job(&source, &array, &chain()).unwrap_err().to_string();
    assert!(error.contains("a D3 texture with 5 slices"), "{error}");

    let target = RIG.device.create_texture(&wgpu::TextureDescriptor {
        dimension: wgpu::TextureDimension::D3,
        ..descriptor(Bc1RgbaUnorm, [16, 8, 5], 5, TextureUsages::COPY_DST | TextureUsages::COPY_SRC)
    });
    RIG.run(&RIG.gpu.job(&source, &target, &chain()).unwrap());
    let expected = cpu().encode(&volume, &chain()).unwrap();
    for (level, blocks) in (0..).zip(expected.levels()) {
        assert_eq!(&slices(&target, level, expected.shape().level_size(level)[2]), blocks);
    }
}

#[test]
fn wrong_parts_of_a_volume() {
    let texture = RIG.volume(Rgba8Unorm, &shaped_noise(Shape::new(8, 8).depth(6), 5));
    let (source, target) = (JobSource::texture(&texture), RIG.readable(160));
    for (source, expected) in [
        (source.cube(), "a cube cannot be used with a 3D source texture"),
        (source.layer(6), "the source layer is 6, but must be from 0 to 5"),
        (source.layer(2).layers(5), "layer count is 5, but must be from 1 to 4"),
        (source, "has 160 bytes, but its rows need 192"),
    ] {
        let error = RIG.gpu.job(source, &target, &realtime()).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}
