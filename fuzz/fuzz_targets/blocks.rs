//! The block decoders, on any bits and a ragged edge. Where `bcdec_rs` gives the same kind of
//! values, the two must agree.
#![no_main]

use blockfit::{ColorSpace, CompressedTexture, Format, Shape, TexelFormat};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|input: (u8, [u8; 3], [u8; 16])| {
    let (format, size, block) = input;
    let format = Format::ALL[usize::from(format) % Format::ALL.len()];
    let block = &block[..format.block_bytes()];
    let [width, height, depth] = [0, 1, 2].map(|n| u32::from(size[n]) % format.block_size()[n] + 1);
    let shape = Shape::new(width, height).depth(depth);
    let texture = CompressedTexture::new(format, ColorSpace::Linear, shape, vec![block.to_vec()]);
    let texture = texture.expect("one block covers the shape");
    texture.decode_as(TexelFormat::Rgba32Float);
    let ours = texture.decode();

    let mut theirs = [0; 64];
    match format.to_string().as_str() {
        "bc1a" => bcdec_rs::bc1(block, &mut theirs, 16),
        "bc2" => bcdec_rs::bc2(block, &mut theirs, 16),
        "bc7" => bcdec_rs::bc7(block, &mut theirs, 16),
        _ => return,
    }
    for (ours, theirs) in ours.levels()[0].chunks(width as usize * 4).zip(theirs.chunks(16)) {
        assert_eq!(ours, &theirs[..ours.len()]);
    }
});
