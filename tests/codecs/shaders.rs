//! The shaders as text: each variant links, and naga takes it for every back end.

use std::collections::BTreeMap;

use blockfit::{Format, Lanes, Mips, Quality, Settings, Weights, internals};
use naga::back::{glsl, hlsl, msl, spv};
use rayon::prelude::*;

use crate::common::astc_rotation;

#[test]
fn every_variant_validates_and_translates() {
    // The codecs and the kinds of source meet in one function, so not every pair is needed.
    let mut from_memory: Vec<_> = astc_rotation(false).chain(astc_rotation(true)).collect();
    for (&format, &quality) in
        Format::BC.iter().flat_map(|f| Quality::ALL.iter().map(move |q| (f, q)))
    {
        let settings = Settings::new(format).quality(quality);
        from_memory.extend(Lanes::ALL.iter().map(|&lanes| settings.clone().lanes(lanes)));
        from_memory.push(settings.weights(Weights::PERCEPTUAL));
    }
    let realtime = |name: &str| Settings::new(name.parse().unwrap()).quality(Quality::Realtime);
    from_memory.push(realtime("astc-6x6").normal_map(true).weights(Weights::PERCEPTUAL));
    for settings in astc_rotation(false).chain(astc_rotation(true)) {
        from_memory.push(settings.quality(Quality::Instant));
    }
    from_memory.push(realtime("astc-4x4").normal_map(true));
    let mut variants = BTreeMap::new();
    for settings in from_memory {
        let source = if settings.format.is_hdr() { "from Halves" } else { "from Buffer" };
        let shaders = internals::shaders(&settings).into_iter();
        variants.extend(shaders.filter(|s| s.name.ends_with(source)).map(|s| (s.wgsl, s.name)));
    }
    let mips = realtime("bc3").mips(Mips::Full);
    for settings in [
        mips.clone().alpha_coverage(128),
        mips.clone().normal_map(true),
        mips.swizzle("bgr".parse().unwrap()),
        realtime("bc6hs").mips(Mips::Full),
        realtime("astc-3x3x3-hdr").mips(Mips::Full),
    ] {
        variants.extend(internals::shaders(&settings).into_iter().map(|s| (s.wgsl, s.name)));
    }
    assert!(variants.len() >= Format::ALL.len());
    variants
        .par_iter()
        .for_each(|(wgsl, name)| translate(wgsl).unwrap_or_else(|error| panic!("{name}: {error}")));
}

/// An engine ships this text, or a page downloads it.
#[test]
fn the_instant_shader_of_each_4x4_format_is_within_25_kib() {
    for &format in Format::BC.iter().chain(&["astc-4x4".parse().unwrap()]) {
        let source = if format.is_hdr() { "from Float" } else { "from Unorm" };
        let shaders = internals::shaders(&Settings::new(format).quality(Quality::Instant));
        let shader = shaders.iter().find(|shader| shader.name.ends_with(source)).unwrap();
        assert!(shader.wgsl.len() <= 25 * 1024, "{}: {} bytes", shader.name, shader.wgsl.len());
    }
}

fn translate(wgsl: &str) -> Result<(), Box<dyn std::error::Error>> {
    let module = naga::front::wgsl::parse_str(wgsl).map_err(|error| error.emit_to_string(wgsl))?;
    let mut validator = naga::valid::Validator::new(
        naga::valid::ValidationFlags::all(),
        naga::valid::Capabilities::empty(),
    );
    let info = validator.validate(&module).map_err(|error| error.emit_to_string(wgsl))?;

    spv::write_vec(&module, &info, &spv::Options::default(), None)?;
    let (options, pipeline) = (hlsl::Options::default(), hlsl::PipelineOptions::default());
    hlsl::Writer::new(&mut String::new(), &options, &pipeline).write(&module, &info, None)?;
    let options = msl::Options { lang_version: (2, 0), ..Default::default() };
    msl::write_string(&module, &info, &options, &msl::PipelineOptions::default())?;
    let pipeline = glsl::PipelineOptions {
        shader_stage: naga::ShaderStage::Compute,
        entry_point: "main".into(),
        multiview: None,
    };
    glsl::Writer::new(
        &mut String::new(),
        &module,
        &info,
        &glsl::Options::default(),
        &pipeline,
        Default::default(),
    )?
    .write()?;
    Ok(())
}
