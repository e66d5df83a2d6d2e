//! The adapter itself decodes our textures, in the submission that makes them.

use blockfit::{
    Format, Quality, Settings,
    wgpu::{self, BufferUsages},
};

use crate::{
    common::{cpu, random_blocks, texels},
    rig::RIG,
};

const READ_TEXELS: &str = "
    @group(0) @binding(0) var compressed: texture_2d<f32>;
    @group(0) @binding(1) var<storage, read_write> texels: array<vec4<f32>>;
    @compute @workgroup_size(8, 8)
    fn main(@builtin(global_invocation_id) at: vec3<u32>) {
        texels[at.y * 64u + at.x] = textureLoad(compressed, at.xy, 0);
    }";

pub fn sample_after(job: &blockfit::Job, texture: &wgpu::Texture) -> Vec<[f32; 4]> {
    let device = &RIG.device;
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(READ_TEXELS.into()),
    });
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &module,
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let output = RIG.buffer(&[0; 64 * 64 * 16], BufferUsages::STORAGE | BufferUsages::COPY_SRC);
    let view = texture.create_view(&Default::default());
    let entries = [
        wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(&view) },
        wgpu::BindGroupEntry { binding: 1, resource: output.as_entire_binding() },
    ];
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &entries,
    });
    RIG.submit(|commands| {
        job.record(commands);
        let mut pass = commands.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(8, 8, 1);
    });
    bytemuck::pod_collect_to_vec(&RIG.read(&output))
}

/// In 8-bit units. Direct3D lets BC1 to BC5 be off by one unit plus 3% of the distance between the
/// endpoints, which the range of a block's decoded values stands in for. Our decoder's own rounding
/// adds half a unit, and endpoints widened to 8 bits by repeating bits another.
fn tolerance(format: Format, range: f32) -> f32 {
    if format == Format::Bc7 { 0.01 } else { 2.0 + 0.03 * range }
}

#[test]
fn the_adapter_samples_what_our_decoder_gives() {
    let picture = random_blocks(16, 16, 1);
    for &format in Format::BC.iter().filter(|format| !format.is_hdr()) {
        let settings = Settings::new(format).quality(Quality::Balanced);
        let target = RIG.target(format, [64, 64, 1], 1);
        let sampled =
            sample_after(&RIG.gpu.job(&RIG.upload(&picture), &target, &settings).unwrap(), &target);
        let decoded = cpu().encode(&picture, &settings).unwrap().decode();
        let signed = format!("{:?}", target.format()).ends_with("Snorm");
        for (at, c) in (0..64 * 64).flat_map(|at| (0..4).map(move |c| (at, c))) {
            let corner = at / 256 * 256 + at % 64 / 4 * 4;
            let block = (0..16).map(|t| texels(&decoded)[corner + t / 4 * 64 + t % 4][c]);
            let range = block.clone().max().unwrap() - block.min().unwrap();
            let theirs = if signed && c < format.channels() {
                (sampled[at][c] + 1.0) * 127.5
            } else {
                sampled[at][c] * 255.0
            };
            let ours = f32::from(texels(&decoded)[at][c]);
            assert!(
                (theirs - ours).abs() <= tolerance(format, range.into()),
                "{format}, texel {at}, channel {c}: {theirs} against {ours}"
            );
        }
    }
}
