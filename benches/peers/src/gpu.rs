//! The one device that blockfit and the wgpu peer share.

use std::cell::OnceCell;

use anyhow::{Context, Result};
use blockfit::wgpu;
use serde::Serialize;

pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    info: wgpu::AdapterInfo,
}

impl Gpu {
    /// Follows `WGPU_BACKEND` and `WGPU_ADAPTER_NAME`, and asks for default limits.
    async fn open() -> Result<Self> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = wgpu::util::initialize_adapter_from_env_or_default(&instance, None)
            .await
            .context("no adapter; install a driver, or pass --path cpu-1")?;
        let (device, queue) = adapter.request_device(&wgpu::DeviceDescriptor::default()).await?;
        Ok(Self { device, queue, info: adapter.get_info() })
    }
}

/// What the report says of the adapter.
#[derive(Serialize)]
pub struct Adapter {
    pub name: String,
    pub backend: String,
    pub driver: String,
    pub software: bool,
}

/// Opens the device on first use, so that a run of the CPU paths needs no driver.
#[derive(Default)]
pub struct LazyGpu(OnceCell<Gpu>);

impl LazyGpu {
    pub fn get(&self) -> Result<&Gpu> {
        if let Some(gpu) = self.0.get() {
            return Ok(gpu);
        }
        let gpu = pollster::block_on(Gpu::open())?;
        Ok(self.0.get_or_init(|| gpu))
    }

    /// The adapter, if one was used.
    pub fn adapter(&self) -> Option<Adapter> {
        self.0.get().map(|Gpu { info, .. }| Adapter {
            name: info.name.clone(),
            backend: info.backend.to_string(),
            driver: info.driver_info.clone(),
            software: info.device_type == wgpu::DeviceType::Cpu,
        })
    }
}
