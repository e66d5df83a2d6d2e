//! A temporary folder to run the command in.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use blockfit::{CompressedTexture, Texture};

pub const BINARY: &str = env!("CARGO_BIN_EXE_blockfit");

/// The start of a quick encode that opens no adapter.
pub const ENCODE: &str = "encode -f bc1 --device cpu";

pub struct Sandbox(tempfile::TempDir);

pub struct Run {
    code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    /// A folder that holds `in.png`, the project's sample cut to 32×16.
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples/sunset.png");
        let sample = Texture::open(sample).unwrap();
        let rows = &sample.levels()[0][(112 * 256 + 128) * 4..];
        Texture::from_rgba8_rows(32, 16, rows, 1024).unwrap().save(sandbox.path("in.png")).unwrap();
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn write_flat(&self, name: &str, [width, height]: [u32; 2], texel: [u8; 4]) {
        let texels = texel.repeat((width * height) as usize);
        Texture::from_rgba8(width, height, texels).unwrap().save(self.path(name)).unwrap();
    }

    pub fn open(&self, name: &str) -> CompressedTexture {
        CompressedTexture::open(self.path(name)).unwrap()
    }

    /// The sorted names in a folder, hidden ones included.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = self.path(folder).read_dir().unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The command, with `args` split at spaces.
    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.current_dir(self.path("")).args(args.split_whitespace());
        command
    }

    pub fn run(&self, args: &str) -> Run {
        Run::of(&mut self.command(args))
    }

    pub fn encode(&self, args: &str) -> Run {
        self.run(&format!("{ENCODE} {args}"))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no '{text}' in: {}", self.stderr);
        self
    }

    /// Asserts the exit code, and that there is one error, which holds `text`.
    #[track_caller]
    pub fn fails(self, code: i32, text: &str) -> Self {
        assert_eq!(self.lines("error:").len(), 1, "{}", self.stderr);
        self.exits(code).says(text)
    }

    /// The messages that start with `prefix`.
    pub fn lines(&self, prefix: &str) -> Vec<&str> {
        self.stderr.lines().filter(|line| line.starts_with(prefix)).collect()
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// A 32×32 JPEG of (200, 100, 50).
pub fn jpeg() -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = image::codecs::jpeg::JpegEncoder::new_with_quality(&mut file, 95);
    encoder
        .encode(&[200, 100, 50].repeat(32 * 32), 32, 32, image::ExtendedColorType::Rgb8)
        .unwrap();
    file
}
