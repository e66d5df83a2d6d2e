//! ASTC jobs. Their pipelines are slow to compile, so a few formats stand for all.

use blockfit::{
    Format, JobCursor, JobSource, JobTarget, Mips, Quality, Settings, Shape,
    wgpu::{BufferUsages, Features, TextureFormat::*},
};

use crate::{
    common::{cpu, random_blocks, random_light_and_alpha, reshaped, shaped_noise, texels},
    rig::{RIG, from_memory},
    sampling::sample_after,
};

fn realtime(name: &str) -> Settings {
    Settings::new(name.parse().unwrap()).quality(Quality::Realtime)
}

#[test]
fn a_cube_and_its_mips_into_a_buffer_whole_or_in_slices() {
    let cube = shaped_noise(Shape::new(47, 47).cube(true), 1);
    let source = RIG.source(Rgba8UnormSrgb, [47, 47, 6], 1, &cube.levels()[0]);
    let (faces, settings) =
        (JobSource::texture(&source).cube(), realtime("astc-10x5").mips(Mips::Full));
    RIG.assert_as_from_memory(faces, &cube, &settings, "a cube");

    let expected = cpu().encode(&cube, &settings).unwrap().levels().concat();
    let target = RIG.readable(expected.len());
    let (job, mut cursor) = (RIG.gpu.job(faces, &target, &settings).unwrap(), JobCursor::default());
    while !RIG.submit(|commands| job.record_slice(commands, &mut cursor, 0)) {}
    assert!(RIG.read(&target) == expected);
    RIG.gpu.check(Rgba8UnormSrgb, &settings).unwrap();
}

#[test]
fn an_origin_starts_a_block_of_the_footprint() {
    let (picture, settings) = (random_blocks(4, 2, 2), realtime("astc-10x5"));
    let source = RIG.source(Rgba8UnormSrgb, [16, 8, 1], 1, &picture.levels()[0]);
    let buffer = RIG.buffer(&[0; 3 * 48], BufferUsages::STORAGE | BufferUsages::COPY_SRC);
    let at = |origin| {
        RIG.gpu.job(&source, JobTarget::buffer(&buffer, 0, Some(48)).origin(origin), &settings)
    };
    let error = at([10, 4]).unwrap_err().to_string();
    assert!(error.contains("the target's y is 4, but must be a multiple of 5"), "{error}");
    RIG.run(&at([10, 5]).unwrap());
    let blocks = from_memory(&picture, &settings);
    assert_eq!(RIG.read(&buffer), [&[0; 64], &blocks[..32], &[0; 16], &blocks[32..]].concat());
}

/// Lavapipe has no ASTC textures, so `scripts/test` also runs this on OpenGL, which can sample them
/// but not read them back. SwiftShader can only read them back.
#[test]
fn into_a_texture_where_the_device_has_the_feature() {
    let picture = random_blocks(39, 16, 3);
    let source = RIG.source(Rgba8UnormSrgb, [156, 64, 1], 1, &picture.levels()[0]);
    let settings = realtime("astc-10x5").color_space(blockfit::ColorSpace::Linear);
    if !RIG.device.features().contains(Features::TEXTURE_COMPRESSION_ASTC) {
        let error = RIG.gpu.job(&source, &RIG.target(Format::Bc7, [156, 64, 1], 1), &settings);
        let error = error.unwrap_err().to_string();
        return assert!(error.contains("B10x5") && error.contains("use a buffer"), "{error}");
    }
    let target = RIG.target(settings.format, [160, 65, 1], 1);
    let job = RIG.gpu.job(&source, &target, &settings).unwrap();
    let expected = cpu().encode(&picture, &settings).unwrap();
    if !RIG.is_gl() {
        RIG.run(&job);
        return assert!(RIG.read_blocks(&target, 0, 0) == expected.levels()[0]);
    }
    let decoded = expected.decode();
    for (at, theirs) in sample_after(&job, &target).into_iter().enumerate() {
        let ours = texels(&decoded)[at / 64 * 156 + at % 64];
        let near = |c: usize| (theirs[c] * 255.0 - f32::from(ours[c])).abs() <= 1.01;
        assert!((0..4).all(near), "texel {at}: {theirs:?} against {ours:?}");
    }
    let part = JobSource::texture(&source).rectangle([0, 0], [70, 64]);
    let error = RIG.gpu.job(part, JobTarget::texture(&target).origin([0, 0]), &settings);
    let error = error.unwrap_err().to_string();
    assert!(error.contains("multiples of 160 texels, and this image is 70 wide"), "{error}");
}

#[test]
fn hdr_layers_keep_their_alpha_from_floats_and_from_bytes() {
    let (shape, settings) =
        (Shape::new(28, 22).layers(2), realtime("astc-12x10-hdr").mips(Mips::Full));
    let floats = reshaped(random_light_and_alpha(7, 11, 4), shape);
    for (format, array) in [(Rgba32Float, floats), (Rgba8UnormSrgb, shaped_noise(shape, 5))] {
        let source = RIG.source(format, [28, 22, 2], 1, &array.levels()[0]);
        let layers = JobSource::texture(&source).layers(2);
        RIG.assert_as_from_memory(layers, &array, &settings, &format!("{format:?}"));
    }
}

#[test]
fn a_3d_footprint_takes_a_volume_of_any_depth() {
    let settings = realtime("astc-4x4x3").mips(Mips::Full);
    for shape in [Shape::new(21, 38).depth(14), Shape::new(3, 2).depth(37), Shape::new(9, 5)] {
        let volume = shaped_noise(shape, 6);
        RIG.assert_as_from_memory(
            &RIG.volume(Rgba8Unorm, &volume),
            &volume,
            &settings,
            &shape.to_string(),
        );
    }
    RIG.gpu.check(blockfit::SourceFormat::Volume(Rgba8Unorm), &settings).unwrap();
}

#[test]
fn a_3d_footprint_needs_a_volume_and_a_buffer() {
    let (picture, settings) = (random_blocks(2, 2, 7), realtime("astc-4x4x3"));
    let (rows, target) = (RIG.buffer(&[0; 256], BufferUsages::STORAGE), RIG.readable(64));
    for error in [
        RIG.gpu.job(&RIG.upload(&picture), &target, &settings).unwrap_err(),
        RIG.gpu.job(JobSource::buffer(&rows, 0, 32, [8, 8]), &target, &settings).unwrap_err(),
        RIG.gpu.prepare(Rgba8Unorm, &settings).unwrap_err(),
    ] {
        assert!(
            error.to_string().contains("astc-4x4x3 has 3D blocks, so its source must be a 3D"),
            "{error}"
        );
    }
    let texture = RIG.target(Format::Bc7, [8, 8, 1], 1);
    let error = RIG.gpu.job(&RIG.volume(Rgba8Unorm, &picture), &texture, &settings).unwrap_err();
    assert!(error.to_string().contains("wgpu has no such format, so use a buffer"), "{error}");
}
