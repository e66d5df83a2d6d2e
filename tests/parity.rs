//! The GPU's bytes are the CPU's, for every preset, lane count and vector width.
//!
//! It runs on the default adapter. `BLOCKFIT_SMALL=1` picks a smaller set, for slow drivers.

#![cfg(feature = "gpu")]

mod common;

use blockfit::{
    CompressedTexture, Edges, Encoder, Error, Format, GpuError, Lanes, MipFilter, Mips, Progress,
    Quality, Settings, Shape, Texture, Weights, internals, wgpu,
};
use common::{
    astc_rotation, corpus, cpu, gpu, load_cropped, noise, open_device, random_blocks,
    random_light_and_alpha, reshaped, shaped_noise,
};

macro_rules! parity {
    ($($name:ident: $format:literal,)+) => {$(
        #[test]
        fn $name() {
            check_format($format.parse().unwrap());
        }
    )+};
}

parity! {
    bc1: "bc1",
    bc1a: "bc1a",
    bc2: "bc2",
    bc3: "bc3",
    bc4: "bc4",
    bc4s: "bc4s",
    bc5: "bc5",
    bc5s: "bc5s",
    bc6h: "bc6h",
    bc6hs: "bc6hs",
    bc7: "bc7",
}

fn small() -> bool {
    std::env::var_os("BLOCKFIT_SMALL").is_some()
}

fn images() -> Vec<Texture> {
    let side = if small() { 32 } else { 96 };
    let mut images = vec![
        random_blocks(side / 3, side / 4, 1),
        noise(side / 2 - 1, side / 2 + 1, 2),
        noise(1, 1, 3),
    ];
    for set in ["kodak", "alpha"] {
        images.extend(
            corpus(set).iter().flat_map(|paths| &paths[..2]).map(|path| load_cropped(path, side)),
        );
    }
    images
}

/// Every preset with each lane count that changes its shaders, then with the options.
fn all_settings(format: Format) -> Vec<Settings> {
    let names = |settings: &Settings| -> Vec<_> {
        internals::shaders(settings).into_iter().map(|s| s.name).collect()
    };
    let mut all = Vec::new();
    for &quality in Quality::ALL {
        let lanes =
            Lanes::ALL.iter().map(|&lanes| Settings::new(format).quality(quality).lanes(lanes));
        all.extend(lanes.filter(|settings| {
            !small() || quality != Quality::Best || settings.lanes == Some(Lanes::One)
        }));
    }
    all.dedup_by_key(|settings| names(settings));
    if small() {
        // These share nearly all of their shaders with BC1, BC4 or BC6H, which run every preset.
        let only = match format {
            Format::Bc2 | Format::Bc5s | Format::Bc6hs => Some(Quality::Fast),
            Format::Bc3 | Format::Bc5 => Some(Quality::Realtime),
            Format::Bc1a | Format::Bc4s => Some(Quality::Balanced),
            _ => None,
        };
        all.retain(|settings| only.is_none_or(|quality| settings.quality == quality));
    } else {
        let heavy = Weights::new(1.0, 0.97, 1.0, 1.0).unwrap();
        all.push(
            Settings::new(format)
                .quality(Quality::Fast)
                .weights(Weights::PERCEPTUAL)
                .alpha_threshold(1),
        );
        all.push(Settings::new(format).quality(Quality::Realtime).weights(Weights::PERCEPTUAL));
        all.push(Settings::new(format).weights(heavy).alpha_threshold(255));
    }
    all
}

fn check_format(format: Format) {
    let mut images = images();
    if format.is_hdr() {
        images.push(common::random_light(if small() { 8 } else { 24 }, 12, 1));
    }
    for settings in all_settings(format) {
        for (index, image) in images.iter().enumerate() {
            let expected = cpu().encode(image, &settings).unwrap();
            assert_same(
                &expected,
                &gpu().encode(image, &settings).unwrap(),
                &format!("GPU, image {index}, {settings:?}"),
            );
        }
    }
    if !small() {
        check_widths(format);
    }
}

