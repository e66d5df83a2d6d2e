//! Prints what ctt finds in a container: a line of facts, then a line of hex per image and level.

use std::{env, error::Error, fs};

use ctt::{AlphaMode, TextureKind, input};

fn main() -> Result<(), Box<dyn Error>> {
    let file = fs::read(env::args_os().nth(1).ok_or("usage: read-with-ctt FILE")?)?;
    let image = input::decode_container(&file, Default::default())?.ok_or("not a container")?;
    let (cube, premultiplied) =
        (image.kind == TextureKind::Cubemap, image.desc.alpha == AlphaMode::Premultiplied);
    println!("{:?} cube {cube} premultiplied {premultiplied}", image.desc.color_space);
    for surface in image.surfaces.iter().flatten() {
        let hex: String = surface.data.iter().map(|byte| format!("{byte:02x}")).collect();
        println!("{:?} {hex}", [surface.width, surface.height, surface.depth]);
    }
    Ok(())
}
