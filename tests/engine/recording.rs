//! Jobs in a frame: into textures, side by side, again and again, and a slice at a time.

use blockfit::{
    Format, Job, JobCursor, JobSource, JobTarget, Settings,
    wgpu::{self, BufferUsages},
};

use crate::{
    common::{image, noise, texels},
    rig::{RIG, Rig, from_memory, realtime},
};

#[test]
fn into_any_level_and_layer_of_a_texture() {
    let target = RIG.target(Format::Bc1a, [20, 24, 6], 5);
    for (level, layer) in [(0, 0), (1, 5), (2, 3), (4, 1)] {
        let source = noise(20 >> level, 24 >> level, level.into());
        let place = JobTarget::texture(&target).level(level).layer(layer);
        RIG.run(&RIG.gpu.job(&RIG.upload(&source), place, &realtime()).unwrap());
        assert_eq!(RIG.read_blocks(&target, level, layer), from_memory(&source, &realtime()));
    }
}

#[test]
fn many_jobs_fill_an_atlas_without_disturbing_each_other() {
    let source = noise(64, 64, 1);
    let texture = RIG.upload(&source);
    // Each page comes from the opposite corner, and has a threshold of its own.
    let page = |n: u32| {
        (
            [n % 4 * 16, n / 4 * 16],
            [48 - n % 4 * 16, 48 - n / 4 * 16],
            realtime().alpha_threshold(n as u8 * 16),
        )
    };
    let mut expected = vec![0; 16 * 16 * 8];
    for (from, to, settings) in (0..15).map(page) {
        let cut =
            image(16, 16, |x, y| texels(&source)[((from[1] + y) * 64 + from[0] + x) as usize]);
        for (row, blocks) in (0..).zip(from_memory(&cut, &settings).chunks(32)) {
            expected[((to[1] / 4 + row) * 128 + to[0] * 2) as usize..][..32]
                .copy_from_slice(blocks);
        }
    }
    for one_pass in [false, true] {
        let atlas = RIG.target(Format::Bc1a, [64, 64, 1], 1);
        let job = |(from, to, settings)| {
            let source = JobSource::texture(&texture).rectangle(from, [16, 16]);
            RIG.gpu.job(source, JobTarget::texture(&atlas).origin(to), &settings).unwrap()
        };
        let jobs: Vec<Job> = (0..15).map(page).map(job).collect();
        RIG.submit(|commands| match one_pass {
            true => Job::record_all(&jobs, commands),
            false => jobs.iter().for_each(|job| job.record(commands)),
        });
        assert_eq!(RIG.read_blocks(&atlas, 0, 0), expected);
    }
}

#[test]
fn each_recording_reads_the_source_as_it_is_then() {
    let (source, target) =
        (RIG.upload(&noise(16, 16, 2)), RIG.target(Format::Bc1a, [16, 16, 1], 1));
    let job = RIG.gpu.job(&source, &target, &realtime()).unwrap();
    for frame in 3..6 {
        let picture = noise(16, 16, frame);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(64), ..Default::default() };
        RIG.queue.write_texture(
            source.as_image_copy(),
            &picture.levels()[0],
            layout,
            source.size(),
        );
        RIG.run(&job);
        assert_eq!(RIG.read_blocks(&target, 0, 0), from_memory(&picture, &realtime()));
    }
}

#[test]
fn slices_keep_to_the_budget_and_add_up_to_the_whole() {
    let picture = noise(40, 148, 6);
    for &format in Format::BC {
        let settings = Settings::new(format).quality(blockfit::Quality::Realtime);
        let expected = from_memory(&picture, &settings);
        // A step is 32 rows of 40 texels.
        for (budget, ends) in
            [(0, &[32, 64, 96, 128, 148][..]), (3000, &[64, 128, 148]), (u64::MAX, &[148])]
        {
            let target = RIG.target(format, [40, 148, 1], 1);
            // Bytes in memory are sRGB to an HDR format.
            let source = RIG.source(
                wgpu::TextureFormat::Rgba8UnormSrgb,
                [40, 148, 1],
                1,
                &picture.levels()[0],
            );
            let job = RIG.gpu.job(&source, &target, &settings).unwrap();
            let mut cursor = JobCursor::default();
            for &end in ends {
                assert_eq!(
                    RIG.submit(|commands| job.record_slice(commands, &mut cursor, budget)),
                    end == 148
                );
                let (found, done) = (RIG.read_blocks(&target, 0, 0), expected.len() * end / 148);
                assert!(
                    found[..done] == expected[..done]
                        && found[done..].iter().all(|&byte| byte == 0),
                    "{format} to row {end}"
                );
            }
            assert_eq!(cursor, JobCursor::default());
        }
    }
}

#[test]
fn timestamps_bracket_the_pass() {
    let rig = Rig::new(wgpu::Limits::default(), wgpu::Features::TIMESTAMP_QUERY);
    let query_set = rig.device.create_query_set(&wgpu::QuerySetDescriptor {
        label: None,
        ty: wgpu::QueryType::Timestamp,
        count: 2,
    });
    let times = rig.buffer(&[0; 16], BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC);
    let mut job =
        rig.gpu.job(&rig.upload(&noise(256, 256, 7)), &rig.readable(32768), &realtime()).unwrap();
    job.set_label("minimap");
    job.set_timestamp_writes(Some(wgpu::ComputePassTimestampWrites {
        query_set: &query_set,
        beginning_of_pass_write_index: Some(0),
        end_of_pass_write_index: Some(1),
    }));
    rig.submit(|commands| {
        job.record(commands);
        commands.resolve_query_set(&query_set, 0..2, &times, 0);
    });
    let [begin, end]: [u64; 2] = bytemuck::pod_read_unaligned(&rig.read(&times));
    assert!(0 < begin && begin < end, "{begin} {end}");
}

#[test]
fn pipelines_can_be_built_on_another_thread() {
    let (gpu, settings) = (RIG.gpu.clone(), realtime().weights(blockfit::Weights::PERCEPTUAL));
    let picture = noise(8, 8, 8);
    std::thread::scope(|scope| {
        scope.spawn(|| gpu.prepare(wgpu::TextureFormat::Rgba8Unorm, &settings).unwrap());
        RIG.assert_as_from_memory(&RIG.upload(&picture), &picture, &settings, "while it builds");
    });
}
