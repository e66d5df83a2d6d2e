//! Passes events on to eframe, and pauses the encoder while it handles those of the window.
//!
//! eframe may configure its surface on any of them, and wgpu panics if another thread submits then.

use std::cell::OnceCell;

use blockfit::Encoder;
use eframe::{EframeWinitApplication, UserEvent};
use winit::{
    application::ApplicationHandler,
    event::{DeviceEvent, DeviceId, StartCause, WindowEvent},
    event_loop::ActiveEventLoop,
    window::WindowId,
};

pub struct Window<'a> {
    pub eframe: EframeWinitApplication<'a>,
    /// Empty until eframe has made its device.
    pub encoder: &'a OnceCell<Encoder>,
}

impl ApplicationHandler<UserEvent> for Window<'_> {
    fn window_event(&mut self, events: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        let handle = || self.eframe.window_event(events, id, event);
        match self.encoder.get() {
            Some(encoder) => encoder.paused(handle),
            None => handle(),
        }
    }

    fn new_events(&mut self, events: &ActiveEventLoop, cause: StartCause) {
        self.eframe.new_events(events, cause);
    }

    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.eframe.resumed(events);
    }

    fn user_event(&mut self, events: &ActiveEventLoop, event: UserEvent) {
        self.eframe.user_event(events, event);
    }

    fn device_event(&mut self, events: &ActiveEventLoop, id: DeviceId, event: DeviceEvent) {
        self.eframe.device_event(events, id, event);
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        self.eframe.about_to_wait(events);
    }

    fn exiting(&mut self, events: &ActiveEventLoop) {
        self.eframe.exiting(events);
    }
}