/// The narrowest width also checks for overflow, so this uses the weights that risk it most.
fn check_widths(format: Format) {
    let image =
        if format.is_hdr() { common::random_light(23, 11, 4) } else { random_blocks(23, 11, 4) };
    let weights = [
        Weights::UNIFORM,
        Weights::new(1.0, 0.97, 1.0, 1.0).unwrap(),
        Weights::new(0.0, 1.0, 0.0, 0.0).unwrap(),
    ];
    for (&quality, weights) in
        Quality::ALL.iter().flat_map(|quality| weights.map(|weights| (quality, weights)))
    {
        let settings = Settings::new(format).quality(quality).weights(weights);
        let expected = cpu().encode(&image, &settings).unwrap();
        for (index, encoder) in internals::cpu_encoders().iter().enumerate() {
            assert_same(
                &expected,
                &encoder.encode(&image, &settings).unwrap(),
                &format!("width {index}, {settings:?}"),
            );
        }
    }
}

/// Keeps both outputs if they differ.
fn assert_same(expected: &CompressedTexture, found: &CompressedTexture, what: &str) {
    let Some(position) = expected.first_difference(found) else { return };
    let stem = format!("{}/{}", env!("CARGO_TARGET_TMPDIR"), expected.format());
    std::fs::write(format!("{stem}.expected.bin"), expected.levels().concat()).unwrap();
    std::fs::write(format!("{stem}.found.bin"), found.levels().concat()).unwrap();
    panic!("{what}: {position} differs; see {stem}.*.bin");
}

fn assert_parity(encoder: &Encoder, image: &Texture, settings: &Settings) {
    let expected = cpu().encode(image, settings).unwrap();
    assert_same(
        &expected,
        &encoder.encode(image, settings).unwrap(),
        &format!("{:?}, {settings:?}", image.shape()),
    );
}

macro_rules! astc_parity {
    ($($name:ident: $quality:ident,)+) => {$(
        #[test]
        fn $name() {
            check_astc(Quality::$quality);
        }
    )+};
}

astc_parity! {
    astc_realtime: Realtime,
    astc_fast: Fast,
    astc_balanced: Balanced,
    astc_best: Best,
}

/// Images, or for a 3D footprint volumes. The first is a multiple of no footprint.
fn astc_sources(format: Format) -> Vec<Texture> {
    let mut sources = vec![noise(13, 49, 2), random_blocks(12, 14, 1)];
    if !small() {
        let sets = ["kodak", "alpha"].into_iter().filter_map(corpus);
        sources.extend(sets.map(|paths| load_cropped(&paths[0], 56)));
    }
    if format.is_hdr() {
        sources.push(random_light_and_alpha(9, 14, 3));
    }
    let depth = if format.block_size()[2] > 1 { 7 } else { 1 };
    let in_slices = |source: Texture| {
        let Shape { width, height, .. } = source.shape();
        reshaped(source, Shape::new(width, height / depth).depth(depth))
    };
    sources.into_iter().map(in_slices).chain([noise(1, 1, 3)]).collect()
}

fn check_astc(quality: Quality) {
    let small_set = ["astc-5x5", "astc-4x3x3-hdr"];
    for settings in astc_rotation(false).filter(|settings| settings.quality == quality) {
        if small() && !small_set.contains(&settings.format.to_string().as_str()) {
            continue;
        }
        let sources = astc_sources(settings.format);
        sources.iter().for_each(|source| assert_parity(&gpu(), source, &settings));
        if !small() {
            // The narrowest width checks for overflow, which heavy weights risk most.
            let heavy = settings.weights(Weights::new(1.0, 0.97, 1.0, 1.0).unwrap());
            let source = &sources[if heavy.format.is_hdr() { sources.len() - 2 } else { 1 }];
            internals::cpu_encoders().iter().for_each(|cpu| assert_parity(cpu, source, &heavy));
        }
    }
}

