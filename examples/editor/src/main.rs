//! A window with a "Compress on GPU" button, which encodes on the device that draws the window.

mod app;
mod background;
mod canvas;
mod document;
mod panel;
mod preview;
#[cfg(test)]
mod tests;
mod view;
mod window;

use std::{cell::OnceCell, sync::Arc};

use eframe::{egui, egui_wgpu};

use crate::{app::Editor, window::Window};

fn main() -> eframe::Result {
    let mut setup = egui_wgpu::WgpuSetupCreateNew::without_display_handle();
    setup.instance_descriptor.flags = wgpu::InstanceFlags::empty().with_env();
    setup.device_descriptor = Arc::new(device_descriptor);
    let mut options = eframe::NativeOptions {
        viewport: egui::ViewportBuilder::default()
            .with_inner_size([1000.0, 620.0])
            .with_min_inner_size([760.0, 520.0]),
        ..Default::default()
    };
    options.wgpu_options.wgpu_setup = setup.into();
    let encoder = OnceCell::new();
    let create = |creation: &eframe::CreationContext| {
        let gpu = creation.wgpu_render_state.as_ref().ok_or("the window has no wgpu device")?;
        let mut editor = Editor::new(&gpu.device, &gpu.queue, gpu.target_format)?;
        encoder.get_or_init(|| editor.encoder.clone());
        if let Some(path) = std::env::args_os().nth(1) {
            editor.open(path.into());
        }
        Ok(Box::new(editor) as Box<dyn eframe::App>)
    };
    let events = winit::event_loop::EventLoop::with_user_event().build()?;
    let eframe = eframe::create_native("blockfit editor", options, Box::new(create), &events);
    Ok(events.run_app(&mut Window { eframe, encoder: &encoder })?)
}

/// Encoding needs no feature. Sampling the result does, so the preview takes what there is.
fn device_descriptor(adapter: &wgpu::Adapter) -> wgpu::DeviceDescriptor<'static> {
    let sampling = wgpu::Features::TEXTURE_COMPRESSION_BC
        | wgpu::Features::TEXTURE_COMPRESSION_ASTC
        | wgpu::Features::TEXTURE_COMPRESSION_ASTC_HDR;
    wgpu::DeviceDescriptor {
        required_features: adapter.features() & sampling,
        required_limits: adapter.limits(),
        ..Default::default()
    }
}

impl eframe::App for Editor {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
