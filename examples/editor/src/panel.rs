//! The side panel, from opening at the top to saving at the bottom.

use blockfit::{Footprint, Format, Quality};
use eframe::egui::{self, Button, Ui};

use crate::{
    app::{Editor, Work},
    document::Outcome,
};

impl Editor {
    pub fn panel(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 8.0;
        ui.add_space(8.0);
        if path_row(ui, &mut self.input, "Path of an image", "Open", true) {
            self.open(self.input.trim().into());
        }
        if let Some(source) = &self.source {
            let name = source.path.file_name().unwrap_or_default().display();
            ui.label(format!("{name}, {}", source.texture.shape()));
        }
        ui.separator();
        egui::Grid::new("choices").show(ui, |ui| {
            choose_format(ui, &mut self.choices.format);
            choose(ui, "Quality", &mut self.choices.quality, Quality::ALL, Quality::to_string);
        });
        ui.checkbox(&mut self.choices.mips, "Make mip levels");
        self.compress_button(ui);
        if let Some(outcome) = &self.outcome {
            ui.separator();
            egui::Grid::new("figures").show(ui, |ui| figures(ui, outcome));
            if path_row(
                ui,
                &mut self.output,
                "A .ktx2, .dds or .astc file",
                "Save",
                self.work.is_none(),
            ) {
                self.save();
            }
        }
        self.status(ui);
        if let Some(adapter) = self.encoder.adapter() {
            ui.with_layout(egui::Layout::bottom_up(egui::Align::Min), |ui| {
                ui.add_space(8.0);
                ui.weak(adapter.to_string());
            });
        }
    }

    fn compress_button(&mut self, ui: &mut Ui) {
        let size = egui::vec2(ui.available_width(), 30.0);
        if let Some(Work::Compressing(task, ..)) = &self.work {
            let done = task.progress().fraction();
            let bar = egui::ProgressBar::new(done);
            let bar = if done > 0.0 { bar.show_percentage() } else { bar.text("Preparing…") };
            if ui.add_sized(size, Button::new("Cancel")).clicked() {
                self.cancel();
            }
            ui.add(bar);
            return;
        }
        ui.add_enabled_ui(self.source.is_some() && self.work.is_none(), |ui| {
            let button = Button::new("Compress on GPU").fill(ui.visuals().selection.bg_fill);
            if ui.add_sized(size, button).clicked() {
                self.compress();
            }
        });
    }

    fn status(&self, ui: &mut Ui) {
        match (&self.work, &self.message) {
            (Some(Work::Opening(_)), _) => ui.label("Opening…"),
            (Some(Work::Measuring(_)), _) => ui.label("Measuring…"),
            (Some(Work::Saving(_)), _) => ui.label("Saving…"),
            (_, Some(Ok(message))) => ui.label(message),
            (_, Some(Err(message))) => ui.colored_label(ui.visuals().error_fg_color, message),
            _ => return,
        };
    }
}

/// A path and its button. Returns whether the button or Enter was pressed.
fn path_row(ui: &mut Ui, path: &mut String, hint: &str, verb: &str, enabled: bool) -> bool {
    let row = ui.horizontal(|ui| {
        let field = ui.add(egui::TextEdit::singleline(path).hint_text(hint).desired_width(188.0));
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        let enabled = enabled && !path.trim().is_empty();
        ui.add_enabled(enabled, Button::new(verb)).clicked() || enabled && entered
    });
    row.inner
}

/// ASTC has two entries in the menu, and a menu of its own for the 2D footprints.
fn choose_format(ui: &mut Ui, format: &mut Format) {
    let footprint = format.footprint().unwrap_or(Footprint::F6x6);
    let families = [Format::BC, &[Format::Astc(footprint), Format::AstcHdr(footprint)]].concat();
    choose(ui, "Format", format, &families, |format| match format {
        Format::Astc(_) => "astc".to_owned(),
        Format::AstcHdr(_) => "astc-hdr".to_owned(),
        _ => format.to_string(),
    });
    if let Format::Astc(footprint) | Format::AstcHdr(footprint) = format {
        let flat: Vec<_> = Footprint::ALL.iter().copied().filter(|it| !it.is_3d()).collect();
        choose(ui, "Block", footprint, &flat, |footprint| {
            let [width, height, _] = footprint.size();
            format!("{footprint}, {:.2} bits", 128.0 / f64::from(width * height))
        });
    }
}

fn choose<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    all: &[T],
    text: impl Fn(&T) -> String,
) {
    ui.label(name);
    let list = egui::ComboBox::from_id_salt(name).height(400.0);
    list.selected_text(text(value)).show_ui(ui, |ui| {
        for &option in all {
            ui.selectable_value(value, option, text(&option));
        }
    });
    ui.end_row();
}

fn figures(ui: &mut Ui, outcome: &Outcome) {
    let Outcome { compressed, quality, time, score: (measure, decibels), preview } = outcome;
    let bytes: usize = compressed.levels().iter().map(Vec::len).sum();
    let drawn_from = if preview.samples_blocks { "the blocks, sampled" } else { "decoded texels" };
    let rows = [
        ("Result", format!("{}, {quality}", compressed.format())),
        (measure, format!("{decibels:.2} dB")),
        ("Size", format!("{:.1} KiB", bytes as f64 / 1024.0)),
        ("Time", format!("{time:.2?}")),
        ("Preview", drawn_from.to_owned()),
    ];
    for (name, value) in rows {
        ui.label(name);
        ui.strong(value);
        ui.end_row();
    }
}