/// The presets that have one-thread stages of their own. They compile quickly, so every footprint has a turn.
#[test]
fn astc_instant_and_realtime_at_4x4() {
    let format = |name: &str| name.parse::<Format>().unwrap();
    let mut all: Vec<_> = ["astc-4x4", "astc-4x4-hdr"]
        .into_iter()
        .flat_map(|name| {
            [Quality::Instant, Quality::Realtime].map(|q| Settings::new(format(name)).quality(q))
        })
        .collect();
    let others = astc_rotation(false).skip(1).step_by(if small() { 12 } else { 1 });
    all.extend(others.map(|settings| settings.quality(Quality::Instant)));
    if !small() {
        let normals = Settings::new(format("astc-4x4")).quality(Quality::Realtime).normal_map(true);
        all.push(normals.weights(Weights::PERCEPTUAL).swizzle("agr".parse().unwrap()));
        all.push(
            Settings::new(format("astc-8x6-hdr"))
                .quality(Quality::Instant)
                .weights(Weights::PERCEPTUAL),
        );
    }
    for settings in all {
        let sources = astc_sources(settings.format);
        sources.iter().for_each(|source| assert_parity(&gpu(), source, &settings));
        // The narrowest width checks that every float is exact, which odd weights risk most.
        let odd = [[1.0, 0.97, 0.03, 1.0], [0.0, 1.0, 0.0, 0.0]]
            .map(|[r, g, b, a]| Weights::new(r, g, b, a).unwrap());
        for weights in odd.into_iter().chain([settings.weights]).filter(|_| !small()) {
            let settings = settings.clone().weights(weights);
            for cpu in internals::cpu_encoders() {
                sources.iter().for_each(|source| assert_parity(&cpu, source, &settings));
            }
        }
    }
}

/// What users get who name only a footprint: with the lanes of this adapter, and with those of hardware.
#[test]
fn astc_defaults() {
    for name in &["astc-4x4", "astc-6x6", "astc-8x8"][..if small() { 1 } else { 3 }] {
        check_astc_pair(&Settings::new(name.parse().unwrap()));
    }
}

fn check_astc_pair(settings: &Settings) {
    let count = internals::lane_count(settings, false);
    let of_hardware =
        Lanes::ALL.iter().find(|lanes| lanes.to_string() == count.to_string()).unwrap();
    for settings in [settings.clone(), settings.clone().lanes(*of_hardware)] {
        astc_sources(settings.format)
            .iter()
            .for_each(|source| assert_parity(&gpu(), source, &settings));
    }
}

#[test]
#[ignore = "takes over an hour; scripts/check-platforms runs it"]
fn astc_in_every_format_and_preset() {
    let formats = Format::ALL.iter().filter(|format| format.footprint().is_some());
    for (&format, &quality) in formats.flat_map(|f| Quality::ALL.iter().map(move |q| (f, q))) {
        eprintln!("{format} {quality}");
        check_astc_pair(&Settings::new(format).quality(quality));
    }
}

#[test]
fn astc_options() {
    let settings = Settings::new("astc-6x6".parse().unwrap()).quality(Quality::Fast);
    let settings = settings.normal_map(true).weights(Weights::PERCEPTUAL);
    let settings = settings.swizzle("agr".parse().unwrap());
    let mut encoders = internals::cpu_encoders();
    encoders.extend((!small()).then(gpu));
    for encoder in encoders {
        assert_parity(&encoder, &random_blocks(12, 8, 14), &settings);
    }
}

#[test]
fn bc7_options() {
    let image = random_blocks(12, 8, 12);
    let fast = Settings::new(Format::Bc7).quality(Quality::Fast);
    let mut all = vec![fast.clone().alpha_weighted(true).anneal(33)];
    if !small() {
        all.push(fast.alpha_weighted(true).weights(Weights::PERCEPTUAL).anneal(0));
    }
    for settings in all {
        assert_parity(&gpu(), &image, &settings);
        assert_parity(&internals::cpu_encoders()[0], &image, &settings);
    }
}

#[test]
fn rare_ties_in_a_million_texels_of_noise() {
    let side = if small() { 255 } else { 1023 };
    for quality in [Quality::Realtime, Quality::Fast, Quality::Balanced] {
        assert_parity(&gpu(), &noise(side, side, 5), &Settings::new(Format::Bc1).quality(quality));
    }
    for name in ["bc7", "astc-4x4"].into_iter().filter(|_| !small()) {
        let settings = Settings::new(name.parse().unwrap()).quality(Quality::Realtime);
        assert_parity(&gpu(), &noise(side, side, 5), &settings);
    }
}

