//! The compiled passes of one recipe, and how to bind and dispatch them.

use std::{num::NonZeroU64, sync::OnceLock};

use super::{Context, SourceKind, params::Params, shader::Recipe};
use crate::GpuError;

#[derive(Debug)]
struct Pipeline {
    pipeline: wgpu::ComputePipeline,
    group_side: u32,
}

/// The compiled passes of one recipe.
#[derive(Debug)]
pub(super) struct Kernel {
    passes: Vec<Pipeline>,
    layout: wgpu::BindGroupLayout,
    tables: wgpu::Buffer,
    /// Roughly the operations per block, over all passes.
    pub cost: u64,
    /// The outcome of the check against the twin, once it has run.
    pub verdict: OnceLock<Result<(), GpuError>>,
}

/// What a dispatch reads and writes.
pub(super) struct Bindings<'a> {
    pub params: &'a wgpu::Buffer,
    pub source: wgpu::BindingResource<'a>,
    pub blocks: wgpu::BindingResource<'a>,
    pub scratch: &'a wgpu::Buffer,
}

impl Kernel {
    pub(super) fn new(context: &Context, recipe: &Recipe) -> Self {
        let device = &context.device;
        let layout = bind_group_layout(device, recipe.source);
        let pipeline_layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some("blockfit"),
            bind_group_layouts: &[Some(&layout)],
            immediate_size: 0,
        });
        let shaders = recipe.shaders();
        let passes = shaders.iter().map(|shader| {
            let label = format!("blockfit {}", shader.name);
            let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some(&label),
                source: wgpu::ShaderSource::Wgsl(shader.wgsl.as_str().into()),
            });
            let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(&label),
                layout: Some(&pipeline_layout),
                module: &module,
                entry_point: Some("main"),
                // The shaders write workgroup memory before they read it.
                compilation_options: wgpu::PipelineCompilationOptions {
                    zero_initialize_workgroup_memory: false,
                    ..Default::default()
                },
                cache: context.cache.as_ref(),
            });
            Pipeline { pipeline, group_side: shader.group_side }
        });
        Self {
            passes: passes.collect(),
            layout,
            tables: context.tables(recipe.variant.format),
            cost: shaders.iter().map(|shader| u64::from(shader.cost)).sum(),
            verdict: OnceLock::new(),
        }
    }

    pub(super) fn bind(&self, device: &wgpu::Device, bindings: Bindings) -> wgpu::BindGroup {
        let params = wgpu::BufferBinding {
            buffer: bindings.params,
            offset: 0,
            size: NonZeroU64::new(Params::SIZE),
        };
        let resources = [
            wgpu::BindingResource::Buffer(params),
            bindings.source,
            bindings.blocks,
            self.tables.as_entire_binding(),
            bindings.scratch.as_entire_binding(),
        ];
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("blockfit"),
            layout: &self.layout,
            entries: &entries,
        })
    }

    /// Dispatches every pass over `blocks` columns and rows. Returns the number of workgroups.
    pub(super) fn dispatch(&self, pass: &mut wgpu::ComputePass, blocks: [u32; 2]) -> u32 {
        let mut groups = 0;
        for Pipeline { pipeline, group_side } in &self.passes {
            let [across, down] = blocks.map(|count| count.div_ceil(*group_side));
            pass.set_pipeline(pipeline);
            pass.dispatch_workgroups(across, down, 1);
            groups += across * down;
        }
        groups
    }
}

/// The bindings of `shaders/frame`, in order.
fn bind_group_layout(device: &wgpu::Device, source: SourceKind) -> wgpu::BindGroupLayout {
    let buffer = |ty, has_dynamic_offset| wgpu::BindingType::Buffer {
        ty,
        has_dynamic_offset,
        min_binding_size: None,
    };
    let storage = |read_only| buffer(wgpu::BufferBindingType::Storage { read_only }, false);
    let texture = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Float { filterable: false },
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    let source = if source == SourceKind::Buffer { storage(true) } else { texture };
    let types = [
        buffer(wgpu::BufferBindingType::Uniform, true),
        source,
        storage(false),
        storage(true),
        storage(false),
    ];
    let entry = |(binding, ty)| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::COMPUTE,
        ty,
        count: None,
    };
    let entries: Vec<_> = (0..).zip(types).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some("blockfit"),
        entries: &entries,
    })
}
