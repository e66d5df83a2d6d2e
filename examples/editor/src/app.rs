//! What the editor holds, and how it moves from opening to compressing to saving.

use std::{path::PathBuf, sync::Arc, time::Duration};

use blockfit::{Encoder, Error, Format, Quality, Settings, Task};
use eframe::egui;

use crate::{
    background::Background,
    canvas::Canvas,
    document::{Choices, Outcome, Source},
    view::View,
};

/// How often the window is drawn while work goes on, unless the user does something.
const BUSY_FRAME: Duration = Duration::from_millis(100);

/// The same on a software driver, whose frames would leave the encode little time.
const BUSY_SOFTWARE_FRAME: Duration = Duration::from_millis(500);

pub struct Editor {
    pub encoder: Encoder,
    canvas: Canvas,
    pub input: String,
    pub output: String,
    pub choices: Choices,
    pub source: Option<Arc<Source>>,
    pub outcome: Option<Arc<Outcome>>,
    pub work: Option<Work>,
    /// How the last piece of work ended.
    pub message: Option<Result<String, String>>,
    view: View,
}

pub enum Work {
    Opening(Background<Source>),
    Compressing(Task, Arc<Source>, Settings),
    Measuring(Background<Outcome>),
    Saving(Background<String>),
}

impl Editor {
    pub fn new(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        screen: wgpu::TextureFormat,
    ) -> Result<Self, Error> {
        Ok(Self {
            encoder: Encoder::from_wgpu(device, queue)?,
            canvas: Canvas::new(device, queue, screen),
            input: String::new(),
            output: String::new(),
            choices: Choices { format: Format::Bc7, quality: Quality::default(), mips: false },
            source: None,
            outcome: None,
            work: None,
            message: None,
            view: View::default(),
        })
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        let dropped = ui.input(|input| Some(input.raw.dropped_files.first()?.path().to_owned()));
        if let Some(path) = dropped {
            self.open(path);
        }
        if let Some(Err(message)) = self.advance() {
            (self.work, self.message) = (None, Some(Err(message)));
        }
        egui::Panel::left("panel").resizable(false).exact_size(260.0).show(ui, |ui| self.panel(ui));
        egui::CentralPanel::default().show(ui, |ui| match &self.source {
            Some(source) => self.view.show(ui, &self.canvas, source, self.outcome.as_deref()),
            None => {
                ui.centered_and_justified(|ui| ui.heading("Drop an image here, or type its path"));
            }
        });
        if self.work.is_some() {
            let wait = if self.canvas.is_software { BUSY_SOFTWARE_FRAME } else { BUSY_FRAME };
            ui.ctx().request_repaint_after(wait);
        }
    }

    /// The image on show stays until the new one has been read.
    pub fn open(&mut self, path: PathBuf) {
        self.input = path.display().to_string();
        let canvas = self.canvas.clone();
        self.start(Work::Opening(Background::start(move || {
            Source::open(&path, &canvas).map_err(|error| format!("{}: {error}", path.display()))
        })));
    }

    pub fn compress(&mut self) {
        let Some(source) = self.source.clone() else { return };
        let settings = source.settings(self.choices);
        let task =
            self.encoder.spawn(Arc::clone(source.texture_for(settings.format)), settings.clone());
        self.start(Work::Compressing(task, source, settings));
    }

    /// Dropping the task cancels it.
    pub fn cancel(&mut self) {
        (self.work, self.message) = (None, Some(Ok("Cancelled".into())));
    }

    pub fn save(&mut self) {
        let Some(outcome) = self.outcome.clone() else { return };
        let path = self.output.clone();
        self.start(Work::Saving(Background::start(move || match outcome.compressed.save(&path) {
            Ok(()) => Ok(format!("Saved {path}")),
            Err(error) => Err(format!("{path}: {error}")),
        })));
    }

    fn start(&mut self, work: Work) {
        (self.work, self.message) = (Some(work), None);
    }

    /// Takes in work that has ended, if there is any.
    fn advance(&mut self) -> Option<Result<(), String>> {
        Some(match self.work.as_mut()? {
            Work::Opening(work) => work.try_take()?.map(|source| self.opened(source)),
            Work::Compressing(task, source, settings) => {
                let result = task.try_take()?.map_err(|error| error.to_string());
                let (source, settings) = (Arc::clone(source), settings.clone());
                let (time, canvas) = (task.elapsed(), self.canvas.clone());
                result.map(|compressed| {
                    self.start(Work::Measuring(Background::start(move || {
                        Outcome::new(&source, &settings, compressed, time, &canvas)
                            .map_err(|error| error.to_string())
                    })));
                })
            }
            Work::Measuring(work) => work.try_take()?.map(|outcome| {
                (self.work, self.outcome) = (None, Some(Arc::new(outcome)));
            }),
            Work::Saving(work) => work.try_take()?.map(|message| {
                (self.work, self.message) = (None, Some(Ok(message)));
            }),
        })
    }

    fn opened(&mut self, source: Source) {
        // The suggestion is never the source itself.
        let is_ktx2 = source.path.extension().is_some_and(|it| it.eq_ignore_ascii_case("ktx2"));
        let extension = if is_ktx2 { "out.ktx2" } else { "ktx2" };
        self.output = source.path.with_extension(extension).display().to_string();
        if source.is_float() && !self.choices.format.is_hdr() {
            self.choices.format = Format::Bc6h;
        }
        (self.source, self.outcome) = (Some(Arc::new(source)), None);
        (self.work, self.view) = (None, View::default());
    }
}