/// Its limits cut even small images into tiles.
fn small_device() -> Encoder {
    let limits = wgpu::Limits {
        max_storage_buffer_binding_size: 1 << 20,
        max_compute_workgroups_per_dimension: 100,
        ..wgpu::Limits::downlevel_defaults()
    };
    let (device, queue) = open_device(limits, wgpu::Features::empty());
    Encoder::from_wgpu(&device, &queue).unwrap()
}

#[test]
fn long_and_large_images_on_a_small_device() {
    let encoder = small_device();
    let settings = Settings::new(Format::Bc1).quality(Quality::Realtime);
    for (width, height) in [(3840, 4), (16388, 4), (32768, 1), (3, 32768), (1030, 1027)] {
        assert_parity(&encoder, &noise(width, height, 6), &settings);
    }
    assert_parity(
        &encoder,
        &noise(3840, 4, 7),
        &Settings::new(Format::Bc1).lanes(Lanes::SixtyFour),
    );
}

fn assert_same_mips(encoder: &Encoder, image: &Texture, settings: &Settings) {
    let [expected, found] =
        [&cpu(), encoder].map(|encoder| internals::mip_chain(encoder, image, settings).unwrap());
    let level = expected.levels().iter().zip(found.levels()).position(|(a, b)| a != b);
    assert_eq!(level, None, "{}, {settings:?}", image.shape());
}

#[test]
fn mip_levels_by_every_rule() {
    let mut images = images();
    images.extend(
        [Shape::new(19, 6).depth(17), Shape::new(5, 5).cube(true)].map(|s| shaped_noise(s, 11)),
    );
    let alpha = Settings::new(Format::Bc3).quality(Quality::Realtime).mips(Mips::Full);
    let linear =
        alpha.clone().color_space(blockfit::ColorSpace::Linear).swizzle("agr".parse().unwrap());
    for rules in [alpha.clone(), linear, Settings::new(Format::Bc1), alpha.clone().normal_map(true)]
    {
        for (&filter, &edges) in
            MipFilter::ALL.iter().zip(Edges::ALL).chain([(&rules.mip_filter, &rules.edges)])
        {
            let settings = rules.clone().mip_filter(filter).edges(edges);
            // With a fixed lane count, a software driver runs the shaders that hardware gets.
            for settings in [settings.clone(), settings.clone().lanes(Lanes::One)] {
                images.iter().for_each(|image| assert_same_mips(&gpu(), image, &settings));
            }
            internals::cpu_encoders()
                .iter()
                .for_each(|cpu| assert_same_mips(cpu, &images[0], &settings));
        }
    }
    assert_parity(&gpu(), &images[0], &alpha.alpha_coverage(128));
}

#[test]
fn mip_levels_in_tiles_on_a_small_device() {
    let encoder = small_device();
    let settings = Settings::new(Format::Bc3).edges(Edges::Wrap);
    for shape in [
        Shape::new(32768, 1),
        Shape::new(3, 5001),
        Shape::new(431, 410),
        Shape::new(141, 130).depth(9),
    ] {
        assert_same_mips(&encoder, &shaped_noise(shape, 12), &settings);
    }
}

#[test]
fn texels_are_converted_tile_by_tile() {
    let (encoder, bytes) = (small_device(), noise(431, 410, 13));
    let floats = bytes.clone().into_floats();
    let chain = |format| Settings::new(format).quality(Quality::Realtime).mips(Mips::Full);
    for source in [&bytes, &floats] {
        assert_parity(&encoder, source, &chain(Format::Bc6h));
    }
    let settings = chain(Format::Bc3).edges(Edges::Wrap).alpha_coverage(200);
    let expected = cpu().encode(&bytes, &settings).unwrap();
    for encoder in [cpu(), encoder] {
        assert_same(&expected, &encoder.encode(&floats, &settings).unwrap(), "floats as bytes");
    }
}

