//! Whole chains and cubes in one job, and encoded textures of every shape on the device.

use blockfit::{
    CompressedTexture, Edges, Format, JobCursor, JobSource, JobTarget, Mips, Quality, Settings,
    Shape,
    wgpu::{self, BufferUsages, TextureFormat, TextureUsages, util::DeviceExt},
};

use crate::{
    common::{cpu, noise, shaped_noise},
    rig::{RIG, descriptor},
};

fn chain() -> Settings {
    Settings::new(Format::Bc3).quality(Quality::Realtime).mips(Mips::Full)
}

fn assert_holds(texture: &wgpu::Texture, expected: &CompressedTexture) {
    let shape = expected.shape();
    for level in 0..shape.levels {
        let layers = 0..shape.images() * shape.level_size(level)[2];
        let found: Vec<u8> =
            layers.flat_map(|layer| RIG.read_blocks(texture, level, layer)).collect();
        assert!(found == expected.levels()[level as usize], "level {level} of {expected:?}");
    }
}

#[test]
fn a_render_target_gets_the_chain_that_memory_does() {
    let image = noise(100, 140, 1);
    let source = RIG.source(TextureFormat::Rgba8UnormSrgb, [100, 140, 1], 1, &image.levels()[0]);
    let swizzled = chain().swizzle("gbar".parse().unwrap()).edges(Edges::Wrap).alpha_coverage(200);
    for (settings, levels) in [(chain(), 8), (chain(), 3), (swizzled, 8)] {
        let expected = cpu().encode(&image, &settings.clone().mips(Mips::AtMost(levels))).unwrap();
        let target = RIG.target(Format::Bc3, [100, 140, 1], levels);
        let job = RIG.gpu.job(&source, &target, &settings).unwrap();
        // A second run must not see the counts of the first.
        for _ in 0..2 {
            RIG.run(&job);
            assert_holds(&target, &expected);
        }
    }
}

#[test]
fn a_cube_probe_is_one_job_whole_or_in_slices() {
    let cube = shaped_noise(Shape::new(72, 72).cube(true), 2);
    let source = RIG.source(TextureFormat::Rgba8Unorm, [72, 72, 6], 1, &cube.levels()[0]);
    let settings = chain().edges(Edges::Wrap);
    let (faces, expected) =
        (JobSource::texture(&source).cube(), cpu().encode(&cube, &settings).unwrap());
    let target = RIG.target(Format::Bc3, [72, 72, 6], 7);
    RIG.run(&RIG.gpu.job(faces, &target, &settings).unwrap());
    assert_holds(&target, &expected);

    let buffer = RIG.readable(expected.levels().concat().len());
    let (job, mut cursor) = (RIG.gpu.job(faces, &buffer, &settings).unwrap(), JobCursor::default());
    while !RIG.submit(|commands| job.record_slice(commands, &mut cursor, 1200)) {}
    assert!(RIG.read(&buffer) == expected.levels().concat());
}

/// The target is a buffer, so that this also runs on OpenGL, which cannot read blocks back.
#[test]
fn each_layer_keeps_its_own_alpha_coverage() {
    let mut faint = noise(20, 20, 3);
    faint.swizzle("rgb0".parse().unwrap());
    let array =
        blockfit::Texture::from_layers(vec![noise(20, 20, 4), faint, noise(20, 20, 5)]).unwrap();
    let source = RIG.source(TextureFormat::Rgba8Unorm, [20, 20, 3], 1, &array.levels()[0]);
    let settings = chain().alpha_coverage(180);
    let expected = cpu().encode(&array, &settings).unwrap().levels().concat();
    let target = RIG.readable(expected.len());
    RIG.run(&RIG.gpu.job(JobSource::texture(&source).layers(3), &target, &settings).unwrap());
    assert!(RIG.read(&target) == expected);
    RIG.gpu.check(TextureFormat::Rgba8Unorm, &settings).unwrap();
}

#[test]
fn a_chain_needs_a_target_that_fits_it() {
    let (source, large) = (RIG.upload(&noise(16, 16, 6)), RIG.target(Format::Bc3, [32, 32, 1], 3));
    let short = RIG.buffer(&[0; 256], BufferUsages::STORAGE);
    for (target, message) in [
        (JobTarget::texture(&large), "a job with mips needs them equal"),
        (JobTarget::texture(&large).origin([4, 4]), "takes no target origin"),
        (JobTarget::buffer(&short, 0, Some(64)), "row pitch"),
        (JobTarget::buffer(&short, 0, None), "has 256 bytes"),
    ] {
        let error = RIG.gpu.job(&source, target, &chain()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    RIG.gpu.job(&source, JobTarget::texture(&large).level(1), &chain()).unwrap();
}

#[test]
fn every_level_and_layer_uploads() {
    let padded = noise(9, 9, 7).padded(12, 12).unwrap();
    let shapes = [Shape::new(20, 8).layers(3), Shape::new(12, 12).cube(true).layers(2)];
    for source in shapes.map(|shape| shaped_noise(shape, 8)).into_iter().chain([padded]) {
        for &format in Format::BC {
            let settings = Settings::new(format).quality(Quality::Realtime).mips(Mips::Full);
            let compressed = cpu().encode(&source, &settings).unwrap();
            let shape = compressed.shape();
            let descriptor = descriptor(
                format.to_wgpu(compressed.color_space()).unwrap(),
                [shape.width, shape.height, shape.images()],
                shape.levels,
                TextureUsages::COPY_SRC,
            );
            let (order, data) =
                (wgpu::util::TextureDataOrder::MipMajor, compressed.levels().concat());
            let texture =
                RIG.device.create_texture_with_data(&RIG.queue, &descriptor, order, &data);
            assert_holds(&texture, &compressed);
        }
    }
}
