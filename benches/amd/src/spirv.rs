//! WGSL to SPIR-V, as wgpu's Vulkan back end does it on RADV.
//!
//! The options matter: wgpu clamps array indices, guards integer division and bounds every loop,
//! and all of that costs registers and instructions.

use anyhow::{Context, Result, anyhow, bail, ensure};
use ash::vk::DescriptorType;
use naga::{
    AddressSpace, ImageClass, Module, ShaderStage, TypeInner,
    back::{pipeline_constants::process_overrides, spv},
    proc::{BoundsCheckPolicies, BoundsCheckPolicy},
    valid::{Capabilities, ValidationFlags, Validator},
};

const ENTRY_POINT: &str = "main";

/// A valid compute shader named `main`, with every binding that it declares, all in group 0.
pub struct Spirv {
    words: Vec<u32>,
    bindings: Vec<(u32, DescriptorType)>,
}

impl Spirv {
    pub fn words(&self) -> &[u32] {
        &self.words
    }

    pub fn bindings(&self) -> &[(u32, DescriptorType)] {
        &self.bindings
    }
}

pub fn translate(wgsl: &str) -> Result<Spirv> {
    let module = naga::front::wgsl::parse_str(wgsl).map_err(|e| anyhow!(e.emit_to_string(wgsl)))?;
    let info = Validator::new(ValidationFlags::all(), Capabilities::default())
        .validate(&module)
        .map_err(|e| anyhow!(e.emit_to_string(wgsl)))?;
    let shader_stage = ShaderStage::Compute;
    let (module, info) =
        process_overrides(&module, &info, Some((shader_stage, ENTRY_POINT)), &Default::default())?;
    let pipeline = spv::PipelineOptions { shader_stage, entry_point: ENTRY_POINT.to_owned() };
    let words = spv::write_vec(&module, &info, &options(), Some(&pipeline))
        .context("cannot translate the compute entry point `main`")?;
    Ok(Spirv { words, bindings: bindings(&module)? })
}

/// What wgpu chooses for a Vulkan 1.3 device with robust buffer and image access.
fn options() -> spv::Options<'static> {
    spv::Options {
        lang_version: (1, 6),
        flags: spv::WriterFlags::LABEL_VARYINGS | spv::WriterFlags::FORCE_POINT_SIZE,
        bounds_check_policies: BoundsCheckPolicies {
            index: BoundsCheckPolicy::Restrict,
            buffer: BoundsCheckPolicy::Unchecked,
            image_load: BoundsCheckPolicy::Unchecked,
            binding_array: BoundsCheckPolicy::Unchecked,
        },
        // blockfit asks for this when it creates a pipeline.
        zero_initialize_workgroup_memory: spv::ZeroInitializeWorkgroupMemoryMode::None,
        force_loop_bounding: true,
        emit_int_div_checks: true,
        // Keeps each binding's number as the shader gives it.
        fake_missing_bindings: true,
        ..Default::default()
    }
}

fn bindings(module: &Module) -> Result<Vec<(u32, DescriptorType)>> {
    let mut bindings = Vec::new();
    for (_, global) in module.global_variables.iter() {
        let Some(place) = &global.binding else { continue };
        ensure!(place.group == 0, "a binding is in group {}; only group 0 is bound", place.group);
        let kind = match (global.space, &module.types[global.ty].inner) {
            (AddressSpace::Uniform, _) => DescriptorType::UNIFORM_BUFFER,
            (AddressSpace::Storage { .. }, _) => DescriptorType::STORAGE_BUFFER,
            (_, TypeInner::Image { class: ImageClass::Storage { .. }, .. }) => {
                DescriptorType::STORAGE_IMAGE
            }
            (_, TypeInner::Image { .. }) => DescriptorType::SAMPLED_IMAGE,
            (_, TypeInner::Sampler { .. }) => DescriptorType::SAMPLER,
            _ => bail!("binding {} is not a buffer, texture or sampler", place.binding),
        };
        bindings.push((place.binding, kind));
    }
    Ok(bindings)
}