#[test]
fn volumes_in_tiles_on_a_small_device() {
    let (encoder, volume) = (small_device(), shaped_noise(Shape::new(431, 5).depth(7), 15));
    let sliced = Settings::new(Format::Bc1).quality(Quality::Realtime);
    let is_deep = |settings: &Settings| !small() && settings.format.block_size() == [4, 4, 3];
    for settings in astc_rotation(false).filter(is_deep).chain([sliced]) {
        assert_parity(&encoder, &volume, &settings);
    }
}

#[test]
fn a_lost_device_is_an_error() {
    let (device, queue) = open_device(wgpu::Limits::downlevel_defaults(), wgpu::Features::empty());
    let encoder = Encoder::from_wgpu(&device, &queue).unwrap();
    let settings = Settings::new(Format::Bc1).quality(Quality::Realtime);
    assert_parity(&encoder, &noise(8, 8, 8), &settings);
    device.destroy();
    // With buffers that exist, with new buffers, and with a new pipeline.
    for (side, format) in [(8, Format::Bc1), (64, Format::Bc1), (8, Format::Bc1a)] {
        let result = encoder
            .encode(&noise(side, side, 9), &Settings::new(format).quality(Quality::Realtime));
        assert!(matches!(result, Err(Error::Gpu(GpuError::Device { .. }))), "{result:?}");
    }
}

#[test]
fn with_fxc_a_large_shader_is_refused_at_once_or_left_to_the_cpu() {
    let (device, queue) = open_device(wgpu::Limits::downlevel_defaults(), wgpu::Features::empty());
    let [gpu, auto] =
        [false, true].map(|auto| internals::encoder_with_fxc(&device, &queue, auto).unwrap());
    for (&format, &quality) in
        Format::ALL.iter().flat_map(|f| Quality::ALL.iter().map(move |q| (f, q)))
    {
        let supported = gpu.supports(&Settings::new(format).quality(quality));
        assert_eq!(supported.is_ok(), common::fits_fxc(format, quality), "{format} {quality}");
    }
    let (image, settings) = (noise(8, 8, 16), Settings::new(Format::Bc7));
    let message = gpu.encode(&image, &settings).unwrap_err().to_string();
    assert!(message.contains("bc7 balanced") && message.contains("dxcompiler.dll"), "{message}");
    assert_parity(&auto, &image, &settings);
}

#[test]
fn a_device_without_compute_is_refused_by_its_limit() {
    let (device, queue) =
        open_device(wgpu::Limits::downlevel_webgl2_defaults(), wgpu::Features::empty());
    let message = Encoder::from_wgpu(&device, &queue).unwrap_err().to_string();
    assert!(message.contains("max_compute_invocations_per_workgroup"), "{message}");
}

#[test]
fn progress_ends_at_one_and_cancel_stops_both_paths() {
    fn sendable<T: Send>(future: T) -> T {
        future
    }
    let (image, settings) =
        (noise(70, 50, 10), Settings::new(Format::Bc1).quality(Quality::Realtime));
    for encoder in [cpu(), gpu()] {
        let progress = Progress::new();
        pollster::block_on(sendable(encoder.encode_async(&image, &settings, &progress))).unwrap();
        assert_eq!(progress.fraction(), 1.0);
        progress.cancel();
        assert!(matches!(encoder.encode_with(&image, &settings, &progress), Err(Error::Cancelled)));
        assert_eq!(progress.fraction(), 0.0);
    }
}

#[test]
fn a_task_waits_out_a_pause_and_gives_the_same_bytes() {
    let (image, settings) =
        (noise(70, 50, 11), Settings::new(Format::Bc1).quality(Quality::Realtime));
    let (device, queue) = open_device(wgpu::Limits::downlevel_defaults(), wgpu::Features::empty());
    let encoder = Encoder::from_wgpu(&device, &queue).unwrap();
    let expected = encoder.encode(&image, &settings).unwrap();
    let task = encoder.paused(|| {
        let task = encoder.spawn(image, settings);
        std::thread::sleep(std::time::Duration::from_millis(200));
        assert_eq!(task.progress().fraction(), 0.0);
        task
    });
    assert_eq!(pollster::block_on(task).unwrap(), expected);
}
