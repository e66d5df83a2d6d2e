//! The picture and the tools above it: divider, zoom, channel, level, error and exposure.

use blockfit::Format;
use eframe::egui::{self, Align2, Color32, CursorIcon, Rect, Sense, Ui, Vec2, pos2, vec2};

use crate::{
    canvas::{Canvas, Look},
    document::{Outcome, Source},
    preview::Preview,
};

const CHANNELS: [&str; 6] = ["RGBA", "RGB", "R", "G", "B", "A"];

#[derive(Default)]
pub struct View {
    /// Points to a texel of level 0, or `None` to fit the window.
    zoom: Option<f32>,
    /// From the middle of the canvas to the middle of the image.
    pan: Vec2,
    /// From the middle of the canvas, as a share of its width.
    divider: f32,
    channel: u32,
    level: usize,
    shows_error: bool,
    stops: f32,
}

impl View {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        canvas: &Canvas,
        source: &Source,
        result: Option<&Outcome>,
    ) {
        let preview = result.map_or(&source.preview, |result| &result.preview);
        let is_hdr = preview.format.map_or(source.is_float(), Format::is_hdr);
        self.level = self.level.min(preview.levels.len() - 1);
        ui.horizontal_wrapped(|ui| self.tools(ui, preview, is_hdr));

        let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::drag());
        let (rect, level) = (response.rect, &preview.levels[self.level]);
        let full = Vec2::from(preview.levels[0].size.map(|side| side as f32));
        let size = Vec2::from(level.size.map(|side| side as f32));
        let zoom = self.navigate(ui, &response, full) * full.max_elem() / size.max_elem();
        let divider = result.map(|_| self.drag_divider(ui, rect));
        let pixels = ui.ctx().pixels_per_point();
        let look = Look {
            origin: ((rect.center() + self.pan - size * zoom / 2.0) * pixels).round().into(),
            size: size.into(),
            // More samples calm a reduced image, but a software driver decodes a block for each.
            samples: [if zoom * pixels < 1.0 && !canvas.is_software { 2 } else { 1 }; 2],
            zoom: zoom * pixels,
            divider: divider.map_or(f32::MAX, |x| x * pixels),
            gain: self.stops.exp2(),
            channel: self.channel,
            stored_channels: preview.format.map_or(4, Format::channels) as u32,
            shows_error: self.shows_error.into(),
            is_hdr: is_hdr.into(),
            is_signed: preview.format.is_some_and(Format::is_signed).into(),
            source_is_bytes: level.source_is_bytes.into(),
            screen_is_srgb: canvas.screen.is_srgb().into(),
        };
        painter.add(canvas.shape(rect, &level.textures, look));
        caption(&painter, rect, Align2::RIGHT_BOTTOM, &format!("{:.0}%", look.zoom * 100.0));
        if let Some((x, format)) = divider.zip(preview.format) {
            self.draw_divider(&painter, rect, x, format);
        }
    }

    fn tools(&mut self, ui: &mut Ui, preview: &Preview, is_hdr: bool) {
        for (channel, name) in (0..).zip(CHANNELS) {
            ui.selectable_value(&mut self.channel, channel, name);
        }
        ui.separator();
        if ui.button("Fit").clicked() {
            (self.zoom, self.pan) = (None, Vec2::ZERO);
        }
        if ui.button("1:1").clicked() {
            let zoom = 0.5_f32.powi(self.level as i32) / ui.ctx().pixels_per_point();
            (self.zoom, self.pan) = (Some(zoom), Vec2::ZERO);
        }
        if preview.format.is_some() {
            ui.checkbox(&mut self.shows_error, "Error");
        }
        if preview.levels.len() > 1 {
            let name = |level: usize| {
                let [width, height] = preview.levels[level].size;
                format!("Mip {level}: {width}×{height}")
            };
            let levels = preview.levels.len();
            egui::ComboBox::from_id_salt("level").show_index(ui, &mut self.level, levels, name);
        }
        if is_hdr {
            ui.add(egui::Slider::new(&mut self.stops, -10.0..=10.0).step_by(0.1).text("Exposure"));
        }
    }

    /// Dragging pans, and the wheel zooms about the pointer. Returns the zoom.
    fn navigate(&mut self, ui: &Ui, response: &egui::Response, size: Vec2) -> f32 {
        let before = self.zoom.unwrap_or((response.rect.size() / size).min_elem());
        self.pan += response.drag_delta();
        let factor = ui.input(|it| it.zoom_delta() * (it.smooth_scroll_delta().y / 150.0).exp2());
        let Some(pointer) = response.hover_pos().filter(|_| factor != 1.0) else { return before };
        let zoom = (before * factor).clamp(1.0 / 256.0, 256.0);
        let anchor = pointer - response.rect.center();
        (self.zoom, self.pan) = (Some(zoom), anchor + (self.pan - anchor) * zoom / before);
        zoom
    }

    /// Returns where the divider is.
    fn drag_divider(&mut self, ui: &Ui, rect: Rect) -> f32 {
        let middle = |divider: f32| rect.center() + vec2(divider * rect.width(), 0.0);
        let grip = Rect::from_center_size(middle(self.divider), vec2(16.0, rect.height()));
        let response = ui.interact(grip, ui.scope_id().with("divider"), Sense::drag());
        let response = response.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            self.divider = ((pointer.x - rect.center().x) / rect.width()).clamp(-0.5, 0.5);
        }
        middle(self.divider).x
    }

    fn draw_divider(&self, painter: &egui::Painter, rect: Rect, x: f32, format: Format) {
        painter.vline(x, rect.y_range(), (3.0, Color32::BLACK));
        painter.vline(x, rect.y_range(), (1.0, Color32::WHITE));
        painter.circle(pos2(x, rect.center().y), 7.0, Color32::WHITE, (1.0, Color32::BLACK));
        let result = match self.shows_error {
            true => "Error: blue 4, red 16, yellow 32, white 64".to_owned(),
            false => format.to_string(),
        };
        caption(painter, rect.with_max_x(x), Align2::RIGHT_TOP, "Source");
        caption(painter, rect.with_min_x(x), Align2::LEFT_TOP, &result);
    }
}

/// Text in a corner of `within`, legible on any picture.
fn caption(painter: &egui::Painter, within: Rect, corner: Align2, text: &str) {
    let text = painter.layout_no_wrap(text.into(), egui::FontId::default(), Color32::WHITE);
    let rect = corner.align_size_within_rect(text.size(), within.shrink(10.0));
    painter.rect_filled(rect.expand(3.0), 3.0, Color32::from_black_alpha(170));
    painter.galley(rect.min, text, Color32::WHITE);
}
