//! `blockfit info`: what a file holds.

use std::path::PathBuf;

use blockfit::{CompressedTexture, RowOrder, TextureFile};
use serde::Serialize;

use crate::{
    exit::{Exit, Failure},
    files::ReadArgs,
    print,
};

#[derive(clap::Args)]
pub struct Args {
    /// A texture or an image
    file: PathBuf,

    /// Print the facts as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    read: ReadArgs,
}

#[derive(Serialize)]
struct Report {
    container: String,
    format: String,
    color_space: Option<String>,
    premultiplied: bool,
    flipped: bool,
    swizzle: String,
    width: u32,
    height: u32,
    depth: u32,
    layers: Option<u32>,
    cube: bool,
    levels: u32,
    data_bytes: usize,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let file = args.read.open(&args.file)?;
    let (kind, shape) = (file.kind(), file.shape());
    let report = Report::new(file);
    if args.json {
        return print::json(&report);
    }
    print::lines(&[
        format!("container     {kind}"),
        format!("format        {}", report.format),
        format!("colour space  {}", report.color_space.as_deref().unwrap_or("not recorded")),
        format!(
            "alpha         {}",
            if report.premultiplied { "premultiplied" } else { "as stored" }
        ),
        format!("first row     {}", if report.flipped { "bottom" } else { "top" }),
        format!("swizzle       {}", report.swizzle),
        format!("shape         {shape}"),
        format!("levels        {}", report.levels),
        format!("data          {} bytes", report.data_bytes),
    ])
}

impl Report {
    fn new(file: TextureFile) -> Self {
        let (kind, shape) = (file.kind(), file.shape());
        let total = |levels: &[Vec<u8>]| levels.iter().map(Vec::len).sum();
        let color_space = file.color_space().map(|space| space.to_string());
        let (premultiplied, flipped) =
            (file.is_premultiplied(), file.row_order() == RowOrder::BottomFirst);
        let swizzle = file.compressed().map(CompressedTexture::swizzle).unwrap_or_default();
        let (format, data_bytes) = if let Some(blocks) = file.compressed() {
            (blocks.format().to_string(), total(blocks.levels()))
        } else {
            let texture = file.into_texture();
            (texture.texel_format().to_string(), total(texture.levels()))
        };
        Self {
            container: kind.to_string().trim_start_matches('.').to_lowercase(),
            format,
            color_space,
            premultiplied,
            flipped,
            swizzle: swizzle.to_string(),
            width: shape.width,
            height: shape.height,
            depth: shape.depth,
            layers: shape.layers,
            cube: shape.cube,
            levels: shape.levels,
            data_bytes,
        }
    }
}
