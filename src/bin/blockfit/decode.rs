//! `blockfit decode`: one image of a compressed texture, as a PNG.

use std::path::PathBuf;

use blockfit::{Error, Shape, Texture};

use crate::{
    exit::{Exit, Failure, InFile},
    files::{self, ReadArgs},
    print,
};

#[derive(clap::Args)]
pub struct Args {
    /// A DDS or KTX2 file
    file: PathBuf,

    /// The PNG to write
    #[arg(short, long, value_name = "PNG")]
    output: PathBuf,

    /// The mip level; 0 is the largest
    #[arg(long, value_name = "N", default_value_t = 0)]
    level: u32,

    /// The array layer, cube face or volume slice
    ///
    /// They are counted in that order: each layer of a cube array is the six faces +X, -X, +Y, -Y,
    /// +Z, -Z, and each layer of a volume is the slices of the chosen level.
    #[arg(long, value_name = "N", default_value_t = 0)]
    layer: u32,

    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    files::check_png_output(&args.output, &[&args.file])?;
    let compressed = args.read.open(&args.file)?.into_compressed().in_file(&args.file)?;
    let shape = compressed.shape();
    let [_, _, slices] = shape.level_size(args.level);
    for (flag, value, count) in
        [("level", args.level, shape.levels), ("layer", args.layer, shape.images() * slices)]
    {
        if value >= count {
            let (file, last) = (args.file.display(), count - 1);
            return Err(Failure::new(format!(
                "{file}: there is no {flag} {value}; the last is {last}"
            )));
        }
    }
    let image = compressed.decode_image(args.level, args.layer / slices);
    let picture = image.and_then(|image| slice(image, args.layer % slices)).in_file(&args.file)?;
    files::create_folders(&args.output)?;
    picture.save(&args.output).in_file(&args.output)?;
    let (file, output) = (args.file.display(), args.output.display());
    print::status(format_args!("{file} -> {output}: {}", picture.shape()));
    Ok(Exit::Success)
}

fn slice(image: Texture, slice: u32) -> Result<Texture, Error> {
    let shape = image.shape();
    if shape.depth == 1 {
        return Ok(image);
    }
    let texels = &image.levels()[0];
    let bytes = texels.len() / shape.depth as usize;
    let texels = texels[slice as usize * bytes..][..bytes].to_vec();
    Texture::new(Shape::new(shape.width, shape.height), image.texel_format(), vec![texels])
}
