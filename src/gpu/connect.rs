//! Finds an adapter and opens a device, for callers that bring none.

use wgpu::DeviceType;

use crate::{Adapter, Device, EncoderOptions, GpuError};

/// The adapters that run compute shaders, best first. `WGPU_BACKEND` narrows the search.
pub(crate) async fn adapters() -> Vec<wgpu::Adapter> {
    if wgpu::Instance::enabled_backend_features().is_empty() {
        return Vec::new();
    }
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    // wgpu would turn the validation layers on in debug builds. `WGPU_VALIDATION=1` still does.
    descriptor.flags = wgpu::InstanceFlags::empty();
    let descriptor = descriptor.with_env();
    let backends = descriptor.backends;
    let mut adapters = wgpu::Instance::new(descriptor).enumerate_adapters(backends).await;
    adapters.retain(|adapter| {
        adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS)
    });
    adapters.sort_by_key(|adapter| {
        let info = adapter.get_info();
        (kind(info.device_type).0, info.backend == wgpu::Backend::Gl)
    });
    adapters
}

/// The order of preference, and the name.
fn kind(device_type: DeviceType) -> (u8, &'static str) {
    match device_type {
        DeviceType::DiscreteGpu => (0, "discrete"),
        DeviceType::IntegratedGpu => (1, "integrated"),
        DeviceType::VirtualGpu => (2, "virtual"),
        DeviceType::Other => (3, "other"),
        DeviceType::Cpu => (4, "software"),
    }
}

pub(crate) fn describe(info: &wgpu::AdapterInfo) -> Adapter {
    Adapter {
        name: info.name.clone(),
        backend: info.backend.to_string(),
        kind: kind(info.device_type).1.to_owned(),
        driver: format!("{} {}", info.driver, info.driver_info).trim().to_owned(),
        software: info.device_type == DeviceType::Cpu,
    }
}

/// The device that `options` ask for, or `None` if they lead to the CPU path.
pub(crate) async fn connect(
    options: &EncoderOptions,
) -> Result<Option<(wgpu::Device, wgpu::Queue)>, GpuError> {
    connect_with(options, wgpu::Features::empty()).await
}

/// The same, with those of `features` that the adapter has.
pub(crate) async fn connect_with(
    options: &EncoderOptions,
    features: wgpu::Features,
) -> Result<Option<(wgpu::Device, wgpu::Queue)>, GpuError> {
    let auto = options.device == Device::Auto;
    let mut adapters = adapters().await;
    let named = options.adapter.clone().or_else(|| std::env::var("WGPU_ADAPTER_NAME").ok());
    if let Some(wanted) = &named {
        let found: Vec<_> = adapters.iter().map(|a| describe(&a.get_info()).to_string()).collect();
        let matches = |text: &String| text.to_lowercase().contains(&wanted.to_lowercase());
        let Some(index) = found.iter().position(matches) else {
            return Err(GpuError::NoSuchAdapter { wanted: wanted.clone(), found });
        };
        adapters = vec![adapters.swap_remove(index)];
    }
    // Naming a software adapter in the options is a wish to use it. The variable only narrows.
    if auto && options.adapter.is_none() {
        adapters.retain(|adapter| adapter.get_info().device_type != DeviceType::Cpu);
    }
    let mut failure = GpuError::NoAdapter;
    if wgpu::Instance::enabled_backend_features().is_empty() {
        failure = GpuError::NotBuilt;
    }
    for adapter in adapters {
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("blockfit"),
            required_features: adapter.features() & features,
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        match adapter.request_device(&descriptor).await {
            Ok(pair) => return Ok(Some(pair)),
            Err(error) => failure = GpuError::device("opening the device", error),
        }
    }
    if auto && options.adapter.is_none() { Ok(None) } else { Err(failure) }
}
