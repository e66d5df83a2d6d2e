//! A wrong job is a typed error that says what to change, and never wgpu's.

use blockfit::{
    ColorSpace, Error, Format, GpuError, Job, JobError, JobSource, JobTarget, Mips,
    wgpu::{self, BufferUsages, TextureFormat, TextureUsages},
};

use crate::{
    common::noise,
    rig::{RIG, Rig, descriptor, realtime},
};

#[track_caller]
fn refused(result: Result<Job, Error>, expected: &str) {
    let error = result.unwrap_err();
    assert!(matches!(error, Error::Job(_) | Error::OutOfRange { .. }), "{error:?}");
    assert!(error.to_string().contains(expected), "{error}");
}

#[test]
fn wrong_sources() {
    let target = RIG.target(Format::Bc1, [16, 16, 1], 1);
    let job = |source: JobSource| RIG.gpu.job(source, &target, &realtime());
    let plain =
        descriptor(TextureFormat::Rgba8Unorm, [16, 16, 1], 1, TextureUsages::TEXTURE_BINDING);
    let with = |descriptor| job((&RIG.device.create_texture(&descriptor)).into());
    let drawn = TextureUsages::RENDER_ATTACHMENT;
    refused(
        with(wgpu::TextureDescriptor { usage: drawn, ..plain }),
        "create it with TextureUsages::TEXTURE_BINDING",
    );
    refused(
        with(wgpu::TextureDescriptor { format: TextureFormat::Rgba8Uint, ..plain }),
        "is Rgba8Uint; use one of",
    );
    refused(
        with(wgpu::TextureDescriptor { format: TextureFormat::Depth32Float, ..plain }),
        "is Depth32Float",
    );
    refused(
        with(wgpu::TextureDescriptor { sample_count: 4, usage: plain.usage | drawn, ..plain }),
        "resolve target",
    );
    refused(
        with(wgpu::TextureDescriptor {
            dimension: wgpu::TextureDimension::D1,
            size: wgpu::Extent3d { height: 1, ..plain.size },
            ..plain
        }),
        "use a D2 texture",
    );

    let texture = RIG.device.create_texture(&plain);
    let source = JobSource::texture(&texture);
    refused(job(source.level(40)), "the source level is 40, but must be 0");
    refused(job(source.layer(1)), "the source layer is 1");
    refused(
        job(source.rectangle([8, 0], [12, 4])),
        "12×4 at (8, 0) is empty or not inside the level's 16×16",
    );
    refused(job(source.rectangle([0, 0], [0, 4])), "is empty");
    refused(job(source.rectangle([u32::MAX, 0], [u32::MAX, 4])), "not inside");

    let buffer = RIG.buffer(&[0; 1024], BufferUsages::STORAGE);
    refused(job(JobSource::buffer(&RIG.readable(1024), 0, 64, [16, 16])), "BufferUsages::STORAGE");
    refused(
        job(JobSource::buffer(&buffer, 4, 64, [16, 16])),
        "has 1024 bytes, but its rows need 1028",
    );
    refused(job(JobSource::buffer(&buffer, u64::MAX - 3, 64, [16, 16])), "has 1024 bytes");
    refused(
        job(JobSource::buffer(&buffer, 0, 60, [16, 16])),
        "row pitch is 60, but must be at least 64",
    );
    refused(job(JobSource::buffer(&buffer, 0, 66, [16, 15])), "must be a multiple of 4");
    refused(job(JobSource::buffer(&buffer, 0, 64, [16, 0])), "the height is 0");
    let same = RIG.gpu.job(
        JobSource::buffer(&buffer, 0, 16, [4, 4]),
        JobTarget::buffer(&buffer, 512, None),
        &realtime(),
    );
    assert!(matches!(same, Err(Error::Job(JobError::SameBuffer))));
}

#[test]
fn wrong_targets() {
    let source = RIG.upload(&noise(16, 16, 1));
    let job = |target: JobTarget| RIG.gpu.job(&source, target, &realtime());
    let bc1 = Format::Bc1.to_wgpu(ColorSpace::Srgb).unwrap();
    let with = |format, usage| {
        job((&RIG.device.create_texture(&descriptor(format, [16, 16, 1], 1, usage))).into())
    };
    refused(with(bc1, TextureUsages::TEXTURE_BINDING), "create it with TextureUsages::COPY_DST");
    refused(
        with(TextureFormat::Bc7RgbaUnorm, TextureUsages::COPY_DST),
        "create it as Bc1RgbaUnormSrgb",
    );

    let texture = RIG.target(Format::Bc1, [32, 32, 1], 3);
    let target = JobTarget::texture(&texture);
    refused(job(target), "the source is 16×16 but the target level is 32×32");
    refused(job(target.level(3)), "the target level is 3, but must be from 0 to 2");
    refused(job(target.level(1).layer(1)), "the target layer is 1");
    refused(job(target.origin([2, 0])), "the target's x is 2, but must be a multiple of 4");
    refused(job(target.origin([0, 20])), "the target rectangle of 16×16 at (0, 20)");
    refused(job(target.origin([u32::MAX - 3, 0])), "not inside");

    refused(job((&RIG.readable(120)).into()), "has 120 bytes, but its rows need 128");
    refused(job(JobTarget::buffer(&RIG.readable(1024), 0, Some(256))), "BufferUsages::STORAGE");
    refused(job((&RIG.buffer(&[0; 128], BufferUsages::UNIFORM)).into()), "BufferUsages::STORAGE");
    refused(job(JobTarget::buffer(&RIG.readable(1024), 2, None)), "the buffer offset is 2");
    refused(
        job(JobTarget::buffer(&RIG.readable(1024), 0, None).origin([4, 0])),
        "must be at least 40",
    );
}

#[test]
fn wrong_targets_for_several_images() {
    let source = RIG.source(TextureFormat::Rgba8Unorm, [16, 16, 2], 1, &[0; 2048]);
    let layers = JobSource::texture(&source).layers(2);
    let texture = RIG.target(Format::Bc1, [16, 16, 2], 1);
    let too_deep = JobTarget::texture(&texture).level(40);
    refused(RIG.gpu.job(layers, too_deep, &realtime()), "the target level is 40");

    let chain = realtime().mips(Mips::Full);
    refused(RIG.gpu.job(layers, &RIG.readable(8), &chain), "has 8 bytes, but its rows need 368");
}

#[test]
fn a_destroyed_source_is_an_error() {
    let source = RIG.upload(&noise(16, 16, 2));
    source.destroy();
    let result = RIG.gpu.job(&source, &RIG.readable(128), &realtime());
    assert!(matches!(result, Err(Error::Gpu(GpuError::Device { .. }))), "{result:?}");
}

#[test]
fn a_device_without_compute_is_an_error() {
    let rig = Rig::new(wgpu::Limits::downlevel_webgl2_defaults(), wgpu::Features::empty());
    let result = rig.gpu.job(&rig.upload(&noise(16, 16, 3)), &rig.readable(128), &realtime());
    assert!(matches!(result, Err(Error::Gpu(GpuError::Limit { .. }))), "{result:?}");
}
