//! The shaders that read a texture recover what it stores, even from a sampler that is inexact.
//! Software drivers are exact, so the floats of such a sampler come from a buffer here.

use blockfit::{
    Format, Quality, Settings, internals,
    wgpu::{self, BufferUsages, TextureFormat},
};
use half::f16;

use crate::rig::RIG;

/// Replaces each float in `blocks` with what `READ` makes of it.
const PROBE: &str = "
fn texture_floats(at: vec3<u32>) -> vec4<f32> { return vec4(bitcast<f32>(blocks[at.x])); }
@compute @workgroup_size(1)
fn probe(@builtin(workgroup_id) at: vec3<u32>) { blocks[at.x] = READ; }";

/// Runs `expression` in the shader of `format`, for each of `floats` as if `source` had given it.
fn read(format: Format, source: TextureFormat, expression: &str, floats: &[f32]) -> Vec<u32> {
    let settings = Settings::new(format).quality(Quality::Realtime);
    let shader = internals::job_shaders(&settings, source.into()).unwrap().remove(0).wgsl;
    let wgsl =
        shader.replace("fn texture_floats(", "fn replaced(") + &PROBE.replace("READ", expression);
    let module = RIG.device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(wgsl.into()),
    });
    let pipeline = RIG.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &module,
        entry_point: Some("probe"),
        compilation_options: Default::default(),
        cache: None,
    });
    let words =
        RIG.buffer(bytemuck::cast_slice(floats), BufferUsages::STORAGE | BufferUsages::COPY_SRC);
    let group = RIG.device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &[wgpu::BindGroupEntry { binding: 2, resource: words.as_entire_binding() }],
    });
    RIG.submit(|commands| {
        let mut pass = commands.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(floats.len() as u32, 1, 1);
    });
    bytemuck::pod_collect_to_vec(&RIG.read(&words))
}

#[test]
fn an_error_of_under_half_a_step_changes_no_byte_and_no_half() {
    for (largest, source) in [(255, TextureFormat::Rgba8Unorm), (1023, TextureFormat::Rgb10a2Unorm)]
    {
        let (mut floats, mut expected) = (Vec::new(), Vec::new());
        for stored in 0..=largest {
            let value = f64::from(stored) / f64::from(largest);
            let byte = (value * 255.0).round() as u32;
            for steps in [-0.45, 0.0, 0.45] {
                floats.push((value + steps / f64::from(largest)).clamp(0.0, 1.0) as f32);
                expected.push(byte << 16 | u32::from(f16::from_f64(value).to_bits()));
            }
        }
        let bytes = read(Format::Bc3, source, "texture_texel(at) & 255u", &floats);
        assert!(read(Format::Bc4, source, "u32(texture_bytes(at).x)", &floats) == bytes);
        let halves = read(Format::Bc6h, source, "texture_halves(at, 0u) & 0xffffu", &floats);
        let found = bytes.iter().zip(halves).map(|(byte, half)| byte << 16 | half);
        let wrong = found.zip(expected).filter(|(found, expected)| found != expected);
        assert_eq!(wrong.count(), 0, "of values up to {largest}");
    }
}
