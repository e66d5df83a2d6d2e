//! The compiled passes of one recipe, and how to bind and dispatch them.

use std::sync::OnceLock;

use super::{
    Context,
    layout::{Bindings, Layout},
    params::Params,
    shader::Recipe,
};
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
    layout: Layout,
    tables: wgpu::Buffer,
    /// Roughly the operations per block, over all passes.
    pub cost: u64,
    /// The outcome of the check against the twin, once it has run.
    pub verdict: OnceLock<Result<(), GpuError>>,
}

impl Kernel {
    pub(super) fn new(context: &Context, recipe: &Recipe) -> Self {
        let layout = Layout::new(&context.device, recipe.source, Params::SIZE);
        let shaders = recipe.shaders();
        let passes = shaders.iter().map(|shader| {
            let pipeline = layout.compile(context, &shader.name, &shader.wgsl);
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
        self.layout.bind(device, bindings, &self.tables)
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
