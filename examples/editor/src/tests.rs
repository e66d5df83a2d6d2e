//! Clicks through the editor with no window, finding each widget by its text.

use std::{
    fs,
    path::Path,
    process::Command,
    time::{Duration, Instant},
};

use eframe::egui::{self, Event, Pos2, Shape};

use crate::{app::Editor, device_descriptor};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

struct User {
    editor: Editor,
    context: egui::Context,
}

impl User {
    fn new(can_sample: bool) -> Self {
        let instance = wgpu::Instance::default();
        let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
        let descriptor = if can_sample { device_descriptor(&adapter) } else { Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
        let editor = Editor::new(&device, &queue, wgpu::TextureFormat::Rgba8Unorm).unwrap();
        Self { editor, context: egui::Context::default() }
    }

    /// Runs a frame, and returns each text with its middle.
    fn frame(&mut self, events: Vec<Event>) -> Vec<(String, Pos2)> {
        let screen_rect = Some(egui::Rect::from_min_max(Pos2::ZERO, egui::pos2(1000.0, 700.0)));
        let input = egui::RawInput { screen_rect, events, ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| self.editor.show(ui));
        output.textures_delta.clear();
        let texts = output.shapes.iter().filter_map(|clipped| match &clipped.shape {
            Shape::Text(it) => Some((it.galley.text().into(), it.visual_bounding_rect().center())),
            _ => None,
        });
        texts.collect()
    }

    /// Waits for a text that starts with `wanted`.
    fn see(&mut self, wanted: &str) -> Pos2 {
        let start = Instant::now();
        loop {
            let texts = self.frame(Vec::new());
            if let Some((_, middle)) = texts.iter().find(|(text, _)| text.starts_with(wanted)) {
                return *middle;
            }
            assert!(start.elapsed().as_secs() < 120, "no '{wanted}' in {texts:?}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    fn click(&mut self, text: &str) {
        // A widget that has just appeared settles in its second frame.
        self.see(text);
        let (pos, button) = (self.see(text), egui::PointerButton::Primary);
        self.frame(vec![Event::PointerMoved(pos)]);
        for pressed in [true, false] {
            let modifiers = Default::default();
            self.frame(vec![Event::PointerButton { pos, button, pressed, modifiers }]);
        }
    }

    fn open(&mut self, path: &Path) {
        self.click("Path of an image");
        self.frame(vec![Event::Text(path.display().to_string())]);
        self.click("Open");
    }
}

/// `BLOCKFIT` names the command. The default is the one that `scripts/test` builds.
fn command() -> Command {
    let built = format!("{ROOT}/target/debug/blockfit");
    Command::new(std::env::var_os("BLOCKFIT").unwrap_or(built.into()))
}

#[test]
fn the_button_saves_what_the_command_line_does() {
    let folder = tempfile::tempdir().unwrap();
    let [input, theirs] = ["odd.png", "cli.ktx2"].map(|name| folder.path().join(name));
    let texels = (0..37 * 22 * 4_u32).map(|index| (index * index / 97) as u8).collect();
    blockfit::Texture::from_rgba8(37, 22, texels).unwrap().save(&input).unwrap();
    let mut encode = command();
    encode.args(["encode", "-f", "bc3", "-q", "fast", "--mips"]).arg(&input).arg("-o").arg(&theirs);
    assert!(encode.status().expect("build the blockfit command first").success());

    for (can_sample, preview) in [(true, "the blocks, sampled"), (false, "decoded texels")] {
        let mut user = User::new(can_sample);
        user.open(&input);
        user.see("odd.png, ");
        for text in ["bc7", "bc3", "balanced", "fast", "Make mip levels", "Compress on GPU"] {
            user.click(text);
        }
        user.see(preview);
        user.see("Mip 0: 37×22");
        user.click("Save");
        user.see("Saved");
        let ours = input.with_extension("ktx2");
        assert_eq!(fs::read(&ours).unwrap(), fs::read(&theirs).unwrap());
        fs::remove_file(ours).unwrap();
    }
}

#[test]
fn astc_has_a_menu_of_footprints_and_a_preview_on_any_adapter() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("flat.png");
    blockfit::Texture::from_rgba8(13, 7, vec![200; 13 * 7 * 4]).unwrap().save(&input).unwrap();
    let mut user = User::new(false);
    user.open(&input);
    user.see("flat.png, ");
    for text in ["bc7", "astc", "6x6", "10x5", "balanced", "realtime", "Compress on GPU"] {
        user.click(text);
    }
    for text in ["astc-10x5, realtime", "70.00 dB", "decoded texels"] {
        user.see(text);
    }
    user.click("astc");
    user.click("astc-hdr");
    assert_eq!(user.editor.choices.format.to_string(), "astc-10x5-hdr");
}

#[test]
fn bytes_that_are_labelled_linear_are_not_srgb_to_an_hdr_format() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("linear.dds");
    // One texel of R8G8B8A8_UNORM, under a DX10 header.
    let (mut words, code) = ([0; 38], u32::from_le_bytes);
    words[..5].copy_from_slice(&[code(*b"DDS "), 124, 0x1007, 1, 1]);
    words[19..22].copy_from_slice(&[32, 4, code(*b"DX10")]);
    words[32..].copy_from_slice(&[28, 3, 0, 1, 0, code([51, 51, 51, 255])]);
    fs::write(&input, words.map(u32::to_le_bytes).as_flattened()).unwrap();
    let mut user = User::new(false);
    user.open(&input);
    user.see("linear.dds, ");
    for text in ["bc7", "bc6h", "balanced", "realtime", "Compress on GPU"] {
        user.click(text);
    }
    user.see("mPSNR");
    let decoded = user.editor.outcome.unwrap().compressed.decode();
    let red: f32 = bytemuck::pod_read_unaligned(&decoded.levels()[0][..4]);
    assert!((red - 0.2).abs() < 1e-4, "{red}");
}

#[test]
fn a_file_that_cannot_be_opened_is_named_in_the_window() {
    let (mut user, path) = (User::new(false), Path::new(ROOT).join("README.md"));
    user.open(&path);
    user.see(&format!("{}: ", path.display()));
    assert!(user.editor.source.is_none());
}
