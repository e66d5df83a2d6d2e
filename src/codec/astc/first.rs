//! Writes each block as one colour: a mean of its texels in which each counts by its number, so that
//! the result depends on all of them and on their order.

use crate::{
    Format, Settings,
    codec::{Constant, Pass, Stage, Variant, stages},
    halves::SRGB_HALVES,
    simd::Width,
    source::texel_count,
};

const BYTES: &str =
    "fn channels_of(t: u32) -> vec4<u32> { return vec4<u32>(bytes_of(block_texel(t))) * 257u; }";
const HALVES: &str = "fn channels_of(t: u32) -> vec4<u32> {
    return (block_halves(t).xxyy >> vec4(0u, 16u, 0u, 16u)) & vec4(0xffffu);
}";

fn void_extent(format: Format) -> u32 {
    if format.is_hdr() { 0xffff_fffc } else { 0xffff_fdfc }
}

pub(super) fn passes(&Variant { format, .. }: &Variant) -> Vec<Pass> {
    let [first] = stages!["astc/first"];
    vec![Pass {
        name: "mean",
        stages: vec![Stage(if format.is_hdr() { HALVES } else { BYTES }), first],
        constants: vec![("VOID_EXTENT", Constant::Unsigned(void_extent(format)))],
        shares_blocks: false,
        cost: 20 * texel_count(format.block_size()) as u32,
    }]
}

pub(super) fn tables(_: Format) -> &'static [u32] {
    &*SRGB_HALVES
}

fn encode_block(format: Format, texels: &[u32]) -> [u32; 4] {
    let (mut sums, mut total) = ([0; 4], 0);
    for (weight, texel) in (1..).zip(texels.chunks_exact(format.texel_words())) {
        let channels = match *texel {
            [low, high] => [low & 0xffff, low >> 16, high & 0xffff, high >> 16],
            _ => texel[0].to_le_bytes().map(|byte| u32::from(byte) * 257),
        };
        sums = [0, 1, 2, 3].map(|c| sums[c] + channels[c] * weight);
        total += weight;
    }
    let [red, green, blue, alpha] = sums.map(|sum| (sum + total / 2) / total);
    [void_extent(format), u32::MAX, red | green << 16, blue | alpha << 16]
}

pub(super) fn encode(_: Width, settings: &Settings, texels: &[u32], blocks: &mut [u8]) {
    let format = settings.format;
    let words = texel_count(format.block_size()) * format.texel_words();
    for (texels, block) in texels.chunks_exact(words).zip(blocks.chunks_exact_mut(16)) {
        block.copy_from_slice(encode_block(format, texels).map(u32::to_le_bytes).as_flattened());
    }
}
