//! Prints what libktx finds in a KTX2 file: a line of facts, then a line of hex per mip level.

use std::{
    env,
    error::Error,
    fs::File,
    sync::{Arc, Mutex},
};

use libktx_rs::{RustKtxStream, Texture, TextureCreateFlags, sources::StreamSource};

fn main() -> Result<(), Box<dyn Error>> {
    let file = File::open(env::args_os().nth(1).ok_or("usage: read-with-libktx FILE")?)?;
    let stream = RustKtxStream::new(Box::new(file)).map_err(|code| format!("error {code}"))?;
    #[expect(clippy::arc_with_non_send_sync, reason = "libktx-rs takes nothing else")]
    let stream = Arc::new(Mutex::new(stream));
    let mut texture = Texture::new(StreamSource::new(stream, TextureCreateFlags::LOAD_IMAGE_DATA))?;

    let ktx2 = texture.ktx2().ok_or("not a KTX2 file")?;
    println!("vkFormat {} transfer {}", ktx2.vk_format(), ktx2.oetf());

    let mut levels = Vec::new();
    texture.iterate_levels(|level, _face, width, height, depth, _data| {
        levels.push((level as u32, [width, height, depth]));
        Ok(())
    })?;
    levels.sort_unstable();
    levels.dedup();
    // Level 0 is stored last, and each level ends where the one above it starts.
    let mut end = texture.data_size();
    for (level, size) in levels {
        let start = texture.get_image_offset(level, 0, 0)?;
        let hex: String = texture.data()[start..end].iter().map(|b| format!("{b:02x}")).collect();
        println!("{size:?} {hex}");
        end = start;
    }
    Ok(())
}
